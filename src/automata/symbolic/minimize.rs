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

use super::{Diagrams, Machine, NO_STATE, READER, SORTS, Sort, State};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, Node, Ref};
use crate::kernel::error::Limit;
use crate::kernel::partition::Partition;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::{Space, Work};

/// Building inverse edges costs about this many plain passes.
const PLAIN_ROUNDS: usize = 12;
/// A plain pass also pays once one state in this many has moved.
const PLAIN_SHARE: usize = 8;

impl Machine {
    /// The minimal automaton of the same language. Every state must be reachable.
    pub fn minimize(&self, meter: &mut Meter) -> Result<Machine, Limit> {
        self.minimize_by(|state| self.accepting[state as usize].into(), meter).map(|(m, _)| m)
    }

    /// Minimises, keeping apart the judged states of different `color`, which must determine
    /// acceptance. Also gives what each judged state became. `dead` and `top` in the result are
    /// meaningful only if there are no more colours than the two verdicts.
    pub fn minimize_by(
        &self,
        color: impl Fn(State) -> u64,
        meter: &mut Meter,
    ) -> Result<(Machine, Vec<State>), Limit> {
        meter.budget().reserve(Space::WORD * 6 * (self.state_count() + self.node_count() / 2))?;
        for seed in 0.. {
            let mut refiner = Refiner::new(self, seed);
            refiner.partitions[self.shape.judged()].mark_all();
            refiner.split(self.shape.judged(), &color);
            let mut names = refiner.run(meter)?;
            if let Some(machine) = self.quotient(&names, meter)? {
                return Ok((machine, std::mem::take(&mut names[self.shape.judged()])));
            }
        }
        Err(Limit::Size)
    }
}

#[inline]
fn mix(mut value: u64) -> u64 {
    value = (value ^ value >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    value = (value ^ value >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    value ^ value >> 32
}

struct Refiner<'m> {
    machine: &'m Machine,
    seed: u64,
    partitions: [Partition; SORTS],
    /// By sort, the renamed states that the diagrams into that sort have not seen yet.
    new_leaves: [Vec<State>; SORTS],
    /// The renamed states of sort 0 that the table has not seen yet.
    new_cells: Vec<State>,
    moved: Vec<State>,
}

impl<'m> Refiner<'m> {
    fn new(machine: &'m Machine, seed: u64) -> Refiner<'m> {
        Refiner {
            machine,
            seed: mix(seed + 1),
            partitions: machine.sizes.map(|size| Partition::new(size as u32)),
            new_leaves: Default::default(),
            new_cells: Vec::new(),
            moved: Vec::new(),
        }
    }

    fn split(&mut self, sort: Sort, key: impl Fn(State) -> u64) {
        self.moved.clear();
        self.partitions[sort].split(key, &mut self.moved);
        if self.machine.shape.targets().contains(&sort) {
            self.new_leaves[sort].extend_from_slice(&self.moved);
        } else {
            self.new_cells.extend_from_slice(&self.moved);
        }
    }

    /// Refines until nothing moves. Names the blocks of each sort in the order of their states.
    fn run(mut self, meter: &mut Meter) -> Result<[Vec<State>; SORTS], Limit> {
        let machine = self.machine;
        let mut diagrams: [DiagramHashes; SORTS] = Default::default();
        let mut table = TableHashes::default();
        while !self.new_cells.is_empty() || self.new_leaves.iter().any(|new| !new.is_empty()) {
            for target in machine.shape.targets() {
                if !self.new_leaves[target].is_empty() && !self.partitions[READER].is_discrete() {
                    diagrams[target].refine(&mut self, target, meter)?;
                } else {
                    self.new_leaves[target].clear();
                }
            }
            match machine.shape.table() {
                Some(sorts) if !self.new_cells.is_empty() => {
                    table.refine(&mut self, sorts, meter)?
                }
                _ => {}
            }
        }
        Ok(self.partitions.map(|partition| {
            let (mut names, mut count) = (vec![NO_STATE; partition.block_count()], 0);
            let name = |&block: &u32| {
                if names[block as usize] == NO_STATE {
                    names[block as usize] = count;
                    count += 1;
                }
                names[block as usize]
            };
            partition.blocks().iter().map(name).collect()
        }))
    }
}

/// Whether this round should be a plain pass.
fn plain(rounds: &mut usize, moved: usize, states: usize) -> bool {
    *rounds += 1;
    *rounds <= PLAIN_ROUNDS || moved * PLAIN_SHARE >= states
}

/// The signatures of the diagrams into one sort. Equal functions get equal hashes, since a node
/// whose children hash alike takes their hash.
#[derive(Default)]
struct DiagramHashes {
    /// The nodes, then the leaves.
    hashes: Vec<u64>,
    /// By the same index: the parent nodes, and as leaves the states whose root it is.
    parents: Option<Buckets<Ref>>,
    /// The nodes of the states that were not yet alone in their block, when there were so many.
    /// Other nodes' hashes are out of date, and not needed.
    active: Option<Vec<u32>>,
    active_for: usize,
    dirty: ScratchSet,
    order: Vec<u32>,
    rounds: usize,
}

impl DiagramHashes {
    fn refine(
        &mut self,
        refiner: &mut Refiner,
        target: Sort,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let Diagrams { nodes, roots } = &refiner.machine.diagrams[target];
        let (leaves, seed) = (refiner.machine.sizes[target], refiner.seed);
        let index = |diagram: Ref| {
            diagram.state() as usize + if diagram.is_leaf() { nodes.len() } else { 0 }
        };
        let hash_node = |hashes: &[u64], node: Node| {
            let (low, high) = (hashes[index(node.low)], hashes[index(node.high)]);
            let both =
                mix(low ^ high.wrapping_mul(seed | 1).rotate_left(29) ^ u64::from(node.track));
            if low == high { low } else { both }
        };
        let hash_block = |block: u32| mix(seed ^ u64::from(block));
        let hashes = &mut self.hashes;
        if hashes.is_empty() {
            hashes.resize(nodes.len() + leaves, hash_block(0));
        }
        let moved = &mut refiner.new_leaves[target];
        for &state in moved.iter() {
            hashes[nodes.len() + state as usize] =
                hash_block(refiner.partitions[target].blocks()[state as usize]);
        }
        if plain(&mut self.rounds, moved.len(), leaves) {
            let partition = &refiner.partitions[READER];
            if self.active.is_none() || 2 * partition.crowded() <= self.active_for {
                self.active = Some(diagram::below(
                    nodes,
                    (0..)
                        .zip(roots)
                        .filter(|&(state, _)| !partition.is_alone(state))
                        .map(|(_, &root)| root),
                ));
                self.active_for = partition.crowded();
            }
            let active = self.active.as_deref().unwrap_or_default();
            meter.spend(Work::READ * active.len() + Work::READ * roots.len() / 4)?;
            for &at in active {
                hashes[at as usize] = hash_node(hashes, nodes[at as usize]);
            }
            refiner.partitions[READER].mark_all();
        } else {
            if self.parents.is_none() {
                meter.budget().reserve(Space::WORD * 2 * hashes.len())?;
            }
            let parents = self.parents.get_or_insert_with(|| {
                Buckets::new(hashes.len(), || {
                    let inner = nodes
                        .iter()
                        .zip(0..)
                        .flat_map(|(node, at)| [(node.low, Ref(at)), (node.high, Ref(at))]);
                    let outer =
                        roots.iter().zip(0..).map(|(&root, state)| (root, Ref::leaf(state)));
                    inner.chain(outer).map(|(child, parent)| (index(child) as u32, parent))
                })
            });
            let leaves = moved.iter().map(|&state| nodes.len() as u32 + state);
            self.dirty.flood(leaves, |child, dirty| {
                for &parent in parents.get(child) {
                    if parent.is_leaf() {
                        refiner.partitions[READER].mark(parent.state());
                    } else {
                        dirty.insert(parent.0);
                    }
                }
                Ok(())
            })?;
            meter.spend(Work::EDGE * self.dirty.members().len())?;
            self.order.clear();
            self.order
                .extend(self.dirty.members().iter().filter(|&&at| (at as usize) < nodes.len()));
            self.order.sort_unstable();
            for &at in &self.order {
                hashes[at as usize] = hash_node(hashes, nodes[at as usize]);
            }
        }
        moved.clear();
        refiner.split(READER, |state| hashes[index(roots[state as usize])]);
        Ok(())
    }
}

/// The signatures of the table's rows and columns: sums of cells with random weights, so that a
/// change to one cell is one addition.
#[derive(Default)]
struct TableHashes {
    /// By state of sort 0, the hash of its block as the sums know it.
    cells: Vec<u64>,
    /// Each for the rows, then the columns.
    weights: [Vec<u64>; 2],
    sums: [Vec<u64>; 2],
    /// By state of sort 0, the rows and columns of the cells that hold it.
    places: Option<Buckets<[State; 2]>>,
    rounds: usize,
}

impl TableHashes {
    fn refine(
        &mut self,
        refiner: &mut Refiner,
        (rows, columns): (Sort, Sort),
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (machine, seed) = (refiner.machine, refiner.seed);
        if refiner.partitions[rows].is_discrete() && refiner.partitions[columns].is_discrete() {
            refiner.new_cells.clear();
            return Ok(());
        }
        let hash_block = |block: u32| mix(seed ^ u64::from(block));
        if self.cells.is_empty() {
            self.cells = vec![hash_block(0); machine.sizes[READER]];
            self.sums = [rows, columns].map(|sort| vec![0; machine.sizes[sort]]);
            self.weights = [rows, columns].map(|sort| {
                (0..machine.sizes[sort] as u64).map(|at| mix(!seed ^ at) | 1).collect()
            });
        }
        let ([row_weights, column_weights], [row_sums, column_sums]) =
            (&self.weights, &mut self.sums);
        let table_rows = || machine.table.chunks(machine.width());
        if plain(&mut self.rounds, refiner.new_cells.len(), self.cells.len()) {
            for state in refiner.new_cells.drain(..) {
                self.cells[state as usize] =
                    hash_block(refiner.partitions[READER].blocks()[state as usize]);
            }
            column_sums.fill(0);
            for ((row, row_sum), &row_weight) in table_rows().zip(&mut *row_sums).zip(row_weights) {
                meter.spend(Work::READ * row.len() / 2)?;
                let mut sum = 0u64;
                for ((&cell, column_sum), &weight) in
                    row.iter().zip(&mut *column_sums).zip(column_weights)
                {
                    let hash = self.cells[cell as usize];
                    sum = sum.wrapping_add(hash.wrapping_mul(weight));
                    *column_sum = column_sum.wrapping_add(hash.wrapping_mul(row_weight));
                }
                *row_sum = sum;
            }
            refiner.partitions[rows].mark_all();
            refiner.partitions[columns].mark_all();
        } else {
            if self.places.is_none() {
                meter.budget().reserve(Space::ID * 2 * machine.table.len())?;
            }
            let places = self.places.get_or_insert_with(|| {
                Buckets::new(self.cells.len(), || {
                    let rows = table_rows().zip(0..);
                    rows.flat_map(|(row, left)| {
                        row.iter().zip(0..).map(move |(&cell, right)| (cell, [left, right]))
                    })
                })
            });
            for state in refiner.new_cells.drain(..) {
                let hash = hash_block(refiner.partitions[READER].blocks()[state as usize]);
                let change =
                    hash.wrapping_sub(std::mem::replace(&mut self.cells[state as usize], hash));
                meter.spend(Work::EDGE + Work::CELL * places.get(state).len())?;
                for &[left, right] in places.get(state) {
                    let (row, column) = (left as usize, right as usize);
                    row_sums[row] =
                        row_sums[row].wrapping_add(change.wrapping_mul(column_weights[column]));
                    column_sums[column] =
                        column_sums[column].wrapping_add(change.wrapping_mul(row_weights[row]));
                    refiner.partitions[rows].mark(left);
                    refiner.partitions[columns].mark(right);
                }
            }
        }
        refiner.split(rows, |state| row_sums[state as usize]);
        refiner.split(columns, |state| column_sums[state as usize]);
        Ok(())
    }
}
