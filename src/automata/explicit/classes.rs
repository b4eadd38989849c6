//! Finding the equal elements of a long list, by sorting their hashes.
//!
//! A hash table makes each element wait for a cache miss of its own, which is most of the time for
//! millions of rules. Here memory is read in order, or at places that are all known in advance.

use rustc_hash::FxHashMap;

/// Folds `value` into a hash.
#[inline]
pub(super) fn mix(hash: u64, value: impl Into<u64>) -> u64 {
    let product = u128::from(hash ^ value.into() ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[inline]
pub(super) fn hash_of(values: impl IntoIterator<Item = u32>) -> u64 {
    values.into_iter().fold(0, mix)
}

/// For each of `0..count`, the first that is the `same`. Those that are must have one `hash`.
pub(super) fn first_equal(
    count: usize,
    hash: impl Fn(u32) -> u64,
    same: impl Fn(u32, u32) -> bool,
) -> Vec<u32> {
    let index_mask = count.next_power_of_two() as u64 - 1;
    let mut first: Vec<u32> = (0..count as u32).collect();
    let mut keys: Vec<u64> =
        first.iter().map(|&at| hash(at) & !index_mask | u64::from(at)).collect();
    keys.sort_unstable();
    for run in keys.chunk_by(|a, b| a ^ b <= index_mask) {
        run[1..]
            .iter()
            .for_each(|key| first[(key & index_mask) as usize] = (run[0] & index_mask) as u32);
    }
    // By the first element with some hash, the first of each other class that has it too.
    let mut collisions = FxHashMap::<u32, Vec<u32>>::default();
    for (first, at) in first.iter_mut().zip(0..) {
        if *first != at && !same(*first, at) {
            let others = collisions.entry(*first).or_default();
            *first = others.iter().copied().find(|&other| same(other, at)).unwrap_or(at);
            others.extend((*first == at).then_some(at));
        }
    }
    first
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_are_exact_however_poor_the_hash() {
        let mut random = fastrand::Rng::with_seed(4);
        for (count, hashes) in [(0, 1), (1, 1), (64, 1), (300, 3), (300, 100)] {
            let values: Vec<u32> = (0..count).map(|_| random.u32(..40)).collect();
            let value = |at: u32| values[at as usize];
            let first =
                first_equal(count, |at| mix(0, value(at) % hashes), |a, b| value(a) == value(b));
            let expected = values.iter().map(|own| values.iter().position(|other| other == own));
            assert!(first.iter().map(|&at| Some(at as usize)).eq(expected));
        }
    }
}
