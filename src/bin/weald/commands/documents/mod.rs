//! The commands about documents and models.

mod listing;
mod models;
pub mod operands;
mod query;
mod run;

use weald::Result;
use weald::report::outcome::Outcome;

use crate::context::Context;

#[derive(clap::Subcommand)]
pub enum Command {
    Run(run::Run),
    Query(query::Query),
    Count(models::Count),
    Models(models::Models),
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        match self {
            Command::Run(command) => command.run(context),
            Command::Query(command) => command.run(context),
            Command::Count(command) => command.run(context),
            Command::Models(command) => command.run(context),
        }
    }
}
