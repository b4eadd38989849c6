//! Old names of the methods of languages and their minimal automata.

use crate::automata::forest::{Automaton, Tables};
use crate::automata::word::WordAutomaton;
use crate::formats::mona::TreeAutomaton;
use crate::kernel::error::Result;
use crate::kernel::model::Model;
use crate::kernel::options::Options;
use crate::language::Language;
use crate::language::description::Description;

#[doc(hidden)]
impl Language {
    pub fn difference(&self, other: &Language, options: &Options) -> Result<Option<Model>> {
        self.example_not_in(other, options)
    }

    pub fn symmetric_difference(
        &self,
        other: &Language,
        options: &Options,
    ) -> Result<Option<(Model, bool)>> {
        self.distinguish(other, options)
    }
}

#[doc(hidden)]
impl Description {
    pub fn difference(&self, other: &Description, options: &Options) -> Result<Option<Model>> {
        self.example_not_in(other, options)
    }

    pub fn symmetric_difference(
        &self,
        other: &Description,
        options: &Options,
    ) -> Result<Option<(Model, bool)>> {
        self.distinguish(other, options)
    }
}

#[doc(hidden)]
impl Automaton {
    pub fn horizontal_states(&self) -> usize {
        self.horizontal_state_count()
    }

    pub fn vertical_states(&self) -> usize {
        self.vertical_state_count()
    }
}

#[doc(hidden)]
impl Tables {
    pub fn horizontal_states(&self) -> usize {
        self.horizontal_state_count()
    }

    pub fn vertical_states(&self) -> usize {
        self.vertical_state_count()
    }
}

#[doc(hidden)]
impl TreeAutomaton {
    pub fn states(&self) -> usize {
        self.state_count()
    }

    pub fn diagram_nodes(&self) -> usize {
        self.diagram_node_count()
    }
}

#[doc(hidden)]
impl WordAutomaton {
    pub fn states(&self) -> usize {
        self.state_count()
    }

    pub fn diagram_nodes(&self) -> usize {
        self.diagram_node_count()
    }
}
