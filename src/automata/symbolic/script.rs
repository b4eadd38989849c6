//! Small automata written as ordinary functions.

use std::hash::Hash;

use super::{Implicit, Machine, READER, SORTS, Shape, Sort, explore};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Node, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{State, Track};
use crate::kernel::numbering::IdNumbering;

/// An automaton whose states are values of `S`, over tracks `0..tracks`.
///
/// Every letter is tried, so there should be few tracks. Bit `t` of a letter is track `t`.
pub(crate) struct Script<'f, S> {
    pub shape: Shape,
    pub tracks: u32,
    pub start: S,
    /// From the target sort, a state of sort 0 and a letter.
    pub read: &'f dyn Fn(Sort, S, u32) -> S,
    /// Not used for words.
    pub combine: &'f dyn Fn(S, S) -> S,
    pub accepts: &'f dyn Fn(S) -> bool,
}

impl<S: Copy + Eq + Hash> Script<'_, S> {
    /// The minimal automaton.
    pub fn build(self, meter: &mut Meter) -> Result<Machine, Limit> {
        let (states, nodes) = Default::default();
        explore(Running { script: self, states, nodes }, meter)?.minimize(meter)
    }
}

struct Running<'f, S> {
    script: Script<'f, S>,
    states: [IdNumbering<State, S>; SORTS],
    nodes: [Nodes; SORTS],
}

impl<S: Copy + Eq + Hash> Running<'_, S> {
    fn state(&mut self, sort: Sort, value: S) -> State {
        self.states[sort].number(value)
    }

    fn diagram(&mut self, target: Sort, from: S, track: u32, letter: u32) -> Result<Ref, Limit> {
        if track == self.script.tracks {
            return Ok(Ref::leaf(self.state(target, (self.script.read)(target, from, letter))));
        }
        let low = self.diagram(target, from, track + 1, letter)?;
        let high = self.diagram(target, from, track + 1, letter | 1 << track)?;
        Node { track: Track::from_raw(track), low, high }.push_to(&mut self.nodes[target])
    }
}

impl<S: Copy + Eq + Hash> Implicit for Running<'_, S> {
    fn shape(&self) -> Shape {
        self.script.shape
    }

    fn count(&self, sort: Sort) -> usize {
        self.states[sort].values.len()
    }

    fn start(&mut self, sort: Sort, _: &mut Meter) -> Result<State, Limit> {
        Ok(self.state(sort, self.script.start))
    }

    fn accepts(&mut self, state: State, _: &mut Meter) -> Result<bool, Limit> {
        Ok((self.script.accepts)(self.states[self.shape().judged()].values[state.index()]))
    }

    fn read(&mut self, target: Sort, state: State, _: &mut Meter) -> Result<Ref, Limit> {
        self.diagram(target, self.states[READER].values[state.index()], 0, 0)
    }

    fn nodes(&self, target: Sort) -> &Nodes {
        &self.nodes[target]
    }

    fn combine(&mut self, left: State, right: State, _: &mut Meter) -> Result<State, Limit> {
        let (rows, columns) = self.shape().table().unwrap_or_default();
        let (left, right) =
            (self.states[rows].values[left.index()], self.states[columns].values[right.index()]);
        Ok(self.state(READER, (self.script.combine)(left, right)))
    }

    fn dead(&self, _: Sort) -> State {
        State::NONE
    }

    fn top(&self, _: Sort) -> State {
        State::NONE
    }
}
