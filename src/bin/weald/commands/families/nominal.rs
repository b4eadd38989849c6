//! `weald nominal`, and `equiv` and `minimize` on nominal automata.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use weald::nominal::{Automaton, Term, Witness};
use weald::{Result, Source};

use super::{Emptiness, deliver, emptiness, headline, paragraph, read_both};
use crate::context::Context;
use crate::inputs::Input;
use crate::output::{Outcome, counted};
use crate::witness::number;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Say whether an automaton accepts a λ-term, and which states the term reaches
    #[command(after_help = "Example:\n  weald nominal run identity.nom '\\f. f (\\x. x)'")]
    Run {
        /// A nominal automaton, or - for standard input
        automaton: PathBuf,
        /// A λ-term, or a file that holds one
        term: String,
    },
    /// Say whether an automaton accepts any λ-term, with a smallest one
    #[command(after_help = "Example:\n  weald nominal check identity.nom --expect nonempty")]
    Check {
        /// A nominal automaton, or - for standard input
        automaton: PathBuf,
        /// Exit with 1 unless this is the verdict
        #[arg(long, value_name = "VERDICT")]
        expect: Option<Emptiness>,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let budget = context.budget();
        match self {
            Command::Run { automaton, term } => {
                let [automaton, term] = read_both(automaton, &term, "<term>")?;
                let run =
                    Automaton::parse(&automaton, budget)?.run(&Term::parse(&term)?, budget)?;
                let states = if run.states.is_empty() {
                    "no state".to_owned()
                } else {
                    run.states.join(", ")
                };
                let text = format!(
                    "{}  reaches {states}\n",
                    headline(run.accepted, ["accepted", "rejected"])
                );
                Ok(Outcome::answer(
                    run.accepted,
                    text,
                    json!({"accepted": run.accepted, "states": run.states}),
                ))
            }
            Command::Check { automaton, expect } => {
                let automaton = Automaton::parse(&Input::Path(automaton).source()?, budget)?;
                let example = automaton.example(&context.options)?;
                Ok(emptiness(example.map(|witness| show("example", &witness)), expect))
            }
        }
    }
}

fn show(title: &str, witness: &Witness) -> (String, Json) {
    let term = witness.term.as_ref().map(Term::to_string);
    (
        paragraph(title, &witness.nodes, term.as_deref()),
        json!({"term": term, "nodes": number(&witness.nodes)}),
    )
}

pub fn equiv(context: &Context, sources: [&Source; 2]) -> Result<Outcome> {
    let [first, second] = sources.map(|source| Automaton::parse(source, context.budget()));
    let found = first?.distinguish(&second?, &context.options)?;
    let text = headline(found.is_none(), ["equivalent", "not equivalent"]);
    let Some((witness, in_first)) = found else {
        return Ok(Outcome::done(text, json!({"holds": true, "witness": null})));
    };
    let side = if in_first { "first" } else { "second" };
    let (paragraph, witness) = show(&format!("only in the {side}"), &witness);
    let json = json!({"holds": false, "witness": witness, "accepted_by": side});
    Ok(Outcome::answer(false, text + &paragraph, json))
}

pub fn minimize(context: &Context, source: &Source, output: Option<&Path>) -> Result<Outcome> {
    let minimal = Automaton::parse(source, context.budget())?.minimize(context.budget())?;
    let (states, rules, atoms) = (minimal.orbit_count(), minimal.rule_count(), minimal.dimension());
    let text = format!(
        "{} of states with at most {}, {}\n",
        counted(states, "orbit"),
        counted(atoms, "atom"),
        counted(rules, "rule")
    );
    let outcome = Outcome::done(text, json!({"states": states, "rules": rules, "atoms": atoms}));
    deliver(context, outcome, output, || minimal.to_string(), || minimal.draw())
}
