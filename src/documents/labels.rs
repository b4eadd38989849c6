//! Reading a document over an alphabet, for automata that know labels by their numbers.

use rustc_hash::FxHashMap;

use super::Document;
use crate::automata::forest::Alphabet;
use crate::formats::documents::Visitor;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::Label;

/// Takes the nodes of a forest in document order.
pub(super) trait Evaluator {
    fn open(&mut self, label: usize) -> Result<(), Limit>;
    fn close(&mut self) -> Result<(), Limit>;
}

/// Several at once, in one pass.
impl<E: Evaluator> Evaluator for Vec<E> {
    fn open(&mut self, label: usize) -> Result<(), Limit> {
        self.iter_mut().try_for_each(|each| each.open(label))
    }

    fn close(&mut self) -> Result<(), Limit> {
        self.iter_mut().try_for_each(E::close)
    }
}

/// An alphabet with a quick index.
#[derive(Clone, Debug)]
pub(super) struct Labels {
    alphabet: Alphabet,
    numbers: FxHashMap<String, usize>,
}

/// What a pass over a document found, apart from its nodes.
pub(super) struct Reading {
    pub unread_entities: Vec<String>,
    /// If there is one, what the evaluator has worked out means nothing.
    pub unknown: Option<UnknownLabel>,
}

/// The first node whose label a closed alphabet does not have.
pub(super) struct UnknownLabel {
    pub label: String,
    pub node: u64,
    pub offset: u64,
    /// How many nodes have a label outside the alphabet.
    pub occurrences: u64,
}

struct LabelResolver<'a, E> {
    labels: &'a Labels,
    evaluator: &'a mut E,
    nodes: u64,
    unknown: Option<UnknownLabel>,
}

impl<E: Evaluator> Visitor for LabelResolver<'_, E> {
    #[inline]
    fn open(&mut self, label: &str, offset: u64) -> Result<(), Limit> {
        let number = self.labels.number(label).unwrap_or_else(|| {
            let first = || UnknownLabel {
                label: label.to_owned(),
                node: self.nodes,
                offset,
                occurrences: 0,
            };
            self.unknown.get_or_insert_with(first).occurrences += 1;
            0
        });
        self.nodes += 1;
        self.evaluator.open(number)
    }

    #[inline]
    fn close(&mut self) -> Result<(), Limit> {
        self.evaluator.close()
    }
}

impl Labels {
    pub fn new(alphabet: &Alphabet) -> Labels {
        Labels {
            alphabet: alphabet.clone(),
            numbers: alphabet.names().iter().cloned().zip(0..).collect(),
        }
    }

    #[inline]
    pub fn number(&self, label: &str) -> Option<usize> {
        self.numbers.get(label).copied().or(self.alphabet.is_open().then_some(self.numbers.len()))
    }

    /// Shows `evaluator` the document.
    pub fn read(
        &self,
        document: &Document,
        evaluator: &mut impl Evaluator,
        budget: &Budget,
    ) -> Result<Reading> {
        let mut resolver = LabelResolver { labels: self, evaluator, nodes: 0, unknown: None };
        let unread_entities = document.walk(&mut resolver, budget)?;
        Ok(Reading { unread_entities, unknown: resolver.unknown })
    }

    /// The error for a label outside the alphabet.
    pub fn refuse(&self, document: &Document, label: &str, offset: u64, budget: &Budget) -> Error {
        let error = Error::input(format!("the label {} is not in the alphabet", Label(label)))
            .with_help("add it to the `alphabet` statement, or add `_` for every other label")
            .suggest(label, self.alphabet.names().iter().map(String::as_str));
        document.input.point(error, offset, 1, budget)
    }
}
