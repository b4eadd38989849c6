//! Minimisation, by refining the states of all sorts together in O(m log n) time.
//!
//! Two states stay together while they have the same *signature*: the same diagram, row and
//! column, once every state in those is replaced by the name of its block. Signatures are 64-bit
//! hashes, so a round needs no hash table. A collision can only keep states together that should
//! part; the quotient is checked exactly, and refinement starts again with another seed if so.
//!
//! When a block splits, its largest part keeps the name, so each state is renamed O(log n) times.
//! A round updates only the signatures that mention a renamed state, found through inverse edges
//! (Hopcroft). Plain passes over everything (Moore) have a far lower cost per edge, so they are
//! used for a bounded number of first rounds, and whenever a fixed share of the states has moved.

mod blocks;
mod diagrams;
mod table;

use self::blocks::Blocks;
use self::diagrams::DiagramHashes;
use self::table::TableHashes;
use super::{Machine, Names, SORTS};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::State;
use crate::kernel::work::Space;

/// What refinement keeps for each state, and for every other diagram node.
const BOOKKEEPING: Space = Space::of::<[u64; 6]>();

impl Machine {
    /// The minimal automaton of the same language. Every state must be reachable.
    pub fn minimize(&self, meter: &mut Meter) -> Result<Machine, Limit> {
        self.minimize_by(|state| self.accepting[state].into(), meter).map(|(minimal, _)| minimal)
    }

    /// Minimises, keeping apart the judged states of different `color`, which must determine
    /// acceptance. Also gives what each judged state became. `dead` and `top` in the result are
    /// meaningful only if there are no more colours than the two verdicts.
    pub fn minimize_by(
        &self,
        color: impl Fn(State) -> u64,
        meter: &mut Meter,
    ) -> Result<(Machine, Names), Limit> {
        meter.budget().reserve(BOOKKEEPING * (self.state_count() + self.node_count() / 2))?;
        let judged = self.shape.judged();
        for seed in 0.. {
            let mut blocks = Blocks::new(self, seed);
            blocks.partitions[judged].mark_all();
            blocks.split(judged, &color);
            self.refine(&mut blocks, meter)?;
            let mut names = blocks.into_names();
            if let Some(machine) = self.quotient(&names, meter)? {
                return Ok((machine, std::mem::take(&mut names[judged])));
            }
        }
        Err(Limit::Size)
    }

    /// Lets the diagrams and the table take turns at splitting blocks, until no state moves.
    fn refine(&self, blocks: &mut Blocks, meter: &mut Meter) -> Result<(), Limit> {
        let mut diagrams: [DiagramHashes; SORTS] = Default::default();
        let mut table = TableHashes::default();
        while blocks.renamed.iter().any(|renamed| !renamed.is_empty()) {
            for target in self.shape.targets() {
                diagrams[target].refine(self, blocks, target, meter)?;
            }
            if let Some(sorts) = self.shape.table() {
                table.refine(self, blocks, sorts, meter)?;
            }
        }
        Ok(())
    }
}
