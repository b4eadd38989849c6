//! `weald nominal`.

use std::path::PathBuf;

use weald::Result;
use weald::automata::nominal::{NominalAutomaton, Term};
use weald::report::families::{Emptiness, nominal};
use weald::report::outcome::Outcome;

use super::read_both;
use crate::context::Context;
use crate::inputs;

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
                let [automaton, term] = read_both(&automaton, &term, "<term>")?;
                nominal::run(
                    &NominalAutomaton::parse(&automaton, budget)?,
                    &Term::parse(&term)?,
                    budget,
                )
            }
            Command::Check { automaton, expect } => {
                let automaton = NominalAutomaton::parse(&inputs::read(&automaton)?, budget)?;
                nominal::check(&automaton, expect, &context.options)
            }
        }
    }
}
