//! Checking, comparing and compiling languages.

use std::fmt;

use serde_json::json;

use super::automata::sizes;
use super::model;
use super::mona::automaton_text;
use super::outcome::Outcome;
use super::schema;
use super::style::{BAD, GOOD, NEUTRAL, headline, styled};
use crate::automata::forest::Automaton;
use crate::formats::mona::{DontCare, Notation, TreeAutomaton, WordAutomaton};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::model::{Model, Verdict};
use crate::kernel::options::Options;
use crate::kernel::signature::Shape;
use crate::language::Language;
use crate::language::description::Description;

/// What a comparison says if it holds, and if not.
pub(super) const EQUIV: [&str; 2] = ["equivalent", "not equivalent"];
pub(super) const IMPLIES: [&str; 2] =
    ["the first implies the second", "the first does not imply the second"];

/// The witnesses that a check looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    Example,
    Counterexample,
    Both,
}

/// A verdict, or what is known of it from one witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Answer {
    Valid,
    #[value(alias = "sat")]
    Satisfiable,
    #[value(alias = "unsat")]
    Unsatisfiable,
    Invalid,
}

impl Answer {
    fn meets(self, expected: Answer) -> bool {
        self == expected || expected == Answer::Invalid && self != Answer::Valid
    }
}

impl From<Verdict> for Answer {
    fn from(verdict: Verdict) -> Answer {
        match verdict {
            Verdict::Valid => Answer::Valid,
            Verdict::Satisfiable => Answer::Satisfiable,
            Verdict::Unsatisfiable => Answer::Unsatisfiable,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The verdict and its witnesses. The answer is no if another verdict is `expected`.
pub fn check(
    language: &Description,
    sought: Sought,
    expected: Option<Answer>,
    options: &Options,
) -> Result<Outcome> {
    let (answer, example, counterexample) = match sought {
        Sought::Example => match language.example(options)? {
            None => (Answer::Unsatisfiable, None, None),
            found => (Answer::Satisfiable, found, None),
        },
        Sought::Counterexample => match language.counterexample(options)? {
            None => (Answer::Valid, None, None),
            found => (Answer::Invalid, None, found),
        },
        Sought::Both => {
            let decision = language.check(options)?;
            (decision.verdict.into(), decision.example, decision.counterexample)
        }
    };
    let (met, mut text) = verdict_line(answer, expected);
    text.extend(example.iter().map(|found| model::text("example", found)));
    text.extend(counterexample.iter().map(|found| model::text("counterexample", found)));
    let json = json!({
        "verdict": answer.to_string(),
        "example": model::json(example.as_ref()),
        "counterexample": model::json(counterexample.as_ref()),
    });
    let mut outcome = Outcome::answer(met, text, json);
    if let Description::Schema(own) = language {
        schema::add_dead_elements(&mut outcome, own, options.budget())?;
        schema::add_unchecked(&mut outcome, &own.unchecked());
    } else {
        schema::add_keys(&mut outcome, [language]);
    }
    Ok(outcome)
}

/// Whether a verdict is as expected, and the line that gives it.
pub(super) fn verdict_line(answer: Answer, expected: Option<Answer>) -> (bool, String) {
    let style = match answer {
        Answer::Valid => GOOD,
        Answer::Satisfiable => NEUTRAL,
        Answer::Unsatisfiable | Answer::Invalid => BAD,
    };
    let unmet = expected.filter(|&expected| !answer.meets(expected));
    let mut text = styled(style, answer);
    text.extend(unmet.map(|expected| format!(", but {expected} was expected")));
    (unmet.is_none(), text + "\n")
}

pub fn equiv([first, second]: &[Description; 2], options: &Options) -> Result<Outcome> {
    if let (Description::Schema(first), Description::Schema(second)) = (first, second) {
        let answers = [first.compare(second, options)?, second.compare(first, options)?];
        let failures = answers.iter().zip([["first", "second"], ["second", "first"]]);
        let failures =
            failures.filter_map(|(answer, sides)| Some((answer.witness.as_ref()?, answer, sides)));
        let Some((witness, answer, sides)) = failures.min_by_key(|(witness, ..)| witness.size())
        else {
            let mut outcome = comparison(EQUIV, None);
            schema::add_reservations(&mut outcome, &answers);
            return Ok(outcome);
        };
        let mut outcome = comparison(EQUIV, Some((witness, sides[0])));
        outcome.json["accepted_by"] = sides[0].into();
        schema::add_violation(&mut outcome, answer, sides);
        return Ok(outcome);
    }
    let Some((witness, in_first)) = first.distinguish(second, options)? else {
        let mut outcome = comparison(EQUIV, None);
        schema::add_keys(&mut outcome, [first, second]);
        return Ok(outcome);
    };
    let side = if in_first { "first" } else { "second" };
    let mut outcome = comparison(EQUIV, Some((&witness, side)));
    outcome.json["accepted_by"] = side.into();
    Ok(outcome)
}

pub fn implies([first, second]: &[Description; 2], options: &Options) -> Result<Outcome> {
    if let (Description::Schema(first), Description::Schema(second)) = (first, second) {
        let answer = first.compare(second, options)?;
        let mut outcome =
            comparison(IMPLIES, answer.witness.as_ref().map(|witness| (witness, "first")));
        schema::add_violation(&mut outcome, &answer, ["first", "second"]);
        schema::add_reservations(&mut outcome, &[answer]);
        return Ok(outcome);
    }
    let witness = first.example_not_in(second, options)?;
    let mut outcome = comparison(IMPLIES, witness.as_ref().map(|witness| (witness, "first")));
    schema::add_keys(&mut outcome, [first, second]);
    Ok(outcome)
}

/// A comparison holds unless it has a witness, which comes with the side that has it.
fn comparison(answers: [&str; 2], witness: Option<(&Model, &str)>) -> Outcome {
    let holds = witness.is_none();
    let mut text = headline(holds, answers);
    text.extend(witness.map(|(found, side)| model::text(&format!("only in the {side}"), found)));
    let witness = model::json(witness.map(|(found, _)| found));
    Outcome::answer(holds, text, json!({"holds": holds, "witness": witness}))
}

/// The minimal automaton of a language of any shape.
#[allow(clippy::large_enum_variant, reason = "a command makes only one")]
pub enum Minimal {
    Forest(Automaton),
    Word(WordAutomaton),
    Tree(TreeAutomaton),
}

impl Minimal {
    pub fn compile(language: &Language, options: &Options) -> Result<Minimal> {
        Ok(match language.shape() {
            Shape::Forest => Minimal::Forest(language.compile(options)?),
            Shape::Word => {
                let dont_care =
                    if language.is_of_traces() { DontCare::Reject } else { DontCare::Keep };
                Minimal::Word(WordAutomaton::compile(language, dont_care, options)?)
            }
            Shape::Tree => Minimal::Tree(TreeAutomaton::compile(language, options)?),
        })
    }

    pub fn sizes(&self) -> Outcome {
        let with_diagrams = |states, nodes| [("state", states), ("diagram node", nodes)];
        sizes(&match self {
            Minimal::Forest(own) => [
                ("horizontal state", own.horizontal_state_count()),
                ("vertical state", own.vertical_state_count()),
            ],
            Minimal::Word(own) => with_diagrams(own.state_count(), own.diagram_node_count()),
            Minimal::Tree(own) => with_diagrams(own.state_count(), own.diagram_node_count()),
        })
    }

    /// The text of its file.
    pub fn to_text(&self, budget: &Budget) -> Result<String> {
        match self {
            Minimal::Forest(own) => own.to_text(budget),
            Minimal::Word(own) => automaton_text(own, Notation::External, budget),
            Minimal::Tree(own) => own.to_text(budget),
        }
    }
}
