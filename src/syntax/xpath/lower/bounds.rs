//! Truth values with a doubt, and the sets and relations that are made of them.
//!
//! Most unknowns are set variables, which lose nothing. But one that depends on two nodes is beyond
//! monadic logic. So each truth value is two formulas: one that is enough for it, and one that it
//! needs. They are the same formula unless such an unknown is inside.

use std::array;

use crate::logic::{Formula, Store, Var};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bounds {
    pub sure: Formula,
    pub possible: Formula,
}

/// The document node is not in the forest, so no variable can stand for it. Everything about a node
/// is therefore said twice, at these indices: of the document node, and of a variable.
pub(crate) const DOCUMENT: usize = 0;
pub(crate) const OTHER: usize = 1;

/// A set of nodes. Its variable is `to`.
pub(crate) type Set = [Bounds; 2];

/// For a context node, whose variable is `from`, a set of nodes.
pub(super) type Relation = [Set; 2];

impl From<Formula> for Bounds {
    fn from(formula: Formula) -> Bounds {
        Bounds { sure: formula.clone(), possible: formula }
    }
}

impl From<bool> for Bounds {
    fn from(value: bool) -> Bounds {
        Formula::constant(value).into()
    }
}

impl std::ops::Not for Bounds {
    type Output = Bounds;

    fn not(self) -> Bounds {
        Bounds { sure: !self.possible, possible: !self.sure }
    }
}

impl Bounds {
    /// A truth value of which nothing is known.
    pub(super) fn open() -> Bounds {
        Bounds { sure: Formula::constant(false), possible: Formula::constant(true) }
    }

    pub fn is_exact(&self) -> bool {
        self.sure == self.possible
    }

    /// Applies an operation that gives more where it is given more.
    pub(super) fn map(&self, mut operation: impl FnMut(Formula) -> Formula) -> Bounds {
        let sure = operation(self.sure.clone());
        let possible =
            if self.is_exact() { sure.clone() } else { operation(self.possible.clone()) };
        Bounds { sure, possible }
    }

    /// The same of another variable, which must not occur in it.
    pub(super) fn renamed(&self, old: Var, new: Var) -> Bounds {
        self.map(|formula| renamed(&formula, old, new))
    }

    pub(super) fn mentions(&self, var: Var) -> bool {
        self.sure.args.contains(&var) || self.possible.args.contains(&var)
    }

    pub fn all(store: &mut Store, parts: impl IntoIterator<Item = Bounds>) -> Bounds {
        let (sure, possible): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.sure, part.possible)).unzip();
        Bounds { sure: store.and(sure), possible: store.and(possible) }
    }

    pub fn any(store: &mut Store, parts: impl IntoIterator<Item = Bounds>) -> Bounds {
        !Bounds::all(store, parts.into_iter().map(|part| !part))
    }
}

pub(super) fn renamed(formula: &Formula, old: Var, new: Var) -> Formula {
    formula.rename(|var| if var == old { new } else { var })
}

/// The relation with these truth values for a context node and a selected node.
pub(super) fn relation(mut cell: impl FnMut(usize, usize) -> Bounds) -> Relation {
    array::from_fn(|from| array::from_fn(|to| cell(from, to)))
}

/// The relation that selects `set` from every context.
pub(super) fn from_anywhere(set: Set) -> Relation {
    [set.clone(), set]
}

pub(super) fn complement(relation: Relation) -> Relation {
    relation.map(|set| set.map(|cell| !cell))
}

pub(super) fn intersection(store: &mut Store, parts: &[Relation]) -> Relation {
    relation(|from, to| Bounds::all(store, parts.iter().map(|part| part[from][to].clone())))
}

pub(super) fn union(store: &mut Store, parts: &[Relation]) -> Relation {
    relation(|from, to| Bounds::any(store, parts.iter().map(|part| part[from][to].clone())))
}
