//! The minimal automaton of a subformula.

use std::sync::Arc;

use crate::automata::symbolic::Machine;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{State, Track};
use crate::kernel::signature::Shape;

/// A minimal automaton, with what is known of its tracks.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub machine: Arc<Machine>,
    /// The tracks that it tests, in order.
    pub tracks: Vec<Track>,
    /// Node tracks that it rejects unless they are well formed.
    pub strict: Vec<Track>,
    /// Whether all that it says is that its one track is well formed.
    pub single: bool,
}

impl Piece {
    pub fn new(machine: Machine, mut strict: Vec<Track>) -> Piece {
        let tracks = machine.support();
        strict.retain(|track| tracks.binary_search(track).is_ok());
        strict.sort_unstable();
        strict.dedup();
        Piece { machine: Arc::new(machine), tracks, strict, single: false }
    }

    pub fn constant(shape: Shape, value: bool) -> Piece {
        Piece::new(Machine::constant(shape, value), Vec::new())
    }

    /// Whether one is a clone of the other.
    pub fn is(&self, other: &Piece) -> bool {
        Arc::ptr_eq(&self.machine, &other.machine)
    }

    pub fn is_false(&self) -> bool {
        self.machine.as_constant() == Some(false)
    }

    pub fn has(&self, track: Track) -> bool {
        self.tracks.binary_search(&track).is_ok()
    }

    /// The number of states that are not the dead one, in the largest sort.
    pub fn live_states(&self) -> usize {
        let machine = &self.machine;
        let live = |sort| machine.sizes[sort] - usize::from(machine.dead[sort] != State::NONE);
        let sorts = if machine.shape == Shape::Tree {
            machine.shape.starts()
        } else {
            machine.shape.sorts()
        };
        sorts.map(live).max().unwrap_or(0)
    }

    #[must_use]
    pub fn negated_if(self, negate: bool) -> Piece {
        if negate {
            Piece {
                machine: Arc::new(Arc::unwrap_or_clone(self.machine).negated()),
                tracks: self.tracks,
                strict: Vec::new(),
                single: false,
            }
        } else {
            self
        }
    }

    /// `new` must keep different tracks different.
    pub fn retrack(&self, new: impl Fn(Track) -> Track, meter: &mut Meter) -> Result<Piece, Limit> {
        let rename = |tracks: &[Track]| {
            let mut tracks: Vec<Track> = tracks.iter().map(|&track| new(track)).collect();
            tracks.sort_unstable();
            tracks
        };
        Ok(Piece {
            machine: Arc::new(self.machine.retrack(&new, meter)?),
            tracks: rename(&self.tracks),
            strict: rename(&self.strict),
            single: self.single,
        })
    }
}
