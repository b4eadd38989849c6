//! What the searches for one goal's witness have found between them.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::automata::forest::Alphabet;
use crate::automata::symbolic::Derivation;
use crate::kernel::ids::Track;

/// A structure with values for a problem's free variables.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// Its tracks are the label's bits, and then the free variables in the problem's order. A node
    /// variable that it leaves unmarked may be any node.
    pub derivation: Derivation,
    pub alphabet: Alphabet,
    /// Whether it is known that none is smaller.
    pub least: bool,
}

impl Witness {
    /// A least witness, from a derivation in which the free variables have these `tracks`.
    pub fn over(mut derivation: Derivation, alphabet: &Alphabet, tracks: &[Track]) -> Witness {
        let first = alphabet.first_variable();
        let places: FxHashMap<Track, Track> =
            tracks.iter().enumerate().map(|(place, &track)| (track, first.after(place))).collect();
        derivation
            .retrack(|track| if track < first { Some(track) } else { places.get(&track).copied() });
        Witness { derivation, alphabet: alphabet.clone(), least: true }
    }
}

#[derive(Default)]
pub(super) struct Findings {
    best: Option<Witness>,
    /// No witness has fewer letters.
    floor: BigUint,
    settled: bool,
}

impl Findings {
    /// Whether there is nothing more to look for.
    pub fn is_settled(&self) -> bool {
        self.settled
    }

    /// The size of the best witness so far.
    pub fn best_size(&self) -> Option<&BigUint> {
        self.best.as_ref().map(|best| &best.derivation.size)
    }

    /// Keeps a witness if it is the best so far.
    pub fn offer(&mut self, witness: Witness) {
        if witness.least {
            self.floor.clone_from(&witness.derivation.size);
        }
        if self.best_size().is_none_or(|best| witness.derivation.size < *best) {
            self.best = Some(witness);
        }
        self.raise_floor(BigUint::ZERO);
    }

    /// Notes that no witness has fewer than `size` letters.
    pub fn raise_floor(&mut self, size: BigUint) {
        self.floor = size.max(std::mem::take(&mut self.floor));
        if self.best_size().is_some_and(|best| *best <= self.floor) {
            self.conclude(None);
        }
    }

    /// Takes the result of a search that has left nothing out: a least witness, or that there is
    /// none but the best so far.
    pub fn conclude(&mut self, least: Option<Witness>) {
        self.best = least.or(self.best.take());
        self.best.iter_mut().for_each(|best| best.least = true);
        self.settled = true;
    }

    /// Makes do with the best witness so far.
    pub fn give_up_on_least(&mut self) {
        self.settled = self.settled || self.best.is_some();
    }

    pub fn into_witness(self) -> Option<Witness> {
        self.best
    }
}
