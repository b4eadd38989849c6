//! The nodes that satisfy a formula with one node variable, in two passes.
//!
//! The first runs the automaton upward with no node marked. The second goes down and from right to
//! left, and finds each node's *context*: the set of horizontal states from which the rest of the
//! unmarked document leads to acceptance. A node is selected if marking it gives one of them. The
//! contexts are the states of a top-down automaton, of which only the part that is used is built,
//! as in Koch, "Efficient processing of expressive node-selecting queries on XML data" (2003).

use fixedbitset::FixedBitSet;

use crate::automata::forest::Automaton;
use crate::documents::labels::Evaluator;
use crate::documents::letters::NodeId;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{Horizontal, Id, IdVec, LabelId, id_type};
use crate::kernel::interner::IdInterner;
use crate::kernel::work::{Space, Work};

id_type! {
/// A set of horizontal states.
struct Context;
}

/// A node, with the states of its earlier siblings and of its children.
struct Visit {
    node: NodeId,
    /// How many ancestors it has.
    depth: u32,
    label: LabelId,
    left: Horizontal,
    children: Horizontal,
}

pub(super) struct Upward<'a> {
    automaton: &'a Automaton,
    state: Horizontal,
    open: Vec<Visit>,
    /// In postorder.
    closed: Vec<Visit>,
}

impl Evaluator for Upward<'_> {
    #[inline]
    fn open(&mut self, label: usize) -> Result<(), Limit> {
        let (node, left) =
            (NodeId::new(self.open.len() + self.closed.len()), std::mem::take(&mut self.state));
        self.open.push(Visit {
            node,
            depth: u32::new(self.open.len()),
            label: LabelId::new(label),
            left,
            children: Automaton::START,
        });
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Result<(), Limit> {
        if let Some(visit) = self.open.pop() {
            let visit = Visit { children: self.state, ..visit };
            let tree = self.automaton.output(visit.children, visit.label, |_| false);
            self.state = self.automaton.step(visit.left, tree);
            self.closed.push(visit);
        }
        Ok(())
    }
}

/// What the second pass does at a node.
#[derive(Clone, Copy)]
struct Move {
    selects: bool,
    /// The contexts of its earlier siblings and of its children.
    left: Context,
    children: Context,
}

/// The top-down automaton, as far as it has been needed.
struct Downward<'a> {
    automaton: &'a Automaton,
    /// Sets of horizontal states, as bits.
    contexts: IdInterner<Context, u64>,
    /// By a context and a visit, an index into `moves`.
    known: FlatMap<4>,
    moves: IdVec<u32, Move>,
    meter: Meter,
}

impl Downward<'_> {
    /// The context with the states that pass a test.
    fn context(&mut self, test: impl Fn(&Self, Horizontal) -> bool) -> Context {
        let states = self.automaton.horizontal_state_count();
        let mut words = vec![0; states.div_ceil(64)];
        for state in (0..states).filter(|&state| test(self, Horizontal::new(state))) {
            words[state / 64] |= 1 << (state % 64);
        }
        self.contexts.intern(&words).0
    }

    #[inline]
    fn read(&mut self, context: Context, visit: &Visit) -> Result<Move, Limit> {
        let key = [context.raw(), visit.label.raw(), visit.left.raw(), visit.children.raw()];
        if let Some(known) = self.known.get(key) {
            return Ok(self.moves[known]);
        }
        let automaton = self.automaton;
        self.meter.spend(Work::LOOKUP * automaton.horizontal_state_count())?;
        let accepts = |this: &Self, left, children, marked| {
            let state = automaton.step(left, automaton.output(children, visit.label, |_| marked));
            this.contexts.get(context)[state.index() / 64] >> (state.index() % 64) & 1 == 1
        };
        let found = Move {
            selects: accepts(self, visit.left, visit.children, true),
            left: self.context(|this, left| accepts(this, left, visit.children, false)),
            children: self.context(|this, children| accepts(this, visit.left, children, false)),
        };
        self.known.get_or(key, self.moves.next_id(), self.meter.budget())?;
        self.moves.push(found);
        Ok(found)
    }
}

/// `replay` shows a document of so many nodes.
pub(super) fn select(
    automaton: &Automaton,
    nodes: usize,
    replay: impl FnOnce(&mut Upward) -> Result<(), Limit>,
    budget: &Budget,
) -> Result<FixedBitSet, Limit> {
    budget.reserve(Space::of::<Visit>() * nodes)?;
    let mut upward = Upward {
        automaton,
        state: Automaton::START,
        open: Vec::new(),
        closed: Vec::with_capacity(nodes),
    };
    replay(&mut upward)?;

    let (contexts, known, meter) = (IdInterner::default(), FlatMap::default(), budget.meter());
    let mut downward = Downward { automaton, contexts, known, moves: IdVec::default(), meter };
    let accepting = downward.context(|_, state| automaton.is_accepting(state));
    // For each depth on the way down, the context of those siblings that are still to come.
    let mut way = vec![accepting];
    let mut selected = FixedBitSet::with_capacity(nodes);
    for visit in upward.closed.iter().rev() {
        downward.meter.spend(Work::EDGE)?;
        let depth = visit.depth.index();
        let Move { selects, left, children } = downward.read(way[depth], visit)?;
        selected.set(visit.node.index(), selects);
        way.truncate(depth);
        way.extend([left, children]);
    }
    Ok(selected)
}
