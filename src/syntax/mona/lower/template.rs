//! What is kept of a lowered body, so that its calls can share it.

use super::guard::Guard;
use crate::logic::{Formula, Var};

/// What a parameter stands for, as far as that changes its body's lowering.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Passing {
    /// A variable of the program. A predicate's parameter then has the default restriction.
    Variable,
    /// The set of all positions of a word.
    AllPositions,
    /// The value of a compound argument of a predicate, or a variable within its own `where`. No
    /// default restriction covers it.
    Temporary,
    /// A compound argument of a macro. It is still compound when it is passed on.
    Text,
}

/// A lowered body.
pub(super) struct Template {
    pub parameters: Vec<Var>,
    /// By parameter, whether an atom mentions it.
    pub used: Vec<bool>,
    pub formula: Formula,
    pub guards: Vec<Guard>,
}
