//! The commands about forest algebras.

mod classify;
mod derived;
mod describe;
mod report;

use serde_json::{Value as Json, json};
use weald::algebra::Specimen;
use weald::{Automaton, Error, ErrorKind, Language, Result};

use crate::context::Context;
use crate::output::{BAD, GOOD, Outcome, counted, styled};
use crate::witness::number;

#[derive(clap::Subcommand)]
pub enum Command {
    Algebra(describe::Algebra),
    Classify(classify::Classify),
    Derived(derived::Derived),
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        match self {
            Command::Algebra(command) => command.run(context),
            Command::Classify(command) => command.run(context),
            Command::Derived(command) => command.run(context),
        }
    }
}

/// The minimal automaton of a sentence. Free variables are refused before any work is done.
fn sentence(language: &Language, context: &Context) -> Result<Automaton> {
    match language.variables().first().filter(|_| language.alphabet().is_some()) {
        None => language.compile(&context.options),
        Some(variable) => Err(Error::input(format!(
            "only a sentence has a forest algebra, but `{}` is a free variable",
            variable.name()
        ))
        .with_help("bind it with `exists` or `forall`, or use a label to mark its nodes")),
    }
}

/// What has been found so far. If a limit cut the work short, that is reported beside it.
fn so_far(context: &Context, text: String, mut json: Json, work: Result<()>) -> Result<Outcome> {
    match work {
        Ok(()) => Ok(Outcome::done(text, json)),
        Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => {
            crate::watchdog::stand_down();
            let mut failure = context.settings.complain(error);
            json["error"] = failure.json["error"].take();
            Ok(Outcome { text, json, code: failure.code })
        }
        Err(error) => Err(error),
    }
}

fn yes_or_no(answer: Option<bool>) -> String {
    match answer {
        Some(true) => styled(GOOD, "yes"),
        Some(false) => styled(BAD, "no"),
        None => "unknown".to_owned(),
    }
}

/// Forest notation, or `null` if the specimen is too large.
fn notation(specimen: &Specimen) -> Json {
    (!specimen.is_omitted()).then(|| specimen.to_string()).into()
}

fn pair_json(accepted: &Specimen, rejected: &Specimen) -> Json {
    json!({
        "accepted": notation(accepted),
        "rejected": notation(rejected),
        "accepted_nodes": number(accepted.nodes()),
        "rejected_nodes": number(rejected.nodes()),
    })
}

fn shown(specimen: &Specimen) -> String {
    if specimen.is_omitted() {
        format!("{}, too large to show; see --max-witness", counted(specimen.nodes(), "node"))
    } else {
        specimen.to_string()
    }
}
