//! Deterministic bottom-up automata whose letters are never enumerated.
//!
//! Words, binary trees and forests share one representation, so that each operation is written
//! once. States come in *sorts*. A state of sort 0 *reads* a letter through a decision diagram,
//! and a letter-free table *combines* two states into one of sort 0:
//!
//! | Shape  | Sorts                            | Diagrams            | Table     | Accepts by |
//! | ------ | -------------------------------- | ------------------- | --------- | ---------- |
//! | word   | 0 prefix                         | 0 → 0               | none      | 0          |
//! | forest | 0 horizontal, 1 vertical         | 0 → 1 (λ)           | 0 × 1 (γ) | 0          |
//! | tree   | 0 pair, 1 left, 2 right, 3 root  | 0 → 1, 0 → 2, 0 → 3 | 1 × 2     | 3          |
//!
//! A subtree of a binary tree has a state for each role that it can play. What matters about a
//! left child is often unrelated to what matters about a right one, and one sort for both would
//! hold their product.
//!
//! A word starts with one extra letter, on which only Boolean variables are read. In a tree they
//! are read at the root. Word and tree automata do not care about padding with all-zero letters.

mod derivation;
mod explore;
mod fill;
mod guided;
mod holders;
mod implicit;
mod inclusion;
mod lazy;
mod minimize;
mod padding;
mod product;
mod project;
mod prune;
mod quotient;
mod retrack;
mod script;
mod shortest;
mod simulation;
mod states;
mod table;
#[cfg(test)]
mod tests;
mod trim;

use std::sync::Arc;

pub(crate) use self::derivation::{Derivation, Letter};
pub(crate) use self::explore::{Explorer, explore};
pub(crate) use self::guided::shortest_word;
pub(crate) use self::implicit::Implicit;
pub(crate) use self::lazy::Lazy;
pub(crate) use self::product::{Connective, Product};
pub(crate) use self::project::Subsets;
pub(crate) use self::script::Script;
pub(crate) use self::shortest::shortest;
pub(crate) use self::table::{Cell, Side, Table};
use crate::kernel::diagram::{Nodes, Ref};
use crate::kernel::ids::{IdVec, State, Track};
use crate::kernel::signature::Shape;
use crate::kernel::work::Work;

pub(crate) type Sort = usize;

/// By state, what it is called in another automaton.
pub(crate) type Names = IdVec<State, State>;

/// The most sorts that a shape has.
pub(crate) const SORTS: usize = 4;

/// The sort that reads letters.
pub(crate) const READER: Sort = 0;
/// In a forest automaton, the states of forests. They read the letter of their parent.
pub(crate) const HORIZONTAL: Sort = 0;
/// In a forest automaton, the states of trees.
pub(crate) const VERTICAL: Sort = 1;
/// In a tree automaton, the states of left children.
pub(crate) const LEFT: Sort = 1;
/// In a tree automaton, the states of right children.
pub(crate) const RIGHT: Sort = 2;
/// In a tree automaton, the states of whole trees.
pub(crate) const ROOT: Sort = 3;

impl Shape {
    #[inline]
    pub(crate) fn sorts(self) -> std::ops::Range<Sort> {
        match self {
            Shape::Word => 0..1,
            Shape::Forest => 0..2,
            Shape::Tree => 0..4,
        }
    }

    /// The sorts that reading a letter leads to.
    #[inline]
    pub(crate) fn targets(self) -> std::ops::Range<Sort> {
        usize::from(self != Shape::Word)..self.sorts().end
    }

    /// The sorts that have a state for the empty structure.
    #[inline]
    pub(crate) fn starts(self) -> std::ops::Range<Sort> {
        if self == Shape::Tree { LEFT..ROOT } else { 0..1 }
    }

    /// The sorts of the table's rows and columns.
    #[inline]
    pub(crate) fn table(self) -> Option<(Sort, Sort)> {
        match self {
            Shape::Word => None,
            Shape::Forest => Some((HORIZONTAL, VERTICAL)),
            Shape::Tree => Some((LEFT, RIGHT)),
        }
    }

    /// The sort whose states accept or reject.
    #[inline]
    pub(crate) fn judged(self) -> Sort {
        if self == Shape::Tree { ROOT } else { READER }
    }
}

/// One diagram for each state of sort 0, over shared nodes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Diagrams {
    pub nodes: Nodes,
    pub roots: IdVec<State, Ref>,
}

impl Diagrams {
    /// Each parent with each of its children. A state, as a leaf, is the parent of its root.
    pub fn edges(&self) -> impl Iterator<Item = (Ref, Ref)> {
        let inner = self
            .nodes
            .entries()
            .flat_map(|(id, node)| [(Ref::node(id), node.low), (Ref::node(id), node.high)]);
        inner.chain(self.roots.entries().map(|(state, &root)| (Ref::leaf(state), root)))
    }
}

/// A complete deterministic automaton. Arrays are indexed by sort.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Machine {
    pub shape: Shape,
    pub sizes: [usize; SORTS],
    pub start: [State; SORTS],
    pub accepting: IdVec<State, bool>,
    /// By the sort of their leaves.
    pub diagrams: [Diagrams; SORTS],
    /// It holds no tracks, so renamed and negated copies share it.
    pub table: Arc<Table>,
    /// The state that rejects in every context, where there is one and it is known.
    pub dead: [State; SORTS],
    /// The state that accepts in every context, likewise.
    pub top: [State; SORTS],
}

impl Machine {
    /// An automaton with no states yet, to be filled in.
    pub fn blank(shape: Shape) -> Machine {
        Machine {
            shape,
            sizes: [0; SORTS],
            start: [State::NONE; SORTS],
            accepting: IdVec::default(),
            diagrams: Default::default(),
            table: Arc::default(),
            dead: [State::NONE; SORTS],
            top: [State::NONE; SORTS],
        }
    }

    /// The automaton that accepts everything, or nothing.
    pub fn constant(shape: Shape, value: bool) -> Machine {
        let mut machine = Machine::blank(shape);
        machine.accepting.push(value);
        machine.table =
            Arc::new(Table::full(1, shape.table().map(|_| State::FIRST).into_iter().collect()));
        shape.starts().for_each(|sort| machine.start[sort] = State::FIRST);
        shape
            .targets()
            .for_each(|sort| _ = machine.diagrams[sort].roots.push(Ref::leaf(State::FIRST)));
        shape.sorts().for_each(|sort| machine.sizes[sort] = 1);
        machine.find_sinks();
        machine
    }

    /// The value of a minimal automaton that accepts everything or nothing.
    pub fn as_constant(&self) -> Option<bool> {
        if let [value] = *self.accepting { Some(value) } else { None }
    }

    #[must_use]
    pub fn negated(mut self) -> Machine {
        self.accepting.iter_mut().for_each(|accepts| *accepts = !*accepts);
        std::mem::swap(&mut self.dead, &mut self.top);
        self
    }

    pub fn state_count(&self) -> usize {
        self.sizes.iter().sum()
    }

    pub fn node_count(&self) -> usize {
        self.diagrams.iter().map(|diagrams| diagrams.nodes.len()).sum()
    }

    /// About what one pass over the automaton costs.
    pub fn weight(&self) -> Work {
        Work::ENTRY * (self.node_count() + self.state_count()) + Work::CELL * self.table.stored()
    }

    /// The tracks that matter, in order.
    pub fn support(&self) -> Vec<Track> {
        let mut seen = crate::kernel::subsets::ScratchSet::default();
        for node in self.diagrams.iter().flat_map(|diagrams| &diagrams.nodes) {
            seen.insert(node.track);
        }
        let mut tracks = seen.members().to_vec();
        tracks.sort_unstable();
        tracks
    }

    /// Sets `dead` and `top`. In a minimal automaton they are the states that nothing leaves.
    fn find_sinks(&mut self) {
        let shape = self.shape;
        (self.dead, self.top) = ([State::NONE; SORTS], [State::NONE; SORTS]);
        for state in State::range(self.sizes[READER]) {
            let root = |sort: Sort| self.diagrams[sort].roots[state];
            if !shape.targets().all(|sort| root(sort).is_leaf()) {
                continue;
            }
            let mut sink = [State::NONE; SORTS];
            shape.targets().for_each(|sort| sink[sort] = root(sort).state());
            let absorbs = match shape.table() {
                None => sink[READER] == state,
                Some((rows, columns)) => {
                    sink[READER] = state;
                    let lines = [(Side::Left, sink[rows]), (Side::Right, sink[columns])];
                    lines.iter().all(|&(side, own)| {
                        self.table.line_without(side, own, state).next().is_none()
                    })
                }
            };
            if absorbs && self.accepting[sink[shape.judged()]] {
                self.top = sink;
            } else if absorbs {
                self.dead = sink;
            }
        }
        if let Some(table) = Arc::get_mut(&mut self.table) {
            let sinks = [self.dead[READER], self.top[READER]];
            sinks
                .into_iter()
                .filter(|&sink| sink != State::NONE)
                .for_each(|sink| table.compact(sink));
        }
        if shape == Shape::Tree {
            for (state, &accepts) in self.accepting.entries() {
                *if accepts { &mut self.top[ROOT] } else { &mut self.dead[ROOT] } = state;
            }
        }
    }
}
