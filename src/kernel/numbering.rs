//! Dense numbers for values, which also serves as the worklist of a construction.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Numbers distinct values 0, 1, 2, … in the order they are first seen.
pub(crate) struct Numbering<T> {
    numbers: FxHashMap<T, u32>,
    /// By number.
    pub values: Vec<T>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering { numbers: FxHashMap::default(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    #[inline]
    pub fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    /// The number of a value that has one.
    pub fn known(&self, value: &T) -> u32 {
        self.numbers[value]
    }
}
