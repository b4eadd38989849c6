//! Users' own automata: forest automata with named states, and automata on ranked trees.

mod description;
mod draw;
mod draw_tracks;
mod forest;
mod names;

mod ranked;
mod scan;
mod vata;
mod word;

pub use self::description::Description;
pub use self::forest::{ForestAutomaton, Paths};
pub use self::ranked::{RankedAutomaton, Symbol};
pub use crate::automata::nta::{Bisimulation, Rule};

pub use self::word::WordAutomaton;
use crate::error::Result;
use crate::kernel::budget::{Budget, Meter};
use crate::source::Source;

fn reading<T>(
    source: &Source,
    budget: &Budget,
    work: impl FnOnce(&mut Meter) -> Result<T>,
) -> Result<T> {
    budget.step(&format!("reading {}", source.name()), work)
}
