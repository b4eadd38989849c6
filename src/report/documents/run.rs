//! Whether each document is in a language, and if not, which statements fail and where.

use serde_json::{Value as Json, json};

use super::place::place_json;
use crate::automata::forest::named::ForestAutomaton;
use crate::automata::ranked::RankedAutomaton;
use crate::documents::{Cause, Document, Failure, Report, Validator, Validity};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Forest, Label};
use crate::kernel::options::Options;
use crate::language::description::Description;
use crate::language::schema::Schema;
use crate::report::schema::{validity_json, validity_text};
use crate::report::style::headline;

/// The way to check documents that suits a description.
///
/// A nondeterministic automaton could be far too large to determinise, so it is run as it is, on
/// each document in memory.
pub enum Acceptor {
    Streaming(Box<Validator>),
    Forest(ForestAutomaton),
    Ranked(RankedAutomaton),
    Schema(Schema),
}

/// What an [`Acceptor`] says of one document.
pub enum Judgement {
    Language(Report),
    Schema(Box<Validity>),
}

impl Judgement {
    pub fn unread_entities(&self) -> &[String] {
        match self {
            Judgement::Language(report) => &report.unread_entities,
            Judgement::Schema(validity) => &validity.unread_entities,
        }
    }

    /// What stopped the search for the reasons.
    pub fn interrupted(self) -> Option<Error> {
        if let Judgement::Language(report) = self { report.interrupted } else { None }
    }

    pub fn text(&self, file: &str) -> String {
        match self {
            Judgement::Language(report) => text(file, report),
            Judgement::Schema(validity) => validity_text(file, validity),
        }
    }

    pub fn json(&self, file: &str) -> Json {
        match self {
            Judgement::Language(report) => json(file, report),
            Judgement::Schema(validity) => validity_json(file, validity),
        }
    }
}

impl Acceptor {
    pub fn new(description: Description, explain: bool, options: &Options) -> Result<Acceptor> {
        Ok(match description {
            Description::Schema(own) => Acceptor::Schema(own),
            Description::Ranked(own) => Acceptor::Ranked(own),
            Description::Forest(own) if !own.is_deterministic() => Acceptor::Forest(own),
            other => {
                let validator = Validator::new(&other.to_language(options.budget())?, options)?;
                let validator = if explain { validator } else { validator.without_failures() };
                Acceptor::Streaming(Box::new(validator))
            }
        })
    }

    pub fn check_each(&self, documents: &[Document], budget: &Budget) -> Vec<Result<Judgement>> {
        let in_memory = |accepts: &dyn Fn(&Forest) -> Result<bool>| {
            let check = |document: &Document| {
                let accepted = accepts(&document.forest(budget)?)?;
                Ok(Report {
                    accepted,
                    failures: vec![],
                    unread_entities: vec![],
                    interrupted: None,
                })
            };
            documents.iter().map(check).collect()
        };
        let reports = match self {
            Acceptor::Schema(own) => {
                // A document that is not XML has only labels, so it is run as any other forest.
                if !documents.iter().any(|document| document.is_xml(budget)) {
                    let automaton = own.to_forest_automaton(budget);
                    in_memory(&|forest| automaton.clone()?.accepts(forest, budget))
                } else {
                    let all = own.validate_each(documents, budget).into_iter();
                    return all.map(|validity| Ok(Judgement::Schema(validity?.into()))).collect();
                }
            }
            Acceptor::Streaming(validator) => validator.check_each(documents),
            Acceptor::Forest(own) => in_memory(&|forest| own.accepts(forest, budget)),
            Acceptor::Ranked(own) => in_memory(&|forest| own.accepts(forest, budget)),
        };
        reports.into_iter().map(|report| report.map(Judgement::Language)).collect()
    }
}

fn text(file: &str, report: &Report) -> String {
    let mut text = format!("{file}: {}", headline(report.accepted, ["accepted", "rejected"]));
    text.extend(report.failures.iter().map(|failure| describe(file, failure)));
    text
}

fn json(file: &str, report: &Report) -> Json {
    let mut json = json!({"file": file, "accepted": report.accepted});
    if !report.accepted {
        json["failures"] = report.failures.iter().map(failure_json).collect();
    }
    if !report.unread_entities.is_empty() {
        json["unread_entities"] = json!(report.unread_entities);
    }
    json
}

fn describe(file: &str, failure: &Failure) -> String {
    let mut text = match &failure.cause {
        Cause::Label(label) => format!("  the label {} is not in the alphabet\n", Label(label)),
        Cause::Statement { text, position, .. } => {
            format!("  {position}: this fails: {}\n", excerpt(text))
        }
    };
    for (index, place) in failure.places.iter().enumerate() {
        let lead = if index == 0 { "at" } else { "with" };
        text += &format!("    {lead} {file}:{}:{}: {}\n", place.line, place.column, place.path);
    }
    if failure.occurrences > 1 {
        let bound = if failure.occurrences == u64::MAX { "at least " } else { "" };
        text += &format!("    and {bound}{} more\n", failure.occurrences - 1);
    }
    text
}

/// The start of a statement, on one line.
fn excerpt(statement: &str) -> String {
    const WIDTH: usize = 120;
    let line = statement.split_whitespace().collect::<Vec<_>>().join(" ");
    line.char_indices()
        .nth(WIDTH)
        .map_or_else(|| line.clone(), |(cut, _)| format!("{}…", &line[..cut]))
}

fn failure_json(failure: &Failure) -> Json {
    let mut json = match &failure.cause {
        Cause::Label(label) => json!({"label": label}),
        Cause::Statement { number, text, position, .. } => json!({"statement": {
            "number": number,
            "text": text,
            "file": position.file(),
            "line": position.line(),
            "column": position.column(),
        }}),
    };
    json["nodes"] = failure.places.iter().map(place_json).collect();
    json["occurrences"] = failure.occurrences.into();
    json
}
