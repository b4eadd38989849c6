//! Implicit automata of any type, nested to any depth.

use super::table::Side;
use super::{Connective, Implicit, Machine, Product, SORTS, Shape, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::work::Work;

/// An implicit automaton, perhaps negated, that remembers its answers.
pub(crate) struct Lazy<'m> {
    inner: Box<dyn Implicit + Send + 'm>,
    negated: bool,
    /// Those of `inner`. Without them, nested subsets take exponential time to judge.
    verdicts: IdVec<State, Option<bool>>,
    roots: [IdVec<State, Option<Ref>>; SORTS],
    /// Kept only if working a cell out costs more than looking it up.
    cells: Option<FlatMap<2, State, State>>,
}

impl<'m> Lazy<'m> {
    pub fn new(inner: impl Implicit + Send + 'm) -> Lazy<'m> {
        let cells = inner.explicit().is_none().then(FlatMap::default);
        Lazy {
            inner: Box::new(inner),
            negated: false,
            verdicts: IdVec::default(),
            roots: Default::default(),
            cells,
        }
    }

    #[must_use]
    pub fn negated_if(mut self, negate: bool) -> Lazy<'m> {
        self.negated ^= negate;
        self
    }

    /// The product of all of `parts`, or `None` if there are none.
    pub fn join(parts: Vec<Lazy<'m>>, connective: Connective) -> Option<Lazy<'m>> {
        parts
            .into_iter()
            .reduce(|a, b| Lazy { cells: None, ..Lazy::new(Product::new(b, a, connective)) })
    }
}

impl Implicit for Lazy<'_> {
    fn shape(&self) -> Shape {
        self.inner.shape()
    }

    fn count(&self, sort: Sort) -> usize {
        self.inner.count(sort)
    }

    fn start(&mut self, sort: Sort, meter: &mut Meter) -> Result<State, Limit> {
        self.inner.start(sort, meter)
    }

    fn accepts(&mut self, state: State, meter: &mut Meter) -> Result<bool, Limit> {
        let verdict = match self.verdicts.grown_to(state, None) {
            Some(known) => *known,
            unknown => *unknown.insert(self.inner.accepts(state, meter)?),
        };
        Ok(verdict != self.negated)
    }

    fn read(&mut self, target: Sort, state: State, meter: &mut Meter) -> Result<Ref, Limit> {
        match self.roots[target].grown_to(state, None) {
            Some(known) => Ok(*known),
            unknown => Ok(*unknown.insert(self.inner.read(target, state, meter)?)),
        }
    }

    fn nodes(&self, target: Sort) -> &Nodes {
        self.inner.nodes(target)
    }

    fn combine(&mut self, left: State, right: State, meter: &mut Meter) -> Result<State, Limit> {
        meter.spend(Work::CELL * 3)?;
        let Some(cells) = &mut self.cells else { return self.inner.combine(left, right, meter) };
        match cells.get([left, right]) {
            Some(known) => Ok(known),
            None => {
                cells.get_or([left, right], self.inner.combine(left, right, meter)?, meter.budget())
            }
        }
    }

    fn partners(&mut self, side: Side, state: State, partners: &mut Vec<State>) -> bool {
        !self.negated && self.inner.partners(side, state, partners)
    }

    fn dead(&self, sort: Sort) -> State {
        if self.negated { self.inner.top(sort) } else { self.inner.dead(sort) }
    }

    fn top(&self, sort: Sort) -> State {
        if self.negated { self.inner.dead(sort) } else { self.inner.top(sort) }
    }

    fn explicit(&self) -> Option<&Machine> {
        self.inner.explicit().filter(|_| !self.negated)
    }
}
