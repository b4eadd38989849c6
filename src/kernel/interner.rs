//! Dense ids for slices, stored end to end in one arena.

use std::hash::{BuildHasher, Hash};

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;

/// Numbers distinct slices 0, 1, 2, … in the order they are first seen.
pub(crate) struct Interner<T = u32> {
    arena: Vec<T>,
    /// Slice `i` is `arena[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// Each id with its hash, so that growing the table does not read the arena.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { arena: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }
}

/// A hash table's 64 bits from the 32 that are stored.
#[inline]
pub(super) fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// The id of `slice`, and whether it is new.
    #[inline]
    pub fn intern(&mut self, slice: &[T]) -> (u32, bool) {
        let hash = FxBuildHasher.hash_one(slice) as u32;
        let Interner { arena, bounds, table } = self;
        let same = |&(id, other): &(u32, u32)| {
            other == hash && arena[bounds[id as usize]..bounds[id as usize + 1]] == *slice
        };
        match table.entry(spread(hash), same, |&(_, hash)| spread(hash)) {
            Entry::Occupied(entry) => (entry.get().0, false),
            Entry::Vacant(entry) => {
                let id = bounds.len() as u32 - 1;
                entry.insert((id, hash));
                arena.extend_from_slice(slice);
                bounds.push(arena.len());
                (id, true)
            }
        }
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[T] {
        &self.arena[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }
}
