//! What each way to a word automaton is asked for, and what it gives.

use crate::automata::symbolic::Machine;
use crate::automata::word::{DontCare, WordAutomaton};
use crate::language::Language;

#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub language: &'a Language,
    pub dont_care: DontCare,
    /// Whether the words on which the language has a value are wanted too.
    pub with_defined: bool,
}

pub(super) struct Built {
    pub automaton: WordAutomaton,
    /// Over the same tracks, if it was asked for.
    pub defined: Option<Machine>,
}

impl Request<'_> {
    /// Whether the automaton of those words has to be built.
    pub fn needs_defined(self) -> bool {
        self.with_defined || self.dont_care == DontCare::Keep
    }
}
