//! Adjacency lists in one array.

use std::marker::PhantomData;

use super::ids::Id;

/// For each of the first ids of type `K`, a list of items, all in one array.
pub(crate) struct Buckets<T, K = u32> {
    bounds: Vec<usize>,
    items: Vec<T>,
    keys: PhantomData<fn(K)>,
}

impl<T: Copy + Default, K: Id> Buckets<T, K> {
    /// Sorts `(bucket, item)` pairs into `count` buckets. `pairs` is run through twice.
    pub fn new<I: Iterator<Item = (K, T)>>(count: usize, pairs: impl Fn() -> I) -> Self {
        let mut bounds = vec![0; count + 2];
        pairs().for_each(|(bucket, _)| bounds[bucket.index() + 2] += 1);
        for index in 2..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut items = vec![T::default(); bounds[count + 1]];
        pairs().for_each(|(bucket, item)| {
            let next = &mut bounds[bucket.index() + 1];
            items[*next] = item;
            *next += 1;
        });
        Buckets { bounds, items, keys: PhantomData }
    }

    /// The number of items in all.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, bucket: K) -> &[T] {
        &self.items[self.bounds[bucket.index()]..self.bounds[bucket.index() + 1]]
    }
}
