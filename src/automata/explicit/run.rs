//! Running an automaton on a tree, with the set of all the states that each subtree reaches.

use super::binary::{Binary, GLUE};
use super::images::{Images, SetId};
use super::{Nta, SymbolId};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;

/// Each set and step is worked out once, so a long run mostly looks its steps up.
pub(crate) struct Run(Images);

impl Run {
    pub fn new(nta: &Nta, meter: &mut Meter) -> Result<Run, Limit> {
        Ok(Run(Images::new(&Binary::new(nta, |symbol| symbol, meter)?)))
    }

    /// The set of a node, from those of its children.
    pub fn node(
        &mut self,
        symbol: SymbolId,
        children: &[SetId],
        meter: &mut Meter,
    ) -> Result<SetId, Limit> {
        let pair = match *children {
            [] => [SetId::NONE, SetId::NONE],
            [only] => [only, SetId::NONE],
            [first, ref middle @ .., last] => {
                let glue = |prefix, &child| self.0.image(GLUE, [prefix, child], meter);
                [middle.iter().try_fold(first, glue)?, last]
            }
        };
        self.0.image(symbol, pair, meter)
    }

    pub fn accepts(&self, set: SetId) -> bool {
        self.0.accepts(set)
    }
}
