//! Reading forest notation by its grammar. Documents too large to hold have a streaming scanner.

use std::str::FromStr;

use pest::Parser;

use super::documents::order::{Misplaced, Order, Token};
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Forest, ForestBuilder};
use crate::text::Source;
use crate::text::lexical::{syntax_error, unquote};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/lexical.pest"]
#[grammar = "../grammars/forest.pest"]
struct Grammar;

impl Forest {
    /// Reads forest notation. Siblings may be separated by `+`, `,` or white space.
    pub fn parse(source: &Source) -> Result<Forest> {
        let tokens = Grammar::parse(Rule::forest, source.text()).map_err(|error| {
            let error = syntax_error(source, &error, |_| None);
            if error.help().is_some() {
                error
            } else {
                error.with_help("put a label that is not a name in double quotes")
            }
        })?;
        let (mut builder, mut order) = (ForestBuilder::default(), Order::default());
        for pair in tokens {
            let token = match pair.as_rule() {
                Rule::zero => Token::Zero,
                Rule::open => Token::Open,
                Rule::close => Token::Close,
                Rule::separator => Token::Separator,
                Rule::EOI => Token::End,
                _ => Token::Label,
            };
            let text = pair.as_str();
            let ended = order.push(token, pair.as_span().start() as u64, text.len()).map_err(
                |Misplaced(error, at, length)| {
                    error.at(source.span(at as usize, at as usize + length).position())
                },
            )?;
            (0..ended).for_each(|_| builder.close());
            match token {
                Token::Label if text.starts_with('"') => _ = builder.open(&unquote(text)),
                Token::Label => _ = builder.open(text),
                _ => {}
            }
        }
        Ok(builder.finish())
    }
}

impl FromStr for Forest {
    type Err = Error;

    fn from_str(text: &str) -> Result<Forest> {
        Forest::parse(&Source::new("<forest>", text))
    }
}
