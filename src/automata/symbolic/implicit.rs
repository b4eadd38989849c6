//! Automata that are computed on demand.

use std::ops::Deref;

use super::{Machine, READER, Shape, Side, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, Node, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::State;

/// A deterministic automaton that works out a transition when it is asked for it.
///
/// States of each sort are numbered from 0 as they turn up. A call that fails leaves the
/// automaton consistent, so work that ran into a meter's cap can go on under a higher one.
pub(crate) trait Implicit {
    fn shape(&self) -> Shape;

    /// How many states of this sort have turned up.
    fn count(&self, sort: Sort) -> usize;

    /// The state of the empty structure.
    fn start(&mut self, sort: Sort, meter: &mut Meter) -> Result<State, Limit>;

    fn accepts(&mut self, state: State, meter: &mut Meter) -> Result<bool, Limit>;

    /// The diagram from a state of sort 0 to states of sort `target`.
    fn read(&mut self, target: Sort, state: State, meter: &mut Meter) -> Result<Ref, Limit>;

    /// The nodes of the diagrams returned so far.
    fn nodes(&self, target: Sort) -> &Nodes;

    fn combine(&mut self, left: State, right: State, meter: &mut Meter) -> Result<State, Limit>;

    /// A state known to reject in every context, or `State::NONE`.
    fn dead(&self, sort: Sort) -> State;

    /// A state known to accept in every context, or `State::NONE`.
    fn top(&self, sort: Sort) -> State;

    /// Appends, each once, states of the other side among which are all known ones that `state`
    /// combines with to a state that is not dead. Says false if it cannot tell them from the rest.
    fn partners(&mut self, _: Side, _state: State, _: &mut Vec<State>) -> bool {
        false
    }

    /// Lengthens `row`, the table's row for `left`, to `width` columns.
    fn extend_row(
        &mut self,
        left: State,
        row: &mut Vec<State>,
        width: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        for right in row.len()..width {
            row.push(self.combine(left, State::new(right), meter)?);
        }
        Ok(())
    }

    /// Gives up the nodes, once nothing more will be asked.
    fn take_nodes(&mut self, target: Sort) -> Nodes {
        self.nodes(target).clone()
    }

    /// The automaton, if it is explicit already.
    fn explicit(&self) -> Option<&Machine> {
        None
    }

    #[inline]
    fn node(&self, target: Sort, diagram: Ref) -> Node {
        diagram::top(self.nodes(target), diagram)
    }
}

impl<M: Deref<Target = Machine>> Implicit for M {
    #[inline]
    fn shape(&self) -> Shape {
        self.shape
    }

    #[inline]
    fn count(&self, sort: Sort) -> usize {
        self.sizes[sort]
    }

    fn start(&mut self, sort: Sort, _: &mut Meter) -> Result<State, Limit> {
        Ok(self.start[sort])
    }

    #[inline]
    fn accepts(&mut self, state: State, _: &mut Meter) -> Result<bool, Limit> {
        Ok(self.accepting[state])
    }

    #[inline]
    fn read(&mut self, target: Sort, state: State, _: &mut Meter) -> Result<Ref, Limit> {
        Ok(self.diagrams[target].roots[state])
    }

    #[inline]
    fn nodes(&self, target: Sort) -> &Nodes {
        &self.diagrams[target].nodes
    }

    #[inline]
    fn combine(&mut self, left: State, right: State, _: &mut Meter) -> Result<State, Limit> {
        Ok(self.table.cell(left, right))
    }

    #[inline]
    fn dead(&self, sort: Sort) -> State {
        self.dead[sort]
    }

    #[inline]
    fn top(&self, sort: Sort) -> State {
        self.top[sort]
    }

    fn partners(&mut self, side: Side, state: State, partners: &mut Vec<State>) -> bool {
        let listed = self.table.blank() == Some(self.dead[READER]);
        if listed {
            partners.extend(self.table.line(side, state).iter().map(|entry| entry.0));
        }
        listed
    }

    fn explicit(&self) -> Option<&Machine> {
        Some(self)
    }
}
