//! `weald union` and `weald intersect`.

use weald::Result;
use weald::report::outcome::Outcome;

use super::operation::Operation;
use crate::context::Context;

/// Build an automaton for what is in either of two languages
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald union lists.tmb trees.vtf -o heaps.tmb")]
pub struct Union {
    #[command(flatten)]
    operation: Operation,
}

/// Build an automaton for what is in both of two languages
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  weald intersect schema.hedge -e 'exists x: L_note(x)' -o noted.fa"
)]
pub struct Intersect {
    #[command(flatten)]
    operation: Operation,
}

impl Union {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        self.operation.apply(context, |[first, second]| first.union(&second, &context.options))
    }
}

impl Intersect {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        self.operation
            .apply(context, |[first, second]| first.intersection(&second, &context.options))
    }
}
