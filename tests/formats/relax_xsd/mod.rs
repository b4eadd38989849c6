//! RELAX NG and XML Schema: reading them, and writing RELAX NG.

mod installed;
mod mistakes;
mod validation;
mod written;

use std::path::{Path, PathBuf};
use std::process::Command;

use weald::documents::Document;
use weald::{Budget, Format, Options, Schema, Source};

use crate::common::root;

fn fixture(name: &str) -> PathBuf {
    root().join("tests/formats/fixtures/schemas").join(name)
}

fn read(path: impl AsRef<Path>) -> Schema {
    Schema::read(path, &Budget::new()).unwrap_or_else(|error| panic!("{}", error.report(false)))
}

/// A schema whose format is known by its content.
fn parse(text: &str) -> Schema {
    let source = Source::new("schema", text);
    let schema = Schema::parse(&source, Format::detect(&source), &Budget::new());
    schema.unwrap_or_else(|error| panic!("{}", error.report(false)))
}

fn is_valid(schema: &Schema, text: &str) -> bool {
    let document = Document::from_source(&Source::new("document", text)).with_format(Format::Xml);
    schema.validate(&document, &Budget::new()).unwrap().violation.is_none()
}

/// A document that only `old` accepts.
fn witness(old: &Schema, new: &Schema) -> Option<String> {
    let witness = old.compare(new, &Options::new()).unwrap().witness;
    witness.map(|model| model.xml().unwrap().to_owned())
}

/// The documents of a `.cases` file, each with whether it is valid. The file's first line has the
/// namespace declarations of them all.
fn cases(name: &str) -> Vec<(String, bool)> {
    let text = std::fs::read_to_string(fixture(name)).unwrap();
    let (namespaces, lines) = text.split_once('\n').unwrap();
    let case = |line: &str| {
        let (verdict, document) = line.split_once(' ').unwrap();
        let (name, rest) = document.split_at(document.find([' ', '/', '>']).unwrap());
        (format!("{name} {namespaces}{rest}"), verdict == "+")
    };
    lines.lines().map(case).collect()
}

/// The verdicts of xmllint or Jing, which must accept the schema.
fn verdicts(program: &Path, schema: &Path, documents: &[String]) -> Vec<bool> {
    let folder = tempfile::tempdir().unwrap();
    let names: Vec<String> =
        (0..documents.len()).map(|index| format!("case-{index}.xml")).collect();
    for (name, document) in names.iter().zip(documents) {
        std::fs::write(folder.path().join(name), document).unwrap();
    }
    let flags: &[&str] = match schema.extension().unwrap().to_str() {
        Some("xsd") => &["--noout", "--nonet", "--quiet", "--schema"],
        Some("rnc") => &["-c"],
        _ => &[],
    };
    let mut command = Command::new(program);
    let output =
        command.args(flags).arg(schema).args(&names).current_dir(&folder).output().unwrap();
    let complaints = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(!complaints.contains(schema.to_str().unwrap()), "{complaints}");
    names.iter().map(|name| !complaints.contains(&format!("{name}:"))).collect()
}
