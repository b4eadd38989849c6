//! The signatures of the diagrams into one sort.
//!
//! Equal functions get equal hashes, since a node whose children hash alike takes their hash.

use super::blocks::{Blocks, is_plain, mix};
use crate::automata::symbolic::{Diagrams, Machine, READER, Sort};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, NodeId, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State, id_type};
use crate::kernel::partition::Partition;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::{Space, Work};

id_type! {
    /// A node or a leaf. The nodes come first, and keep their numbers.
    struct Slot;
}

#[inline]
fn slot(diagrams: &Diagrams, diagram: Ref) -> Slot {
    Slot::new(diagram.state().index() + if diagram.is_leaf() { diagrams.nodes.len() } else { 0 })
}

#[derive(Default)]
pub(super) struct DiagramHashes {
    hashes: IdVec<Slot, u64>,
    /// The parent nodes, and as leaves the states whose root it is.
    parents: Option<Buckets<Ref, Slot>>,
    /// The nodes of the states that were not yet alone in their block, when there were
    /// `active_for` of those. Other nodes' hashes are out of date, and not needed.
    active: Option<Vec<NodeId>>,
    active_for: usize,
    above: ScratchSet<Slot>,
    stale: Vec<NodeId>,
    rounds: usize,
}

impl DiagramHashes {
    /// Takes in the renamed states of sort `target`, and splits the states that read letters.
    pub fn refine(
        &mut self,
        machine: &Machine,
        blocks: &mut Blocks,
        target: Sort,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        if blocks.renamed[target].is_empty() || blocks.partitions[READER].is_discrete() {
            blocks.renamed[target].clear();
            return Ok(());
        }
        let (diagrams, leaves) = (&machine.diagrams[target], machine.sizes[target]);
        self.hashes.as_mut_vec().resize(diagrams.nodes.len() + leaves, blocks.first_hash());
        for &state in &blocks.renamed[target] {
            self.hashes[slot(diagrams, Ref::leaf(state))] = blocks.hash(target, state);
        }
        let (moved, readers) = (&blocks.renamed[target], &mut blocks.partitions[READER]);
        if is_plain(&mut self.rounds, moved.len(), leaves) {
            self.find_active(diagrams, readers);
            let active = self.active.as_deref().unwrap_or_default();
            meter.spend(Work::READ * (active.len() + diagrams.roots.len() / 4))?;
            rehash(&mut self.hashes, diagrams, active, blocks.seed);
            readers.mark_all();
        } else {
            self.find_stale(diagrams, moved, readers, meter)?;
            rehash(&mut self.hashes, diagrams, &self.stale, blocks.seed);
        }
        blocks.renamed[target].clear();
        blocks.split(READER, |state| self.hashes[slot(diagrams, diagrams.roots[state])]);
        Ok(())
    }

    /// Lists the active nodes anew whenever half of the states that needed them no longer do.
    fn find_active(&mut self, diagrams: &Diagrams, readers: &Partition<State>) {
        if self.active.is_none() || 2 * readers.crowded() <= self.active_for {
            let crowded = diagrams.roots.entries().filter(|&(state, _)| !readers.is_alone(state));
            self.active = Some(diagram::below(&diagrams.nodes, crowded.map(|(_, &root)| root)));
            self.active_for = readers.crowded();
        }
    }

    /// Lists the nodes above the `moved` leaves in order, and marks the states above those.
    fn find_stale(
        &mut self,
        diagrams: &Diagrams,
        moved: &[State],
        readers: &mut Partition<State>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        if self.parents.is_none() {
            meter.budget().reserve(Space::WORD * 2 * self.hashes.len())?;
        }
        let edges = || diagrams.edges().map(|(parent, child)| (slot(diagrams, child), parent));
        let parents = self.parents.get_or_insert_with(|| Buckets::new(self.hashes.len(), edges));
        self.stale.clear();
        let leaves = moved.iter().map(|&state| slot(diagrams, Ref::leaf(state)));
        self.above.flood(leaves, |child, above| {
            for &parent in parents.get(child) {
                if parent.is_leaf() {
                    readers.mark(parent.state());
                } else if above.insert(slot(diagrams, parent)) {
                    self.stale.push(parent.id());
                }
            }
            Ok(())
        })?;
        self.stale.sort_unstable();
        meter.spend(Work::EDGE * self.above.members().len())
    }
}

/// Works out the hashes of some nodes, which are listed children first.
fn rehash(hashes: &mut IdVec<Slot, u64>, diagrams: &Diagrams, nodes: &[NodeId], seed: u64) {
    for &id in nodes {
        let node = diagrams.nodes[id];
        let (low, high) = (hashes[slot(diagrams, node.low)], hashes[slot(diagrams, node.high)]);
        let turned = high.wrapping_mul(seed | 1).rotate_left(29);
        let both = mix(low ^ turned ^ u64::from(node.track.raw()));
        hashes[Slot::from_raw(id.raw())] = if low == high { low } else { both };
    }
}
