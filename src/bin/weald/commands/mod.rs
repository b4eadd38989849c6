//! One file for each command, and one folder for each family of commands.

mod algebra;
mod automata;
mod bench;
mod check;
mod compare;
mod compile;
mod documents;
mod families;
pub mod mona;
mod reference;

use weald::Result;
use weald::report::outcome::Outcome;

use crate::context::Context;

// The commands that other programs call in loops.
#[derive(clap::Subcommand)]
pub enum Deciding {
    Check(check::Check),
    Compile(compile::Compile),
    Equiv(compare::Equiv),
    Implies(compare::Implies),
}

#[derive(clap::Subcommand)]
pub enum Command {
    #[command(flatten)]
    Deciding(Deciding),
    #[command(flatten)]
    Algebra(algebra::Command),
    #[command(flatten)]
    Automata(automata::Command),
    #[command(flatten)]
    Documents(documents::Command),
    #[command(flatten)]
    Families(families::Command),
    #[command(flatten)]
    Mona(mona::Command),
    Bench(Box<bench::Bench>),
    Completions(reference::Completions),
    Manual(reference::Manual),
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        match self {
            Command::Deciding(Deciding::Check(command)) => command.run(context),
            Command::Deciding(Deciding::Compile(command)) => command.run(context),
            Command::Deciding(Deciding::Equiv(command)) => command.run(context),
            Command::Deciding(Deciding::Implies(command)) => command.run(context),
            Command::Algebra(command) => command.run(context),
            Command::Automata(command) => command.run(context),
            Command::Documents(command) => command.run(context),
            Command::Families(command) => command.run(context),
            Command::Mona(command) => command.run(context),
            Command::Bench(command) => command.run(context),
            Command::Completions(command) => Ok(command.run()),
            Command::Manual(command) => command.run(context),
        }
    }
}
