//! The atoms of the core logic. In their descriptions `x`, `y`, `X` and `b` are the arguments.

use std::sync::Arc;

use crate::automata::forest::Alphabet;
use crate::automata::symbolic::Machine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    // In every shape.
    /// `x` is in `X`.
    In,
    /// `x` is `y`.
    Equal,
    /// At every node, the memberships in one to three sets are related in this way.
    Everywhere(Pointwise),
    /// The track of `x` is well formed. Other atoms take that for granted, so this one matters only
    /// for the free variables of a whole problem.
    Single,
    /// The automaton with this index in the store accepts the arguments.
    Stored(u32),

    // In words and trees.
    /// `b` is true.
    Bool,

    // In forests and trees.
    /// `x` has no parent.
    Root,
    /// `x` is a proper descendant of `y`.
    Descendant,

    // In forests.
    /// `x` has the label with this index in the store.
    Label(u32),
    /// `x` is a child of `y`.
    Child,
    /// `y` is the next sibling of `x`.
    Next,
    /// `y` is a later sibling of `x`.
    Later,
    /// `x` comes before `y` in preorder.
    Before,
    Leaf,
    First,
    Last,
    /// The forest has a node.
    NonEmpty,
    /// `X` has at least this many elements.
    SizeAtLeast(u64),
    SizeModulo {
        modulus: u64,
        remainder: u64,
    },

    // In words.
    /// `x < y`.
    Less,
    /// `x` is this number.
    Position(u64),
    /// `y` is `x` plus this number, which is not 0.
    Plus(u64),

    // In trees.
    /// `y` is `x.1` if true, and `x.0` if false.
    Successor(bool),
}

/// A truth table: bit `i` is the value where the `k`-th set holds the node if bit `k` of `i` is 1.
///
/// In words and trees bit 0 must be set, since almost every position is in none of the sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pointwise(u8);

impl Pointwise {
    pub const ALWAYS: Pointwise = Pointwise(u8::MAX);
    pub const NEVER: Pointwise = Pointwise(0);
    /// `X` is empty.
    pub const EMPTY: Pointwise = Pointwise(0b0101_0101);
    /// `X` is a subset of `Y`.
    pub const SUBSET: Pointwise = Pointwise(0b1101_1101);
    /// `X` is `Y`.
    pub const EQUAL: Pointwise = Pointwise(0b1001_1001);

    pub fn new(relation: impl Fn([bool; 3]) -> bool) -> Pointwise {
        let row = |i: u8| u8::from(relation([i & 1 != 0, i & 2 != 0, i & 4 != 0])) << i;
        Pointwise((0..8).map(row).sum())
    }

    pub fn holds(self, members: [bool; 3]) -> bool {
        self.0 >> (0..3).map(|k| u8::from(members[k]) << k).sum::<u8>() & 1 == 1
    }

    /// Whether adding a node to the `k`-th set can turn the relation from `!to` into `to`.
    pub(super) fn can_turn(self, k: usize, to: bool) -> bool {
        let value = |i: usize| self.0 >> i & 1 == 1;
        (0..8).any(|i| value(i & !(1 << k)) != to && value(i | 1 << k) == to)
    }
}

/// A minimal automaton used as an atom. Its tracks are the label's bits, then the arguments.
///
/// It must give the right answer where each node variable marks exactly one node. A word automaton
/// must look only at the first 1 of a node variable's track.
#[derive(Clone, Debug)]
pub(crate) struct Stored {
    pub machine: Arc<Machine>,
    /// For a forest automaton.
    pub alphabet: Option<Alphabet>,
}
