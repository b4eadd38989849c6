//! A language and some documents, as `run` and `query` take them, and what goes wrong with some.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use serde_json::Value as Json;
use weald::documents::Document;
use weald::report::outcome::{LIMIT_REACHED, Outcome};
use weald::report::style::counted;
use weald::{Error, Result};

use crate::context::Context;
use crate::inputs::{Inputs, is_stdin};
use crate::output;

/// A pipe with more bytes than this is kept in a temporary file.
const MOST_IN_MEMORY: u32 = 4 << 20;

#[derive(clap::Args)]
pub struct Operands {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Allow XML with no root element, or with several
    #[arg(long)]
    fragment: bool,
}

/// The documents that could be opened, and for each operand its name and why it could not.
pub struct Documents {
    pub opened: Vec<Document>,
    operands: Vec<(String, Option<Error>)>,
}

impl Operands {
    pub fn open(&self, paths: Vec<&Path>, context: &Context) -> Documents {
        let (mut xml, namespaces) = (self.inputs.xml.options(), self.inputs.xml.namespaces());
        xml.fragment = self.fragment;
        let format = context.settings.format.filter(|&format| format.holds_document());
        let mut documents = Documents { opened: Vec::new(), operands: Vec::new() };
        for path in paths {
            let name =
                if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() };
            let document = open(path, &name)
                .map(|document| format.into_iter().fold(document, Document::with_format));
            let document = document.map(|document| document.with_namespaces(namespaces.clone()));
            let problem =
                document.map(|document| documents.opened.push(document.with_xml(xml))).err();
            documents.operands.push((name, problem));
        }
        documents
    }
}

fn open(path: &Path, name: &str) -> Result<Document> {
    if is_stdin(path) {
        keep(io::stdin().lock(), name)
    } else if path.is_file() {
        Document::open(path)
    } else {
        keep(File::open(path).map_err(|cause| Error::io("read", path, &cause))?, name)
    }
}

/// A document is read more than once, and a pipe cannot be.
fn keep(mut pipe: impl Read, name: &str) -> Result<Document> {
    let mut next = || {
        let mut piece = Vec::new();
        let read = pipe.by_ref().take(MOST_IN_MEMORY.into()).read_to_end(&mut piece);
        read.map(|_| piece).map_err(|cause| Error::io("read", Path::new(name), &cause))
    };
    let mut piece = next()?;
    if u32::try_from(piece.len()).is_ok_and(|length| length < MOST_IN_MEMORY) {
        return Ok(Document::from_bytes(name, piece));
    }
    let no_room = |cause| {
        let help = format!("{name} is too long to keep in memory: set TMPDIR, or give a file");
        Error::io("write a temporary file in", &tempfile::env::temp_dir(), &cause).with_help(help)
    };
    let mut file = tempfile::tempfile().map_err(no_room)?;
    while !piece.is_empty() {
        file.write_all(&piece).map_err(no_room)?;
        piece = next()?;
    }
    Ok(Document::from_file(name, file))
}

pub fn warn_of_empty_trees(document: &Document) {
    if document.empty_trees() > 0 {
        crate::watchdog::hide_progress();
        let trees = counted(document.empty_trees(), "empty tree");
        output::warn(&format!("{}: left out {trees}", document.name()));
    }
}

impl Documents {
    /// Each operand's name and result, given the results for `opened`.
    pub fn with<T>(
        &self,
        results: impl IntoIterator<Item = Result<T>>,
    ) -> impl Iterator<Item = (&str, Result<T>)> {
        let mut results = results.into_iter();
        self.operands.iter().map_while(move |(name, problem)| {
            Some((name.as_str(), problem.clone().map(Err).or_else(|| results.next())?))
        })
    }
}

/// The errors that did not stop a command.
#[derive(Default)]
pub struct Problems {
    /// The first of those with the highest exit code.
    worst: Option<Outcome>,
}

impl Problems {
    /// Prints an error on standard error, and gives its JSON form.
    pub fn report(&mut self, context: &Context, error: Error) -> Json {
        crate::watchdog::hide_progress();
        let outcome = context.settings.complain(error);
        let json = outcome.json["error"].clone();
        if self.worst.as_ref().is_none_or(|worst| worst.code < outcome.code) {
            self.worst = Some(outcome);
        }
        json
    }

    pub fn limit_reached(&self) -> bool {
        self.worst.as_ref().is_some_and(|worst| worst.code == LIMIT_REACHED)
    }

    /// Gives `outcome` the exit code and the `error` field of the worst.
    pub fn add_to(self, outcome: Outcome) -> Outcome {
        self.worst.into_iter().fold(outcome, Outcome::despite)
    }
}

pub fn warn_of_unread(file: &str, entities: &[String]) {
    if !entities.is_empty() {
        let names: Vec<String> = entities.iter().map(|name| format!("&{name};")).collect();
        crate::watchdog::hide_progress();
        output::warn(&format!(
            "{file}: entities that are defined outside the document count as text: {}",
            names.join(" ")
        ));
    }
}
