//! The partitions that are being refined, and the hashes of their blocks.

use crate::automata::symbolic::{Machine, Names, SORTS, Sort};
use crate::kernel::ids::{IdVec, State};
use crate::kernel::partition::{BlockId, Partition};

/// Building inverse edges costs about this many plain passes.
const PLAIN_ROUNDS: usize = 12;
/// A plain pass also pays once one state in this many has moved.
const PLAIN_SHARE: usize = 8;

pub(super) struct Blocks {
    pub partitions: [Partition<State>; SORTS],
    /// By sort, the states that have been renamed since the signatures that mention them were
    /// updated. Those are the diagrams into their sort, or else the table.
    pub renamed: [Vec<State>; SORTS],
    pub seed: u64,
}

/// Scrambles the bits of a word.
#[inline]
pub(super) fn mix(mut value: u64) -> u64 {
    value = (value ^ value >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    value = (value ^ value >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    value ^ value >> 32
}

/// Counts a round, and says whether it should be a plain pass.
pub(super) fn is_plain(rounds: &mut usize, moved: usize, states: usize) -> bool {
    *rounds += 1;
    *rounds <= PLAIN_ROUNDS || moved * PLAIN_SHARE >= states
}

impl Blocks {
    pub fn new(machine: &Machine, seed: u64) -> Blocks {
        let partitions = machine.sizes.map(Partition::new);
        Blocks { partitions, renamed: Default::default(), seed: mix(seed + 1) }
    }

    /// The hash of the block that all states start in.
    pub fn first_hash(&self) -> u64 {
        mix(self.seed)
    }

    /// The hash of a state's block.
    #[inline]
    pub fn hash(&self, sort: Sort, state: State) -> u64 {
        mix(self.seed ^ u64::from(self.partitions[sort].blocks()[state].raw()))
    }

    /// Parts the marked states of a sort by their `key`, and from those that are not marked.
    pub fn split(&mut self, sort: Sort, key: impl Fn(State) -> u64) {
        self.partitions[sort].split(key, &mut self.renamed[sort]);
    }

    /// Numbers the blocks of each sort in the order of their states.
    pub fn into_names(self) -> [Names; SORTS] {
        self.partitions.map(|partition| {
            let mut names = IdVec::filled(State::NONE, partition.block_count());
            let mut count = 0;
            let name = |&block: &BlockId| {
                if names[block] == State::NONE {
                    names[block] = State::new(count);
                    count += 1;
                }
                names[block]
            };
            partition.blocks().iter().map(name).collect()
        })
    }
}
