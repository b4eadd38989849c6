//! `weald weigh`, and `equiv` and `minimize` on weighted grammars.

use std::path::{Path, PathBuf};

use serde_json::json;
use weald::weighted::{Grammar, SemiringKind};
use weald::{Forest, Result, Source};

use super::{deliver, headline, paragraph, read_both};
use crate::context::Context;
use crate::output::{Outcome, counted};
use crate::witness::number;

/// Give the weight of a tree in a weighted tree grammar
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald weigh grammar.rtg 'A(B(C) C)' --semiring viterbi")]
pub struct Weigh {
    /// A grammar in Tiburon's format, or - for standard input
    grammar: PathBuf,
    /// One tree in forest notation, or a file that holds one
    tree: String,
    /// rational (the exact sum over derivations), boolean, counting, tropical or viterbi
    #[arg(long, value_name = "NAME", default_value_t)]
    semiring: SemiringKind,
}

impl Weigh {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let [grammar, tree] = read_both(self.grammar, &self.tree, "<tree>")?;
        let grammar = Grammar::parse(&grammar, context.budget())?;
        let weight =
            grammar.weigh(&Forest::parse(&tree)?, self.semiring, context.budget())?.to_string();
        let json = json!({"weight": weight, "semiring": self.semiring.to_string()});
        Ok(Outcome::done(weight + "\n", json))
    }
}

pub fn equiv(context: &Context, sources: [&Source; 2]) -> Result<Outcome> {
    let [first, second] = sources.map(|source| Grammar::parse(source, context.budget()));
    let difference = first?.distinguish(&second?, &context.options)?;
    let mut text = headline(difference.is_none(), ["equivalent", "not equivalent"]);
    let Some(difference) = difference else {
        return Ok(Outcome::done(text, json!({"holds": true, "witness": null})));
    };
    let shown = difference
        .tree
        .map(|(tree, weights)| (tree.to_string(), weights.map(|each| each.to_string())));
    let (tree, weights) = shown.unzip();
    text += &paragraph("weighed differently", &difference.nodes, tree.as_deref());
    if let Some([first, second]) = &weights {
        text += &format!("  {first} in the first\n  {second} in the second\n");
    }
    let assignment = tree.as_ref().map(|_| json!({}));
    let witness =
        json!({"forest": tree, "nodes": number(&difference.nodes), "assignment": assignment});
    Ok(Outcome::answer(
        false,
        text,
        json!({"holds": false, "witness": witness, "weights": weights}),
    ))
}

pub fn minimize(context: &Context, source: &Source, output: Option<&Path>) -> Result<Outcome> {
    let minimal = Grammar::parse(source, context.budget())?.minimize(context.budget())?;
    let (states, rules) = (minimal.state_count(), minimal.rule_count());
    let text = format!("{}, {}\n", counted(states, "state"), counted(rules, "rule"));
    let outcome = Outcome::done(text, json!({"states": states, "rules": rules}));
    deliver(context, outcome, output, || minimal.to_string(), || minimal.draw())
}
