//! Adjacency lists in one array.

/// For each of `0..n`, a list of items, all in one array.
pub(crate) struct Buckets<T> {
    bounds: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Buckets<T> {
    /// Sorts `(bucket, item)` pairs into `count` buckets. `pairs` is run through twice.
    pub fn new<I: Iterator<Item = (u32, T)>>(count: usize, pairs: impl Fn() -> I) -> Buckets<T> {
        let mut bounds = vec![0; count + 2];
        pairs().for_each(|(bucket, _)| bounds[bucket as usize + 2] += 1);
        for index in 2..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut items = vec![T::default(); bounds[count + 1]];
        pairs().for_each(|(bucket, item)| {
            let next = &mut bounds[bucket as usize + 1];
            items[*next] = item;
            *next += 1;
        });
        Buckets { bounds, items }
    }

    #[inline]
    pub fn get(&self, bucket: u32) -> &[T] {
        &self.items[self.bounds[bucket as usize]..self.bounds[bucket as usize + 1]]
    }
}
