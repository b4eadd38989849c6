//! A witness over tracks.

use num_bigint::BigUint;

use crate::kernel::ids::Track;
use crate::kernel::witness::{Term, Terms};

/// The tracks that are 1 at a node, in order.
pub(crate) type Letter = Vec<Track>;

/// A structure with its repeated parts shared, so that it may be exponentially large.
///
/// A word is a path with its last letter at the root. In a binary tree, the children of a node are
/// a pair, of which either side may be empty.
#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub terms: Terms<Letter>,
    pub whole: Term,
    /// The number of letters.
    pub size: BigUint,
}

impl Derivation {
    /// Moves the bits of each track to the track that `new` gives, or drops them if it gives none.
    pub fn retrack(&mut self, new: impl Fn(Track) -> Option<Track>) {
        for letter in self.terms.labels_mut() {
            *letter = letter.iter().filter_map(|&track| new(track)).collect();
            letter.sort_unstable();
        }
    }
}
