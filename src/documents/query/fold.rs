//! Running an automaton on all markings of a document at once, in one streaming pass.
//!
//! For each open node, and each horizontal state that some marking of its children so far leads
//! to, the pass keeps one value that sums those markings up: their number, say, or the first of
//! them. The automaton is deterministic, so no marking is met twice. Dead states are dropped.

use std::ops::Range;

use num_bigint::BigUint;

use crate::documents::labels::Evaluator;
use crate::documents::letters::{Letters, VariableId};
use crate::documents::transitions::Transitions;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::Ref;
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{Horizontal, Id, IdVec, LabelId, Vertical, id_type};
use crate::kernel::work::Work;

id_type! {
/// A [`Class`] that has been met.
pub(in crate::documents) struct ClassId;
}

/// A way to sum up non-empty sets of markings.
pub(in crate::documents) trait Semiring {
    type Value;

    /// Whether values refer to classes, which must then be kept.
    const KEEPS_CLASSES: bool = false;

    /// The one marking of the empty forest.
    fn one(&mut self) -> Self::Value;

    /// The markings of `node` alone that are in this class.
    fn markings(&mut self, node: u64, id: ClassId, class: &Class) -> Self::Value;

    /// Takes in markings that `sum` does not have.
    fn add(&mut self, sum: &mut Self::Value, more: Self::Value);

    /// Each marking of some nodes with each marking of others.
    fn multiply(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;

    /// Pays for the work since the last call that was more than a few steps for each operation.
    fn settle(&mut self, _: &mut Meter) -> Result<(), Limit> {
        Ok(())
    }
}

/// The markings of one node that take one diagram to one vertical state.
pub(in crate::documents) struct Class {
    pub diagram: Ref,
    pub target: Vertical,
    pub count: BigUint,
    /// `count`, if it fits.
    pub small_count: Option<u64>,
    /// The variables of the marking of rank 0.
    pub first: Vec<VariableId>,
}

/// The classes that have been met.
pub(super) struct Classes {
    pub letters: Letters<Transitions>,
    pub all: IdVec<ClassId, Class>,
    /// By the children's state and the letter, an index into `ranges`, which are parts of `all`.
    index: FlatMap<2>,
    ranges: IdVec<u32, Range<usize>>,
}

impl Classes {
    #[inline(always)]
    fn of(
        &mut self,
        children: Horizontal,
        label: LabelId,
        meter: &mut Meter,
    ) -> Result<Range<usize>, Limit> {
        match self.index.get([children.raw(), label.raw()]) {
            Some(known) => Ok(self.ranges[known].clone()),
            None => self.discover(children, label, meter),
        }
    }

    #[cold]
    fn discover(
        &mut self,
        children: Horizontal,
        label: LabelId,
        meter: &mut Meter,
    ) -> Result<Range<usize>, Limit> {
        let diagram = self.letters.automaton.outputs(children, label)?;
        let start = self.all.len();
        for (target, count) in self.letters.outcomes(diagram, meter)? {
            let first = self.letters.marking(diagram, target, BigUint::ZERO);
            self.all.push(Class {
                diagram,
                target,
                small_count: u64::try_from(&count).ok(),
                count,
                first,
            });
        }
        u32::try_from(self.all.len()).map_err(|_| Limit::Size)?;
        let range = start..self.all.len();
        self.index.get_or([children.raw(), label.raw()], self.ranges.next_id(), meter.budget())?;
        self.ranges.push(range.clone());
        Ok(range)
    }
}

/// A sparse vector of values, by state, under construction.
struct Sums<I, V> {
    entries: Vec<(I, V)>,
    /// By state, its place in `entries` if it has one, and otherwise anything.
    places: IdVec<I, usize>,
}

impl<I: Id, V> Sums<I, V> {
    fn new() -> Self {
        Sums { entries: Vec::new(), places: IdVec::default() }
    }

    #[inline(always)]
    fn add(&mut self, semiring: &mut impl Semiring<Value = V>, state: I, value: V) {
        let place = self.places.grown_to(state, 0);
        match self.entries.get_mut(*place) {
            Some((known, sum)) if *known == state => semiring.add(sum, value),
            _ => {
                *place = self.entries.len();
                self.entries.push((state, value));
            }
        }
    }
}

pub(in crate::documents) struct Fold<S: Semiring> {
    pub(super) semiring: S,
    pub(super) classes: Classes,
    /// The vectors of the roots so far, and then of the children so far of each open node.
    stack: Vec<(Horizontal, S::Value)>,
    /// For each open node: its number, its letter, and where its children's vector starts.
    open: Vec<(u64, LabelId, usize)>,
    nodes: u64,
    trees: Sums<Vertical, S::Value>,
    forests: Sums<Horizontal, S::Value>,
    meter: Meter,
}

impl<S: Semiring> Fold<S> {
    pub fn new(automaton: Transitions, mut semiring: S, budget: &Budget) -> Self {
        Fold {
            stack: vec![(automaton.start(), semiring.one())],
            semiring,
            classes: Classes {
                letters: Letters::new(automaton),
                all: IdVec::default(),
                index: FlatMap::default(),
                ranges: IdVec::default(),
            },
            open: Vec::new(),
            nodes: 0,
            trees: Sums::new(),
            forests: Sums::new(),
            meter: budget.meter(),
        }
    }

    /// After the last node, the value of the accepted markings, if there are any.
    pub fn accepted(&mut self) -> Option<S::Value> {
        let automaton = &self.classes.letters.automaton;
        let accepted = self.stack.drain(..).filter(|entry| automaton.is_accepting(entry.0));
        accepted.map(|entry| entry.1).reduce(|mut sum, value| {
            self.semiring.add(&mut sum, value);
            sum
        })
    }

    /// Makes an automaton on demand forget all that the open nodes do not need.
    #[cold]
    fn renew(&mut self) -> Result<(), Limit> {
        let Classes { letters, all, index, ranges } = &mut self.classes;
        (*all, *index, *ranges) = Default::default();
        letters.forget();
        letters.automaton.renew(self.stack.iter_mut().map(|entry| &mut entry.0).collect())
    }
}

impl<S: Semiring> Evaluator for Fold<S> {
    #[inline]
    fn open(&mut self, label: usize) -> Result<(), Limit> {
        let automaton = &mut self.classes.letters.automaton;
        self.open.push((self.nodes, automaton.enter(label), self.stack.len()));
        self.stack.push((automaton.start(), self.semiring.one()));
        self.nodes += 1;
        Ok(())
    }

    fn close(&mut self) -> Result<(), Limit> {
        let Some((node, label, start)) = self.open.pop() else { return Ok(()) };
        let Fold { semiring, stack, trees, forests, meter, .. } = self;
        for (children, below) in &stack[start..] {
            let classes = self.classes.of(*children, label, meter)?;
            meter.spend(Work::EDGE * classes.len())?;
            for id in classes.map(ClassId::new) {
                let class = &self.classes.all[id];
                let own = semiring.markings(node, id, class);
                let value = semiring.multiply(&own, below);
                trees.add(semiring, class.target, value);
            }
        }
        let automaton = &mut self.classes.letters.automaton;
        let siblings = self.open.last().map_or(0, |parent| parent.2);
        for (left, before) in &stack[siblings..start] {
            meter.spend(Work::EDGE * trees.entries.len())?;
            for (tree, own) in &trees.entries {
                let state = automaton.step(*left, *tree)?;
                if !automaton.is_dead_forest(state) {
                    let value = semiring.multiply(before, own);
                    forests.add(semiring, state, value);
                }
            }
        }
        trees.entries.clear();
        stack.truncate(siblings);
        stack.append(&mut forests.entries);
        semiring.settle(meter)?;
        if !S::KEEPS_CLASSES && automaton.is_crowded(stack.len()) {
            self.renew()?;
        }
        Ok(())
    }
}
