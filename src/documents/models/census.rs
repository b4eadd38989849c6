//! How many forests and trees of each size lead to each state.
//!
//! A tree is a letter above a forest, and a forest is a shorter one followed by a tree. The
//! automaton is deterministic, so these sums count nothing twice. The cells of γ are grouped into
//! rectangles, each of which costs one convolution: n sizes take O(n²) multiplications for each.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::automata::forest::Automaton;
use crate::documents::for_each;
use crate::documents::letters::Letters;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::Ref;
use crate::kernel::error::Limit;
use crate::kernel::ids::{Horizontal, Id, IdVec, Vertical};
use crate::kernel::interner::Interner;
use crate::kernel::work::Work;

/// A size is shared between threads if the one before took this much work.
const PARALLEL_WORK: Work = Work::reads(1 << 15);

/// The sizes that have a count other than zero, in order, with their counts.
#[derive(Clone, Default)]
pub(super) struct Series(Vec<(usize, BigUint)>);

impl Series {
    #[inline]
    pub fn get(&self, size: usize) -> Option<&BigUint> {
        // Most series have no gaps.
        let guess = size.checked_sub(self.0.first()?.0)?;
        match self.0.get(guess) {
            Some((known, count)) if *known == size => Some(count),
            _ => self.0.binary_search_by_key(&size, |entry| entry.0).ok().map(|at| &self.0[at].1),
        }
    }

    fn push(&mut self, size: usize, count: BigUint) {
        if !count.is_zero() {
            self.0.push((size, count));
        }
    }
}

/// Sets of states of one sort, each with its series. The set with the number of a state holds
/// just that state.
pub(super) struct Groups<I> {
    pub members: Interner<I>,
    pub series: IdVec<u32, Series>,
}

impl<I: Id> Groups<I> {
    /// The series of one state.
    pub fn of(&self, state: I) -> &Series {
        &(*self.series)[state.index()]
    }

    fn new(states: usize) -> Self {
        let mut members = Interner::default();
        (0..states).map(I::new).for_each(|state| _ = members.intern(&[state]));
        Groups { members, series: IdVec::default() }
    }

    /// Records a size, from the count of each state.
    fn push(&mut self, size: usize, counts: &[BigUint], meter: &mut Meter) -> Result<(), Limit> {
        self.series.as_mut_vec().resize(self.members.len(), Series::default());
        for (group, series) in (0..).zip(self.series.iter_mut()) {
            let members = self.members.get(group);
            meter.spend(Work::EDGE * members.len())?;
            series.push(size, members.iter().map(|&state| &counts[state.index()]).sum());
        }
        Ok(())
    }
}

/// The letters that take one horizontal state to one vertical state through one diagram.
pub(super) struct Reading {
    pub children: Horizontal,
    pub diagram: Ref,
    /// The first of some consecutive labels, and how many they are.
    pub label: usize,
    pub labels: usize,
    /// Labels times markings.
    pub ways: BigUint,
}

pub(super) struct Census {
    pub letters: Letters,
    pub forests: Groups<Horizontal>,
    pub trees: Groups<Vertical>,
    /// By vertical state, the ways to reach it.
    pub readings: IdVec<Vertical, Vec<Reading>>,
    /// By horizontal state, the pairs of a group of forests and a group of trees that lead to it.
    pub rectangles: IdVec<Horizontal, Vec<(u32, u32)>>,
    /// The largest size that has been counted, and the largest at which some state was reached.
    counted: usize,
    reached: usize,
    last_work: Work,
}

impl Census {
    pub fn new(automaton: &Automaton, budget: &Budget) -> Result<Census, Limit> {
        let meter = &mut budget.meter();
        let (horizontal, vertical) =
            (automaton.horizontal_state_count(), automaton.vertical_state_count());
        let (mut forests, mut trees) = (Groups::new(horizontal), Groups::new(vertical));
        let mut letters = Letters::new(automaton.clone());
        let mut readings: IdVec<Vertical, Vec<Reading>> =
            (0..vertical).map(|_| Vec::new()).collect();
        let mut sources = FxHashMap::<(Horizontal, u32), Vec<Horizontal>>::default();
        for state in Horizontal::range(horizontal) {
            let runs = letters.by_label(state);
            for (at, &(label, diagram)) in runs.iter().enumerate() {
                let label = label.index();
                let labels =
                    runs.get(at + 1).map_or(automaton.alphabet.len(), |next| next.0.index())
                        - label;
                for (target, markings) in letters.outcomes(diagram, meter)? {
                    let reading = Reading {
                        children: state,
                        diagram,
                        label,
                        labels,
                        ways: markings * labels,
                    };
                    readings[target].push(reading);
                }
            }
            let mut row: Vec<_> =
                automaton.live_steps(state).map(|(tree, next)| (next, tree)).collect();
            meter.spend(Work::ENTRY + Work::LOOKUP * row.len())?;
            row.sort_unstable();
            for cells in row.chunk_by(|a, b| a.0 == b.0) {
                let columns: Vec<Vertical> = cells.iter().map(|cell| cell.1).collect();
                sources
                    .entry((cells[0].0, trees.members.intern(&columns).0))
                    .or_default()
                    .push(state);
            }
        }
        // The order of the rectangles is the order of the models, so it must not depend on hashing.
        let mut sources: Vec<_> = sources.into_iter().collect();
        sources.sort_unstable();
        let mut rectangles = IdVec::filled(Vec::new(), horizontal);
        for ((target, columns), rows) in sources {
            rectangles[target].push((forests.members.intern(&rows).0, columns));
        }
        let mut empty = vec![BigUint::ZERO; horizontal];
        empty[0] = BigUint::one();
        forests.push(0, &empty, meter)?;
        Ok(Census {
            letters,
            forests,
            trees,
            readings,
            rectangles,
            counted: 0,
            reached: 0,
            last_work: Work::NONE,
        })
    }

    /// Whether no size that has not been counted has a model. A forest is a node and two forests,
    /// so a gap that reaches twice as far as the last forest has no end.
    fn is_complete(&self) -> bool {
        self.counted > 2 * self.reached
    }

    /// Whether every model is known to have fewer than `size` nodes.
    pub fn is_complete_before(&self, size: usize) -> bool {
        self.is_complete() && self.reached < size
    }

    /// The number of models with this many nodes.
    pub fn count(&mut self, size: usize, budget: &Budget) -> Result<BigUint, Limit> {
        let meter = &mut budget.meter();
        while self.counted < size && !self.is_complete() {
            // A size is recorded whole or not at all, so that a limit leaves the tables sound.
            let next = self.counted + 1;
            self.count_next(next, meter).inspect_err(|_| {
                for series in self.forests.series.iter_mut().chain(self.trees.series.iter_mut()) {
                    series.0.pop_if(|entry| entry.0 == next);
                }
            })?;
        }
        Ok(self.accepting().filter_map(|state| self.forests.of(state).get(size)).sum())
    }

    pub fn accepting(&self) -> impl Iterator<Item = Horizontal> + '_ {
        let automaton = &self.letters.automaton;
        Horizontal::range(automaton.horizontal_state_count())
            .filter(|&state| automaton.is_accepting(state))
    }

    fn count_next(&mut self, size: usize, meter: &mut Meter) -> Result<(), Limit> {
        meter.budget().check()?;
        let above = |reading: &Reading| {
            Some(self.forests.of(reading.children).get(size - 1)? * &reading.ways)
        };
        let trees: Vec<BigUint> =
            self.readings.iter().map(|readings| readings.iter().filter_map(above).sum()).collect();
        self.trees.push(size, &trees, meter)?;
        let budget = meter.budget();
        let convolve = |rectangles: &Vec<(u32, u32)>| self.convolve(rectangles, size, budget);
        let forests: Vec<_> = if self.last_work < PARALLEL_WORK {
            self.rectangles.iter().map(convolve).collect()
        } else {
            for_each(&self.rectangles, budget, convolve)
        };
        let (forests, work): (Vec<BigUint>, Vec<Work>) =
            forests.into_iter().collect::<Result<_, _>>()?;
        self.forests.push(size, &forests, meter)?;
        (self.counted, self.last_work) = (size, work.into_iter().sum());
        if !forests.iter().all(BigUint::is_zero) {
            self.reached = size;
        }
        Ok(())
    }

    /// The number of forests of this size in some rectangles, and the work that it took.
    fn convolve(
        &self,
        rectangles: &[(u32, u32)],
        size: usize,
        budget: &Budget,
    ) -> Result<(BigUint, Work), Limit> {
        let (mut sum, mut meter) = (BigUint::ZERO, budget.meter());
        for &(rows, columns) in rectangles {
            let (a, b) = (&self.forests.series[rows], &self.trees.series[columns]);
            let (shorter, longer) = if a.0.len() <= b.0.len() { (a, b) } else { (b, a) };
            for (part, count) in &shorter.0 {
                if let Some(other) = longer.get(size - part) {
                    meter.spend(
                        Work::ENTRY
                            + Work::READ
                                * count.iter_u64_digits().len()
                                * other.iter_u64_digits().len()
                                / 4,
                    )?;
                    sum += count * other;
                }
            }
        }
        Ok((sum, meter.spent()))
    }
}
