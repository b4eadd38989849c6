//! `weald show`.

use weald::Result;
use weald::report::automata;
use weald::report::outcome::Outcome;

use crate::context::Context;
use crate::inputs::Inputs;

/// Print a forest automaton as a table, or another automaton as its rules
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald show -e 'alphabet a, b; exists x: L_a(x) & leaf(x)'")]
pub struct Show {
    #[command(flatten)]
    inputs: Inputs,
}

impl Show {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let loaded = self.inputs.load(context)?.map(|input| input.into_document(context));
        let contents = self.inputs.contents(&loaded, context)?;
        automata::show(contents, &context.options)
    }
}
