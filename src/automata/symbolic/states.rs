//! The states of a subset construction: each set that is met is pruned once, and numbered.

use super::prune::Pruner;
use super::{Implicit, SORTS, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::subsets::{ScratchSet, SubsetTable};
use crate::kernel::work::Work;

/// The numbering of sets as states.
#[derive(Default)]
pub(super) struct States {
    sorts: [Sets; SORTS],
    pub pruner: Option<Pruner>,
    members: Vec<State>,
}

struct Sets {
    /// Every set met, before and after pruning, and the state of each.
    table: SubsetTable<State>,
    state_of: IdVec<u32, State>,
    set_of: IdVec<State, u32>,
    /// A short cut to the states of sets of up to two members, padded with `State::NONE`.
    small: FlatMap<2, State, State>,
    dead: State,
    top: State,
}

impl Default for Sets {
    fn default() -> Sets {
        let (table, state_of, set_of, small) = Default::default();
        Sets { table, state_of, set_of, small, dead: State::NONE, top: State::NONE }
    }
}

impl States {
    pub fn count(&self, sort: Sort) -> usize {
        self.sorts[sort].set_of.len()
    }

    /// The state of the empty set, and that of the source's top state, or `State::NONE`.
    #[inline]
    pub fn sinks(&self, sort: Sort) -> (State, State) {
        (self.sorts[sort].dead, self.sorts[sort].top)
    }

    /// The state of a set that has no dead member.
    #[inline]
    pub fn of(
        &mut self,
        sort: Sort,
        set: &ScratchSet<State>,
        source: &impl Implicit,
        meter: &mut Meter,
    ) -> Result<State, Limit> {
        let top = source.top(sort);
        let pair = match *set.members() {
            [] => [State::NONE; 2],
            [only] => [only, State::NONE],
            _ if set.contains(top) => [top, State::NONE],
            [a, b] => [a.min(b), a.max(b)],
            _ => {
                let sets = &mut self.sorts[sort];
                let met = sets.table.intern_within(set.members(), set).0;
                return match sets.state_of.get(met) {
                    Some(&state) if state != State::NONE => Ok(state),
                    _ => self.add(sort, met, source, meter),
                };
            }
        };
        match self.sorts[sort].small.get(pair) {
            Some(state) => Ok(state),
            None => self.add_small(sort, pair, source, meter),
        }
    }

    fn add_small(
        &mut self,
        sort: Sort,
        pair: [State; 2],
        source: &impl Implicit,
        meter: &mut Meter,
    ) -> Result<State, Limit> {
        let size = pair.iter().filter(|&&member| member != State::NONE).count();
        let met = self.sorts[sort].table.intern(&pair[..size]).0;
        let state = self.add(sort, met, source, meter)?;
        self.sorts[sort].small.get_or(pair, state, meter.budget())
    }

    /// Prunes the set `met`, and finds or makes its state.
    fn add(
        &mut self,
        sort: Sort,
        met: u32,
        source: &impl Implicit,
        meter: &mut Meter,
    ) -> Result<State, Limit> {
        let sets = &mut self.sorts[sort];
        sets.table.decode(met, &mut self.members);
        meter.spend(Work::ENTRY + Work::READ * self.members.len())?;
        let mut set = met;
        if let Some((pruner, machine)) = self.pruner.as_mut().zip(source.explicit())
            && pruner.prune(machine, sort, &mut self.members, meter)?
        {
            set = sets.table.intern(&self.members).0;
        }
        sets.state_of.grown_to(met.max(set), State::NONE);
        if sets.state_of[set] == State::NONE {
            sets.state_of[set] = sets.set_of.push(set);
        }
        let state = sets.state_of[set];
        sets.state_of[met] = state;
        if self.members.is_empty() {
            sets.dead = state;
        } else if self.members == [source.top(sort)] {
            sets.top = state;
        }
        Ok(state)
    }

    #[inline]
    pub fn decode(&self, sort: Sort, state: State, members: &mut Vec<State>) {
        self.sorts[sort].table.decode(self.sorts[sort].set_of[state], members);
    }
}
