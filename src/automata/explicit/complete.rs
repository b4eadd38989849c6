//! Completion with a sink.

use super::{NONE, Nta, State, for_each_choice};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::interner::Interner;
use crate::kernel::work::{Space, Work};

impl Nta {
    /// Gives every left side a rule, through a sink of each sort that needs one.
    ///
    /// `signature` has, by symbol, whether each child and the target are vertical.
    pub fn complete(
        &mut self,
        signature: &[(Vec<bool>, bool)],
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let mut of_sort = [Vec::new(), Vec::new()];
        for (state, number) in self.states.iter().zip(0..) {
            of_sort[usize::from(state.vertical)].push(number);
        }
        let (mut sides, mut present) = (Interner::default(), IdVec::filled(0, signature.len()));
        for index in self.rules.ids() {
            meter.spend(Work::ENTRY)?;
            let side = self.rules.left_side(index);
            present[side[0]] += usize::from(sides.intern(side).1);
        }
        let needed = |children: &[bool], of_sort: &[Vec<u32>; 2]| {
            let sizes = children.iter().map(|&sort| of_sort[usize::from(sort)].len());
            sizes.fold(1, usize::saturating_mul)
        };
        let mut sinks = [NONE; 2];
        while let Some(((_, sort), _)) =
            signature.iter().zip(&present).find(|((children, sort), have)| {
                sinks[usize::from(*sort)] == NONE && **have < needed(children, &of_sort)
            })
        {
            let sink = self.add_state(State { vertical: *sort, ..State::new("sink", false) });
            sinks[usize::from(*sort)] = sink;
            of_sort[usize::from(*sort)].push(sink);
        }
        let words = signature.iter().map(|(children, _)| {
            needed(children, &of_sort).saturating_mul(2 * children.len() + 12)
        });
        meter.budget().reserve(Space::ID * words.fold(0, usize::saturating_add))?;
        let mut side = Vec::new();
        for ((children, sort), symbol) in signature.iter().zip(0..) {
            let pools: Vec<_> = children.iter().map(|&sort| &of_sort[usize::from(sort)]).collect();
            for_each_choice(&pools.iter().map(|pool| pool.len()).collect::<Vec<_>>(), |choice| {
                side.clear();
                side.push(symbol);
                side.extend(pools.iter().zip(choice).map(|(pool, &at)| pool[at]));
                if sides.intern(&side).1 {
                    self.add(symbol, side[1..].iter().copied(), sinks[usize::from(*sort)]);
                }
                meter.spend(Work::ALLOCATION + Work::READ * side.len())
            })?;
        }
        Ok(())
    }
}
