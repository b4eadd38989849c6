//! Released paths and names that the library no longer uses. Each keeps compiling.

/// Users' own automata: forest automata with named states, and automata on ranked trees.
pub mod workbench {
    pub use crate::automata::explicit::{Bisimulation, Rule};
    pub use crate::automata::forest::named::{ForestAutomaton, Paths};
    pub use crate::automata::ranked::{RankedAutomaton, Symbol};
    pub use crate::automata::word::labelled::WordAutomaton;
    pub use crate::language::description::Description;
}
