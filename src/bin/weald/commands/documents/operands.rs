//! A language and some documents, as `run` and `query` take them, and what goes wrong with some.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde_json::{Value as Json, json};
use weald::documents::{Document, Place, XmlOptions};
use weald::workbench::Description;
use weald::{Error, Format, Language, Result};

use crate::context::Context;
use crate::inputs::{Input, Inputs};
use crate::output::{self, Outcome};

/// A pipe with more bytes than this is kept in a temporary file.
const MOST_IN_MEMORY: u64 = 4 << 20;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("leaves").multiple(true))]
pub struct Operands {
    #[command(flatten)]
    inputs: Inputs,
    /// Make each XML attribute a leaf `@name`, before the other children of its element
    #[arg(long, group = "leaves")]
    attributes: bool,
    /// Make each run of XML text a leaf `#text`, unless it is all white space
    #[arg(long, group = "leaves")]
    text: bool,
    /// Give each attribute and text node a child whose label is its value
    #[arg(long, requires = "leaves")]
    values: bool,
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
    /// Reads the language: the `-e` formula if there is one, and otherwise the first file.
    pub fn description(&self, context: &Context) -> Result<Description> {
        let source = self.split()?.0.source()?;
        let given = context.settings.format.filter(|&format| !Document::reads(format));
        let format = given.unwrap_or_else(|| Format::detect(&source));
        Description::parse(&source, format, context.budget())
    }

    /// The same, with an automaton determinised.
    pub fn language(&self, context: &Context) -> Result<Language> {
        self.description(context)?.to_language(context.budget())
    }

    fn split(&self) -> Result<(&Input, Vec<&Path>)> {
        let mut inputs: Vec<&Input> = self.inputs.0.iter().collect();
        inputs.sort_by_key(|input| matches!(input, Input::Path(_)));
        let paths = inputs.iter().filter_map(|input| match input {
            Input::Path(path) => Some(path.as_path()),
            Input::Text(_) => None,
        });
        let paths: Vec<&Path> = paths.collect();
        if paths.iter().filter(|&&path| path == Path::new("-")).count() > 1 {
            return Err(Error::input("standard input can be read only once"));
        }
        match inputs[..] {
            [language, Input::Path(_), ..] => {
                Ok((language, paths[paths.len() + 1 - inputs.len()..].to_vec()))
            }
            _ => Err(Error::input("this command takes one language and at least one document")
                .with_help(
                    "give a file or `-e FORMULA`, and then files or `-` for standard input",
                )),
        }
    }

    pub fn documents(&self, context: &Context) -> Result<Documents> {
        let mut xml = XmlOptions::default();
        (xml.attributes, xml.text, xml.values, xml.fragment) =
            (self.attributes, self.text, self.values, self.fragment);
        let format = context.settings.format.filter(|&format| Document::reads(format));
        let mut documents = Documents { opened: Vec::new(), operands: Vec::new() };
        for path in self.split()?.1 {
            let name = if path == Path::new("-") {
                "<stdin>".to_owned()
            } else {
                path.display().to_string()
            };
            let document = open(path, &name)
                .map(|document| format.into_iter().fold(document, Document::with_format));
            let problem =
                document.map(|document| documents.opened.push(document.with_xml(xml))).err();
            documents.operands.push((name, problem));
        }
        Ok(documents)
    }
}

fn open(path: &Path, name: &str) -> Result<Document> {
    let kept = if path == Path::new("-") {
        keep(io::stdin().lock(), name)
    } else if path.is_file() {
        return Document::open(path);
    } else {
        File::open(path).and_then(|pipe| keep(pipe, name))
    };
    kept.map_err(|cause| Error::io("read", Path::new(name), &cause))
}

/// A document is read more than once, and a pipe cannot be.
fn keep(mut pipe: impl Read, name: &str) -> io::Result<Document> {
    let mut start = Vec::new();
    if (pipe.by_ref().take(MOST_IN_MEMORY).read_to_end(&mut start)? as u64) < MOST_IN_MEMORY {
        return Ok(Document::from_bytes(name, start));
    }
    let mut file = tempfile::tempfile()?;
    io::copy(&mut start.chain(pipe), &mut file)?;
    Ok(Document::from_file(name, file))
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
        self.worst.as_ref().is_some_and(|worst| worst.code == 3)
    }

    /// Gives `outcome` the exit code and the `error` field of the worst.
    pub fn add_to(self, mut outcome: Outcome) -> Outcome {
        if let Some(mut worst) = self.worst {
            (outcome.code, outcome.json["error"]) = (worst.code, worst.json["error"].take());
        }
        outcome
    }
}

pub fn warn_of_unread(file: &str, entities: &[String]) {
    if !entities.is_empty() {
        let names: Vec<String> = entities.iter().map(|name| format!("&{name};")).collect();
        crate::watchdog::hide_progress();
        output::eprint(&format!(
            "warning: {file}: entities that are defined outside the document count as text: {}\n",
            names.join(" ")
        ));
    }
}

pub fn place_json(place: &Place) -> Json {
    json!({"node": place.node, "label": place.label, "line": place.line, "column": place.column, "path": place.path})
}
