//! The commands about forest algebras.

mod classify;
mod derived;
mod describe;

use weald::Result;
use weald::report::outcome::Outcome;

use crate::context::Context;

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
