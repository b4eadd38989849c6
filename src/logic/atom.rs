//! The atoms of the core logic. In their descriptions `x`, `y`, `X` and `b` are the arguments.

use std::sync::Arc;

use super::{Body, Formula, Store, Term, Var, Vars};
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

impl Store {
    pub fn atom(&mut self, atom: Atom, args: &[Var]) -> Formula {
        use Atom::*;
        match (atom, args) {
            (Equal, [x, y]) if x == y => Formula::constant(true),
            (
                Descendant | Child | Next | Later | Before | Less | Plus(_) | Successor(_),
                [x, y],
            ) if x == y => Formula::constant(false),
            (Equal, &[x, y]) => self.intern(Body::Atom(atom, [x.min(y), x.max(y)][..].into())),
            (SizeAtLeast(0), _) => Formula::constant(true),
            (Everywhere(relation), _) => self
                .pointwise(relation, &args.iter().map(|&set| Term::Var(set)).collect::<Vec<_>>()),
            _ => self.intern(Body::Atom(atom, args.into())),
        }
    }

    /// `relation` on sets that may repeat, or be empty or full.
    pub(super) fn pointwise(&mut self, relation: Pointwise, terms: &[Term]) -> Formula {
        let on = |sets: &[Var]| {
            Pointwise::new(|members| {
                relation.holds(std::array::from_fn(|k| match terms.get(k) {
                    Some(Term::Var(set)) => {
                        sets.iter().position(|s| s == set).is_some_and(|at| members[at])
                    }
                    Some(&Term::Constant(full)) => full,
                    None => false,
                }))
            })
        };
        let mut sets = Vars::new();
        for term in terms {
            match term {
                Term::Var(set) if !sets.contains(set) => sets.push(*set),
                _ => {}
            }
        }
        let (whole, mut k) = (on(&sets), 0..);
        sets.retain(|_| {
            k.next().is_some_and(|k| whole.can_turn(k, true) || whole.can_turn(k, false))
        });
        match on(&sets) {
            Pointwise(u8::MAX) => Formula::constant(true),
            Pointwise(0) => !self.atom(Atom::NonEmpty, &[]),
            relation => self.intern(Body::Atom(Atom::Everywhere(relation), sets)),
        }
    }

    /// "`x` has the label `name`".
    pub fn label(&mut self, name: &str, x: Var) -> Formula {
        let (index, _) = self.labels.intern(name.as_bytes());
        self.atom(Atom::Label(index), &[x])
    }

    /// "`automaton` accepts `args`".
    pub fn stored(&mut self, automaton: Stored, args: &[Var]) -> Formula {
        let index = self.automata.push(automaton);
        self.atom(Atom::Stored(index), args)
    }
}
