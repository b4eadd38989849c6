//! The automaton formats that people write by hand: forest, hedge and stepwise automata.

mod forest;
pub(crate) mod hedge;
pub(crate) mod listing;
pub(crate) mod names;
pub(crate) mod regex;
pub(crate) mod statements;
pub(crate) mod stepwise;
pub(crate) mod write;

use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::Result;
use crate::text::Source;

pub(crate) fn reading<T>(
    source: &Source,
    budget: &Budget,
    work: impl FnOnce(&mut Meter) -> Result<T>,
) -> Result<T> {
    budget.step(&format!("reading {}", source.name()), work)
}
