//! The witnesses that a question had found when a limit stopped it.

use serde_json::json;

use super::language::{Answer, Sought};
use super::model;
use super::outcome::{Outcome, Partial};
use crate::kernel::error::{Error, Result};

/// What a question looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    Check(Sought),
    Implies,
    Equiv,
}

/// The outcome of a question, or what it had found by the time of an error. An error that came
/// before any witness stays one.
pub fn salvage(result: Result<Outcome>, asked: Asked) -> Result<Partial> {
    match result {
        Ok(outcome) => Ok(Partial { outcome, interrupted: None }),
        Err(error) => match found(&error, asked) {
            Some(outcome) => Ok(Partial { outcome, interrupted: Some(error) }),
            None => Err(error),
        },
    }
}

/// The witnesses that an error holds, with the answer if they settle it.
pub fn found(error: &Error, asked: Asked) -> Option<Outcome> {
    let (example, counterexample) = (error.example(), error.counterexample());
    let Asked::Check(sought) = asked else {
        let side = if error.is_found_in_second() { "second" } else { "first" };
        let text = model::text(&format!("only in the {side}"), counterexample?);
        let mut json = json!({"holds": false, "witness": model::json(counterexample)});
        if asked == Asked::Equiv {
            json["accepted_by"] = side.into();
        }
        return Some(Outcome::done(format!("{HEADING}{text}"), json));
    };
    let answer = match (sought, example, counterexample) {
        (_, None, None) => return None,
        (Sought::Example, ..) | (Sought::Both, Some(_), Some(_)) => Some(Answer::Satisfiable),
        (Sought::Counterexample, ..) => Some(Answer::Invalid),
        (Sought::Both, ..) => None,
    };
    let mut text = HEADING.to_owned();
    text.extend(example.map(|found| model::text("example", found)));
    text.extend(counterexample.map(|found| model::text("counterexample", found)));
    let json = json!({
        "verdict": answer.map(|answer| answer.to_string()),
        "example": model::json(example),
        "counterexample": model::json(counterexample),
    });
    Some(Outcome::done(text, json))
}

const HEADING: &str = "found before the limit:\n";
