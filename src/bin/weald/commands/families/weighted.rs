//! `weald weigh`.

use std::path::PathBuf;

use serde_json::json;
use weald::Result;
use weald::automata::weighted::{Grammar, SemiringKind};
use weald::report::outcome::Outcome;

use super::read_both;
use crate::context::Context;

/// Give the weight of a tree in a weighted tree grammar
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald weigh grammar.rtg 'A(B(C) C)' --semiring viterbi")]
pub struct Weigh {
    /// A grammar in Tiburon's format, or - for standard input
    grammar: PathBuf,
    /// One tree, in Tiburon's, forest or treebank notation, or a file that holds one
    tree: String,
    /// rational (the exact sum over derivations), boolean, counting, tropical or viterbi
    #[arg(long, value_name = "NAME", default_value_t)]
    semiring: SemiringKind,
}

impl Weigh {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let [grammar, tree] = read_both(&self.grammar, &self.tree, "<tree>")?;
        let grammar = Grammar::parse(&grammar, context.budget())?;
        let tree = grammar.parse_tree(&tree, context.budget())?;
        let weight = grammar.weigh(&tree, self.semiring, context.budget())?.to_string();
        let json = json!({"weight": weight, "semiring": self.semiring.to_string()});
        Ok(Outcome::done(weight + "\n", json))
    }
}
