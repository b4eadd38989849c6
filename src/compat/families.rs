//! Old names of the methods of the families of automata, and of algebras.

use crate::algebra::ForestCategory;
use crate::automata::forest::Automaton;
use crate::automata::{ForestAutomaton, RankedAutomaton, StringAutomaton};
use crate::drawing::Drawing;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::forest::Forest;
use crate::kernel::options::Options;
use crate::language::Language;

#[doc(hidden)]
impl ForestCategory {
    pub fn objects(&self) -> usize {
        self.object_count()
    }

    pub fn arrows(&self) -> usize {
        self.arrow_count()
    }
}

#[doc(hidden)]
impl ForestAutomaton {
    pub fn horizontal_states(&self) -> usize {
        self.horizontal_state_count()
    }

    pub fn vertical_states(&self) -> usize {
        self.vertical_state_count()
    }

    pub fn rules(&self) -> usize {
        self.rule_count()
    }

    pub fn drawing(&self, budget: &Budget) -> Result<Drawing> {
        self.draw(budget)
    }
}

#[doc(hidden)]
impl RankedAutomaton {
    pub fn states(&self) -> usize {
        self.state_count()
    }

    pub fn drawing(&self) -> Drawing {
        self.draw()
    }
}

#[doc(hidden)]
impl StringAutomaton {
    pub fn states(&self) -> usize {
        self.state_count()
    }

    pub fn rules(&self) -> usize {
        self.rule_count()
    }

    pub fn drawing(&self) -> Drawing {
        self.draw()
    }
}

#[doc(hidden)]
impl Forest {
    pub fn drawing(&self) -> Drawing {
        self.draw()
    }
}

#[doc(hidden)]
impl Automaton {
    pub fn drawing(&self, budget: &Budget) -> Result<Drawing> {
        self.draw(budget)
    }
}

#[doc(hidden)]
impl Language {
    pub fn drawing(&self, options: &Options) -> Result<Drawing> {
        self.draw(options)
    }
}
