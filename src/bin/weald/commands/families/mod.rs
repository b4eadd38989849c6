//! The commands about weighted, nominal and infinite-tree automata.

mod nominal;
mod parity;
mod weighted;

use std::path::Path;

use weald::report::families;
use weald::report::outcome::Outcome;
use weald::{Contents, Picture, Result, Source};

use crate::context::Context;
use crate::inputs;

#[derive(clap::Subcommand)]
pub enum Command {
    Weigh(weighted::Weigh),
    /// Run and check nominal automata on λ-terms
    #[command(
        subcommand,
        after_help = "Example:\n  weald nominal run closed.nom '\\f. f (\\x. x)'"
    )]
    Nominal(nominal::Command),
    /// Run and check parity automata on infinite trees, and work with regular terms
    #[command(subcommand, after_help = "Example:\n  weald parity check fair.pta -o witness.svg")]
    Parity(parity::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        match self {
            Command::Weigh(command) => command.run(context),
            Command::Nominal(command) => command.run(context),
            Command::Parity(command) => command.run(context),
        }
    }
}

/// Writes the file of an `-o` flag, if there is one: a picture if its extension asks for that.
pub fn save(
    context: &Context,
    outcome: Outcome,
    output: Option<&Path>,
    contents: &Contents,
) -> Result<Outcome> {
    context.deliver(outcome, output, |path| match Picture::from_extension(path) {
        Some(_) => context.draw(path, &contents.draw(&context.options)?),
        None => context.write(path, &families::file_text(contents)?),
    })
}

/// Reads an automaton's file and a tree or term.
fn read_both(automaton: &Path, argument: &str, name: &str) -> Result<[Source; 2]> {
    inputs::refuse_stdin_twice([automaton, Path::new(argument)])?;
    Ok([inputs::read(automaton)?, file_or_text(argument, name)?])
}

/// The file that an argument names, or else the argument itself under `name`.
fn file_or_text(argument: &str, name: &str) -> Result<Source> {
    let path = Path::new(argument);
    // No tree or term has a dot or a slash outside brackets, quotes, comments and binders.
    let like_a_path = argument.contains(['.', '/'])
        && !argument.contains(['(', '"', '#', '*', '\\', 'λ', ' ', '\n']);
    if argument == "-" || like_a_path || path.exists() && !path.is_dir() {
        inputs::read(path)
    } else {
        Ok(Source::new(name, argument))
    }
}
