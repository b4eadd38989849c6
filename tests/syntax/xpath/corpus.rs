//! A sample of the reference questions: from DocBook's stylesheets, and generated ones.
//! `benchmarks/syntax/xpath.py` asks them all.

use std::path::Path;

use serde_json::Value as Json;

use super::libxml2::{holds, includes, xmllint};
use super::trees::Tree;
use crate::common::{corpus, program, skip, weald};

/// The file and the document element of a schema that the questions name.
fn schema(name: &str) -> (&'static str, &'static str) {
    match name {
        "docbook-4.5" => ("/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd", "book"),
        _ => {
            ("/usr/share/xml/w3c-sgml-lib/schema/dtd/REC-xhtml1-20020801/xhtml1-strict.dtd", "html")
        }
    }
}

/// Asks a question, compares the verdict, and has libxml2 confirm the witness.
fn ask(question: &Json, peer: Option<&Path>) {
    let (query, within) = (question["query"].as_str().unwrap(), question["within"].as_str());
    let mut args = match within {
        Some(within) => vec!["implies", "--json", "-x", query, "-x", within],
        None => vec!["check", "--json", "-x", query],
    };
    let schema = question["schema"].as_str().map(schema);
    if let Some((file, root)) = schema {
        if !Path::new(file).exists() {
            return skip(&format!("{file} is not installed"));
        }
        args.extend(["--schema", file, "--root", root]);
    }
    let answer = weald(&args).json();
    assert!(answer["error"].is_null(), "{args:?}: {answer}");
    let witness = &answer[if within.is_some() { "witness" } else { "example" }];
    let expected =
        question["satisfiable"].as_bool().or(question["holds"].as_bool().map(|holds| !holds));
    assert!(expected.is_none_or(|exists| exists != witness.is_null()), "{args:?}: {answer}");

    let (Some(peer), Some(xml)) = (peer, witness["xml"].as_str()) else { return };
    if let Some((file, _)) = schema {
        xmllint(peer, &["--noout", "--dtdvalid", file], xml);
    }
    // The questions take names as they are written.
    let tree = Tree::parse(&xml.replace(" xmlns=", " was-xmlns="));
    let node = tree.find(witness["path"].as_str().unwrap());
    let claims: Vec<_> =
        [query].into_iter().chain(within).map(|own| includes(&tree, own, [node])).collect();
    assert_eq!(holds(peer, &tree, &claims), [true, false][..claims.len()], "{args:?}: {xml}");
}

/// Asks every `stride`-th of the questions that are `wanted`.
fn sample(file: &str, stride: usize, wanted: impl Fn(&Json) -> bool) {
    let Some(corpus) = corpus() else { return };
    let (text, peer) =
        (std::fs::read_to_string(corpus.join("xml").join(file)).unwrap(), program("xmllint"));
    let questions = text.lines().map(|line| serde_json::from_str::<Json>(line).unwrap());
    let questions: Vec<Json> = questions.filter(wanted).step_by(stride).collect();
    assert!(questions.len() >= 10);
    questions.iter().for_each(|question| ask(question, peer.as_deref()));
}

#[test]
fn questions_from_stylesheets_are_answered_rightly() {
    sample("stylesheets.jsonl", 67, |_| true);
}

#[test]
fn generated_questions_are_answered_rightly() {
    const QUICK: f64 = 0.1;
    sample("twigs.jsonl", 9, |question| {
        question["seconds"].as_f64().is_some_and(|time| time < QUICK)
    });
}
