//! `weald compile`.

use std::path::PathBuf;

use weald::Result;
use weald::report::language::Minimal;
use weald::report::outcome::Outcome;

use crate::context::Context;
use crate::inputs::Inputs;

/// Build the minimal automaton of a language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald compile -e 'exists x: L_a(x)' -o some-a.wfa")]
pub struct Compile {
    #[command(flatten)]
    inputs: Inputs,
    /// Write the automaton to this file, which every command can read
    ///
    /// A MONA file about words gives MONA's `.dfa` format. One about trees gives a listing, which
    /// is for people only.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Compile {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let minimal = Minimal::compile(&self.inputs.language(context)?, &context.options)?;
        context.deliver(minimal.sizes(), self.output.as_deref(), |path| {
            context.write(path, &minimal.to_text(context.budget())?)
        })
    }
}
