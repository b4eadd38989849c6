//! From the states of an operand to the states that are built from them.

use super::table::Side;
use crate::kernel::ids::{IdVec, State};

/// For each side of the table, and each state of an operand there, the states of a product or a
/// subset construction that hold it. The lists are brought up to date when they are asked for.
#[derive(Default)]
pub(super) struct Holders {
    sides: [Lists; 2],
}

#[derive(Default)]
struct Lists {
    by_member: IdVec<State, Vec<State>>,
    /// How many of the holders have been entered.
    entered: usize,
}

impl Holders {
    /// The lists of one side, which has `count` states by now. `members` is called for each new
    /// one, and calls its second argument on each state that it holds.
    pub fn of(
        &mut self,
        side: Side,
        count: usize,
        mut members: impl FnMut(State, &mut dyn FnMut(State)),
    ) -> &IdVec<State, Vec<State>> {
        let Lists { by_member, entered } = &mut self.sides[usize::from(side == Side::Right)];
        for holder in State::range(count).skip(*entered) {
            members(holder, &mut |member| by_member.grown_to(member, Vec::new()).push(holder));
        }
        *entered = count;
        by_member
    }
}
