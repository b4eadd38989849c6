//! Conjunction: many pieces are joined in an order that brings in few new tracks at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::joiner::Joiner;
use super::piece::Piece;
use crate::automata::symbolic::Connective;
use crate::kernel::error::Limit;
use crate::kernel::ids::Track;
use crate::kernel::options::Optimization;
use crate::kernel::work::Work;

/// The work that a product may take when it is made only because it is likely to help.
const TIDY_CAP: Work = Work::reads(10_000);

impl Joiner<'_> {
    /// Joins each piece into one that has all its tracks, where that is cheap. A search or a
    /// context gets more from the two together than from each.
    pub fn tidy(&mut self, pieces: &mut Vec<Piece>) -> Result<(), Limit> {
        /// The work below is quadratic in the number of pieces.
        const MOST_PIECES: usize = 300;
        if !self.switches.on(Optimization::Schedule) {
            return Ok(());
        }
        pieces.sort_by_key(|piece| Reverse(piece.tracks.len()));
        for at in (1..pieces.len().min(MOST_PIECES)).rev() {
            let covers =
                |&other: &usize| pieces[at].tracks.iter().all(|&track| pieces[other].has(track));
            if let Some(host) =
                (0..at).filter(covers).min_by_key(|&host| pieces[host].machine.weight())
                && let Some(both) =
                    self.cheap_product(&pieces[host], &pieces[at], TIDY_CAP.min(self.cap))?
            {
                pieces[host] = both;
                pieces.remove(at);
            }
        }
        Ok(())
    }

    /// Reduces `pieces` to their conjunction.
    pub fn conjoin(&mut self, pieces: &mut Vec<Piece>) -> Result<(), Limit> {
        let schedule = self.switches.on(Optimization::Schedule);
        if schedule {
            sequence(pieces, &[]);
        }
        // The last piece is the conjunction so far, and the one before it is next.
        let mut batched = pieces.len();
        while let Some(sum) = pieces.pop_if(|sum| sum.machine.as_constant() != Some(false)) {
            let batch = if schedule && pieces.len() <= batched {
                self.batch(pieces, sum.machine.weight())
            } else {
                Ok(batched)
            };
            pieces.push(sum);
            batched = batch?;
            let [.., next, sum] = &pieces[..] else { return Ok(()) };
            let both = if next.single && self.rejects_ill_formed(sum, next.tracks[0])? {
                sum.clone()
            } else {
                self.product(sum, next, Connective::And)?
            };
            pieces.splice(pieces.len() - 2.., [both]);
        }
        pieces.drain(..pieces.len().saturating_sub(1));
        Ok(())
    }

    /// Each product costs a pass over the conjunction so far, so the next few pieces first join each
    /// other, in pairs, while they stay far below its `weight`. Says how many pieces precede them.
    fn batch(&mut self, pieces: &mut Vec<Piece>, weight: Work) -> Result<usize, Limit> {
        let mut total = Work::NONE;
        let fits = |piece: &&Piece| {
            total += piece.machine.weight();
            total * 8 < weight
        };
        let first = pieces.len() - pieces.iter().rev().take_while(fits).count();
        loop {
            let (mut joined, count) = (Vec::new(), pieces.len() - first);
            for pair in pieces[first..].chunks(2) {
                let both = match pair {
                    [a, b]
                        if (a.machine.weight() + b.machine.weight()) * 8 < weight
                            && !a.single
                            && !b.single =>
                    {
                        self.cheap_product(a, b, weight / 4)?
                    }
                    _ => None,
                };
                joined.extend(both.map_or_else(|| pair.to_vec(), |both| vec![both]));
            }
            pieces.splice(first.., joined);
            if 4 * (pieces.len() - first) >= 3 * count {
                return Ok(first);
            }
        }
    }
}

/// Orders `pieces` for joining, last first. Each shares a track with those before if it can, brings
/// the fewest new tracks, and then has the fewest states. The tracks `known` are not new.
pub(crate) fn sequence(pieces: &mut Vec<Piece>, known: &[Track]) {
    if pieces.len() <= 1 + usize::from(known.is_empty()) {
        return;
    }
    let mut users: FxHashMap<Track, Vec<usize>> = FxHashMap::default();
    for (at, piece) in pieces.iter().enumerate() {
        piece.tracks.iter().for_each(|&track| users.entry(track).or_default().push(at));
    }
    let tracks: Vec<usize> = pieces.iter().map(|piece| piece.tracks.len()).collect();
    let mut new_tracks = tracks.clone();
    known
        .iter()
        .filter_map(|track| users.remove(track))
        .flatten()
        .for_each(|user| new_tracks[user] -= 1);
    let states: Vec<usize> = pieces.iter().map(Piece::live_states).collect();
    let key = |at: usize, new: &[usize]| {
        Reverse((new[at] == tracks[at] && new[at] > 0, new[at], states[at], at))
    };
    let mut queue: BinaryHeap<_> = (0..pieces.len()).map(|at| key(at, &new_tracks)).collect();
    let mut waiting: Vec<Option<Piece>> = pieces.drain(..).map(Some).collect();
    while let Some(Reverse((.., at))) = queue.pop() {
        let Some(piece) = waiting[at].take() else { continue };
        for user in piece.tracks.iter().filter_map(|track| users.remove(track)).flatten() {
            new_tracks[user] -= 1;
            queue.push(key(user, &new_tracks));
        }
        pieces.push(piece);
    }
    pieces.reverse();
}
