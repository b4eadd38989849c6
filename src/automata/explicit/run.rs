//! Running an automaton on a tree, with the set of all the states that each subtree reaches.

use super::binary::{Binary, GLUE};
use super::images::{Images, Set};
use super::{NONE, Nta};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;

/// Each set and step is worked out once, so a long run mostly looks its steps up.
pub(crate) struct Run(Images);

impl Run {
    pub fn new(nta: &Nta, meter: &mut Meter) -> Result<Run, Limit> {
        Ok(Run(Images::new(&Binary::new(nta, |symbol| symbol, meter)?)))
    }

    /// The set of a node, from those of its children.
    pub fn node(&mut self, symbol: u32, children: &[Set], meter: &mut Meter) -> Result<Set, Limit> {
        let pair = match *children {
            [] => [NONE, NONE],
            [only] => [only, NONE],
            [first, ref middle @ .., last] => {
                let glue = |prefix, &child| self.0.image(GLUE, [prefix, child], meter);
                [middle.iter().try_fold(first, glue)?, last]
            }
        };
        self.0.image(symbol, pair, meter)
    }

    pub fn accepts(&self, set: Set) -> bool {
        self.0.accepts(set)
    }
}
