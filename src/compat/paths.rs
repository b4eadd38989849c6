//! Old modules, and old names of types. `lib.rs` puts each where it was released.

#![allow(missing_docs, reason = "not in the documentation")]

pub mod nominal {
    pub use crate::automata::nominal::{NominalAutomaton as Automaton, *};
}

pub mod parity {
    pub use crate::automata::parity::{ParityAutomaton as Automaton, *};
}

pub mod weighted {
    pub use crate::automata::weighted::*;
}

pub mod workbench {
    pub use crate::automata::{
        Bisimulation, ForestAutomaton, Paths, RankedAutomaton, Rule,
        StringAutomaton as WordAutomaton, Symbol,
    };
    pub use crate::language::description::Description;
}
