//! A quick approach to the coarsest backward bisimulation from above.
//!
//! Each round gives every state a hash of the left sides that reach it, with the children replaced
//! by their hashes from the round before. Bisimilar states always get equal hashes, so a collision
//! can only leave the partition too coarse. Rounds stream through the rules, many times faster than
//! refinement by splitters, and for most automata a handful reach the answer. There are at most
//! [`ROUNDS`], so they add nothing to the worst case.

use super::duplicates::{first_equal, mix};
use super::{Rule, RuleId, Rules, StateId};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::work::Work;

const ROUNDS: usize = 32;

/// Of a set of hashes, what does not depend on their order or on repeats.
#[derive(Clone, Copy, Default)]
struct Sketch {
    greatest: u64,
    bits: u64,
}

pub(super) fn left_hash(rule: Rule<'_>, colours: &IdVec<StateId, u32>) -> u64 {
    rule.children.iter().fold(mix(0, rule.symbol), |hash, &child| mix(hash, colours[child]))
}

/// For each state the first in its block.
///
/// The blocks keep `colours` apart, and never part two states that are bisimilar.
pub(super) fn estimate(
    rules: &Rules,
    colours: &IdVec<StateId, u32>,
    meter: &mut Meter,
) -> Result<IdVec<StateId, StateId>, Limit> {
    /// Hashes are worked out for many rules before they are stored, so that cache misses overlap.
    const BATCH: usize = 512;
    let mut hashes: IdVec<StateId, u64> = colours.iter().map(|&colour| mix(0, colour)).collect();
    // Rules read only half of each hash, which keeps more of them in the cache.
    let (mut halves, mut sketches) =
        (colours.clone(), IdVec::filled(Sketch::default(), colours.len()));
    let (mut batch, mut sorted) = (Vec::new(), Vec::new());
    let (mut blocks, mut gain, mut steady) = (0, 0, 0);
    for _ in 0..ROUNDS {
        for start in (0..rules.len()).step_by(BATCH) {
            meter.spend(Work::READ * BATCH * rules.size() / rules.len())?;
            let some =
                (start..rules.len().min(start + BATCH)).map(|index| rules.get(RuleId::new(index)));
            batch.extend(some.map(|rule| (rule.target, left_hash(rule, &halves))));
            for (target, hash) in batch.drain(..) {
                let sketch = &mut sketches[target];
                sketch.greatest = sketch.greatest.max(hash);
                sketch.bits |= 1 << (hash % 64) | 1 << (hash / 64 % 64);
            }
        }
        for ((hash, half), sketch) in
            hashes.iter_mut().zip(halves.iter_mut()).zip(sketches.iter_mut())
        {
            let Sketch { greatest, bits } = std::mem::take(sketch);
            *hash = mix(mix(*hash, greatest), bits);
            *half = *hash as u32;
        }
        (*hashes).clone_into(&mut sorted);
        sorted.sort_unstable();
        sorted.dedup();
        let last_gain = std::mem::replace(&mut gain, sorted.len().saturating_sub(blocks));
        blocks = sorted.len();
        // Progress that neither grows nor dies away is a long chain, which splitters do better.
        steady += usize::from(2 * gain <= 3 * last_gain && 2 * last_gain <= 3 * gain);
        if gain == 0 || steady == 3 || blocks == colours.len() {
            break;
        }
    }
    let key = |state: StateId| (colours[state], hashes[state]);
    Ok(first_equal(colours.len(), |state| key(state).1, |a, b| key(a) == key(b)))
}
