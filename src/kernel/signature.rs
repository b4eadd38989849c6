//! What a language speaks of: a kind of structure, and free variables.

/// The kind of structure that a language is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// Finite sequences of ordered, unranked, labelled trees.
    Forest,
    /// The natural numbers, with finite sets: WS1S.
    Word,
    /// The infinite binary tree, with finite sets: WS2S.
    Tree,
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// One node or position: a first-order variable.
    Node,
    /// A finite set of nodes or positions: a second-order variable.
    Set,
    /// A truth value: MONA's `var0`.
    Bool,
}

/// A free variable of a language.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub(crate) name: String,
    pub(crate) kind: Kind,
}

impl Variable {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it stands for.
    pub fn kind(&self) -> Kind {
        self.kind
    }
}
