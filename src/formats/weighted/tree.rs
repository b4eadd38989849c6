//! Reading the tree that a grammar is to weigh.

use super::tokens::lines;
use crate::automata::weighted::grammar::Grammar;
use crate::automata::weighted::labels::Labels;
use crate::formats::documents::Syntax;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::forest::{Forest, ForestBuilder};
use crate::text::Source;
use crate::text::scanner::Kind;

impl Grammar {
    /// Reads a tree in Tiburon's notation, in forest notation, or as a treebank has it.
    ///
    /// `S(a+b)` has one child for Tiburon and two in forest notation. Such a text is read as Tiburon
    /// reads it only if the grammar then has every symbol.
    pub fn parse_tree(&self, source: &Source, budget: &Budget) -> Result<Forest> {
        let (trees, labels) = (tiburons(source.text()), Labels::new(&self.symbols));
        let is_known =
            |trees: &Forest| (0..trees.len()).all(|node| labels.symbol_at(trees, node).is_some());
        match (trees, Syntax::of(source.text())) {
            (Some(trees), _) if is_known(&trees) => Ok(trees),
            (None, Syntax::Treebank) => Syntax::Treebank.forest(source, budget),
            (trees, _) => Forest::parse(source).or_else(|error| trees.ok_or(error)),
        }
    }
}

/// The trees of a text with one on each line, and perhaps its weight. Labels keep their quotes.
fn tiburons(text: &str) -> Option<Forest> {
    let mut builder = ForestBuilder::default();
    for line in lines(text) {
        let (mut tokens, mut depth) = (line.peekable(), 0usize);
        loop {
            let token = tokens.next()?;
            if token.is_name() {
                builder.open(token.text);
                if tokens.next_if(|next| next.kind == Kind::Mark('(')).is_some() {
                    depth += 1;
                    continue;
                }
            } else {
                depth = depth.checked_sub(1).filter(|_| token.kind == Kind::Mark(')'))?;
            }
            builder.close();
            if depth == 0 {
                break;
            }
        }
        if tokens.next().is_some_and(|token| token.kind != Kind::Mark('#')) {
            return None;
        }
    }
    Some(builder.finish()).filter(|trees| !trees.is_empty())
}
