//! The conditions under which a MONA formula has a value.

use crate::logic::Formula;
use crate::syntax::mona::tree::Symbol;

/// A condition for a formula to be defined.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guard {
    /// An atom mentions this variable, so its restriction must hold. That is spelled out once,
    /// where the variable is bound.
    Uses(Symbol),
    Holds(Formula),
}

impl Guard {
    pub fn condition(self) -> Option<Formula> {
        if let Guard::Holds(condition) = self { Some(condition) } else { None }
    }
}
