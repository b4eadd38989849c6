//! What the reports on the three families share.

use num_bigint::BigUint;
use serde_json::Value as Json;

use crate::report::outcome::Outcome;
use crate::report::style::{BAD, GOOD, counted, styled};

pub const EQUIVALENT: [&str; 2] = ["equivalent", "not equivalent"];

/// The answer of `check` on an automaton.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Emptiness {
    #[value(alias = "unsatisfiable", alias = "unsat")]
    Empty,
    #[value(alias = "satisfiable", alias = "sat")]
    Nonempty,
}

/// `example` is a paragraph and its JSON form, unless the automaton accepts nothing.
pub fn emptiness(example: Option<(String, Json)>, expected: Option<Emptiness>) -> Outcome {
    let (found, verdict, other) = match example {
        Some(_) => (Emptiness::Nonempty, "nonempty", "empty"),
        None => (Emptiness::Empty, "empty", "nonempty"),
    };
    let (paragraph, example) = example.unwrap_or_default();
    let as_expected = expected.is_none_or(|expected| expected == found);
    let note = if as_expected { String::new() } else { format!(", but {other} was expected") };
    let text =
        format!("{}{note}\n{paragraph}", styled(if as_expected { GOOD } else { BAD }, verdict));
    Outcome::answer(as_expected, text, serde_json::json!({"verdict": verdict, "example": example}))
}

/// A witness's paragraph, after an empty line.
pub fn paragraph(title: &str, nodes: &BigUint, shown: Option<&str>) -> String {
    let shown = shown.unwrap_or("too large to show; see --max-witness");
    format!("\n{title} ({}): {shown}\n", counted(nodes, "node"))
}
