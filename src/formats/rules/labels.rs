//! The labels that a file names, and the alphabet that they make.

use super::names::Names;
use super::statements::{choices, list};
use crate::automata::forest::Alphabet;
use crate::automata::forest::named::LABELS;
use crate::kernel::error::Result;
use crate::kernel::ids::{Id, IdVec};
use crate::text::scanner::{Kind, Scanner, Token};

/// `*` in a rule. What it covers is known only at the end of the file.
pub(crate) const ANY: u32 = u32::MAX;

/// The labels of a file, numbered as they turn up, from 1. Number 0 is `_`.
pub(crate) struct Labels {
    names: Names,
    open: bool,
    declared: bool,
}

impl Labels {
    /// Takes the name of the statement that declares them.
    pub fn new(statement: &'static str) -> Labels {
        Labels { names: Names::new("label", statement), open: false, declared: false }
    }

    /// Those of `alphabet`, or else any that turn up and `_`.
    pub fn given(alphabet: Option<&Alphabet>) -> Labels {
        let mut labels = Labels { open: true, ..Labels::new("alphabet") };
        if let Some(alphabet) = alphabet {
            (labels.open, labels.declared) = (alphabet.is_open(), true);
            labels.names.close();
            alphabet.names().iter().for_each(|name| _ = labels.names.declare(name));
        }
        labels
    }

    /// Reads `a | b | …`, or `*`, which is [`ANY`].
    pub fn pattern(&mut self, scanner: &mut Scanner<'_>) -> Result<Vec<u32>> {
        if scanner.eat(Kind::Mark('*'))? {
            return Ok(vec![ANY]);
        }
        choices(scanner, "a label", |scanner, token| self.resolve(scanner, token))
    }

    /// The symbols of a pattern, given what [`Labels::finish`] gave.
    pub fn expand(pattern: &[u32], alphabet: &Alphabet, symbols: &IdVec<u32, u32>) -> Vec<u32> {
        match pattern.contains(&ANY) {
            true => (LABELS..).take(alphabet.len()).collect(),
            false => pattern.iter().map(|&label| symbols[label]).collect(),
        }
    }

    pub fn declare(&mut self, scanner: &mut Scanner<'_>) -> Result<()> {
        if scanner.at_line_end() {
            return Err(scanner.expected("a label"));
        }
        self.declared = true;
        self.names.close();
        for token in list(scanner, "a label")? {
            if token.is("_") { self.open = true } else { _ = self.names.declare(&token.name()) }
        }
        Ok(())
    }

    pub fn resolve(&mut self, scanner: &Scanner<'_>, token: Token<'_>) -> Result<u32> {
        if !token.is("_") {
            return Ok(1 + self.names.resolve(scanner, token)?);
        } else if self.declared && !self.open {
            let error = scanner.error(token, "`_`, for the labels not named, is not declared");
            return Err(error.with_help("add it to `alphabet`"));
        }
        self.open = true;
        Ok(0)
    }

    /// The alphabet, and by number the label's symbol. With no label at all, the alphabet is `_`.
    pub fn finish(&self) -> (Alphabet, IdVec<u32, u32>) {
        let alphabet = match self.open || self.names.len() == 0 {
            true => Alphabet::open(self.names.iter()),
            false => Alphabet::closed(self.names.iter()),
        };
        let named = self.names.iter().filter_map(|name| alphabet.named(name));
        let symbols =
            [self.names.len()].into_iter().chain(named).map(|at| LABELS + u32::new(at)).collect();
        (alphabet, symbols)
    }
}
