//! What the stand-in for `mona` computes, and the parts of MONA's report around the analysis.

use std::time::Duration;

use serde_json::json;

use super::model;
use super::outcome::Outcome;
use crate::formats::mona::{DontCare, Notation, WordAutomaton};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::model::Decision;
use crate::kernel::options::Options;
use crate::kernel::stats::Stats;
use crate::language::Language;

/// Of a line with an error, this many characters are shown, and this many before the error.
const SHOWN: usize = 78;
const SHOWN_BEFORE: usize = 60;

pub struct Solution {
    pub automaton: Option<WordAutomaton>,
    pub decision: Option<Decision>,
}

impl Solution {
    /// Builds the automaton only if one is asked for, by saying what its don't-care states do.
    pub fn find(
        language: &Language,
        automaton: Option<DontCare>,
        decide: bool,
        options: &Options,
    ) -> Result<Solution> {
        let (automaton, decision) = match automaton {
            None => (None, decide.then(|| language.check(options)).transpose()?),
            Some(dont_care) if decide => {
                let both = WordAutomaton::compile_and_check(language, dont_care, options)?;
                (Some(both.0), Some(both.1))
            }
            Some(dont_care) => (Some(WordAutomaton::compile(language, dont_care, options)?), None),
        };
        Ok(Solution { automaton, decision })
    }

    pub fn json(&self, notation: Option<Notation>, budget: &Budget) -> Result<Outcome> {
        let decision = self.decision.as_ref();
        let mut json = json!({
            "verdict": decision.map(|decision| decision.verdict.to_string()),
            "example": model::json(decision.and_then(|decision| decision.example.as_ref())),
            "counterexample": model::json(decision.and_then(|each| each.counterexample.as_ref())),
            "automaton": null,
        });
        if let Some((automaton, notation)) = self.automaton.as_ref().zip(notation) {
            json["automaton"] = json!({
                "states": automaton.state_count(),
                "diagram_nodes": automaton.diagram_node_count(),
                "text": automaton_text(automaton, notation, budget)?,
            });
        }
        Ok(Outcome::done(String::new(), json))
    }
}

pub fn automaton_text(
    automaton: &WordAutomaton,
    notation: Notation,
    budget: &Budget,
) -> Result<String> {
    let mut bytes = Vec::new();
    automaton.write(notation, &mut bytes, budget)?;
    Ok(String::from_utf8(bytes).unwrap_or_default())
}

/// Hours, minutes, seconds and hundredths.
pub fn clock(elapsed: Duration) -> String {
    let (seconds, hundredths) = (elapsed.as_secs(), elapsed.subsec_millis() / 10);
    format!("{:02}:{:02}:{:02}.{hundredths:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// The line that callers of `-u` look for.
pub fn size(automaton: &WordAutomaton) -> String {
    let counted = |count, noun| super::style::counted(count, noun);
    let (states, nodes) = (automaton.state_count(), automaton.diagram_node_count());
    format!("\nAutomaton has {} and {}\n", counted(states, "state"), counted(nodes, "BDD-node"))
}

/// The line of the option `-s`.
pub fn largest(stats: &Stats) -> String {
    let costs = stats.costliest(usize::MAX);
    let largest = costs.iter().map(|cost| (cost.states, cost.diagram_nodes)).max();
    let (states, nodes) = largest.unwrap_or_default();
    format!("\nLargest number of states in a minimized automaton: {states}, BDD nodes: {nodes}\n")
}

/// An error in the input, with the words that MONA's callers look for.
pub fn complaint(error: &Error) -> String {
    let mut text = match error.position() {
        None => "Error: ".to_owned(),
        Some(at) => {
            // A generated file can be one long line.
            let skipped = at.column().saturating_sub(SHOWN_BEFORE);
            let line = at.source_line().chars().skip(skipped).take(SHOWN);
            let line: String = line.map(|c| if c.is_control() { ' ' } else { c }).collect();
            let (file, number, column) = (at.file(), at.line(), at.column());
            let mark = format!("{:>1$}", "^", column - skipped);
            format!("Error in file '{file}' line {number} column {column}\n  {line}\n  {mark}\n")
        }
    };
    text += &format!("{}\n", error.message());
    text.extend(error.help().map(|help| format!("help: {help}\n")));
    text + "Execution aborted\n"
}
