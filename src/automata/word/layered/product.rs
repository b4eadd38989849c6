//! The product of two layered automata, breadth-first over pairs of vertices.
//!
//! Each thread owns the pairs of one shard. In a *wave* it takes some that are new, and asks for
//! the tickets of their children. Every reachable pair is handled exactly once, whoever owns it.

use super::{Layered, Value, Vertex, VertexId};
use crate::kernel::error::Limit;
use crate::kernel::ids::Track;
use crate::kernel::sharded::{self, Batch, Pair, Shard, Ticket};
use crate::kernel::team::Team;
use crate::kernel::work::Work;

/// The most pairs that a thread takes in one wave. Its batch should stay in the cache.
const WAVE: usize = 1 << 14;

/// A product that cannot have more pairs than this is not worth splitting into shards.
const MOST_UNSHARDED: usize = 1 << 17;

/// A matrix of all pairs takes the place of hashing once one pair in so many has been reached.
const MATRIX_DENSITY: usize = 32;

/// How a product's value follows from those of its factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Join {
    And,
    Iff,
    /// The first's value where the second accepts, and "don't care" elsewhere.
    Within,
}

impl Join {
    pub(super) fn value(self, first: Value, second: Value) -> Value {
        match self {
            Join::And => Some(first? & second?),
            Join::Iff => Some(first? == second?),
            Join::Within => first.filter(|_| second == Some(true)),
        }
    }
}

struct Factors<'a> {
    automata: [&'a Layered; 2],
    join: Join,
    /// For each factor, the sink that settles the product's value, or `VertexId::NONE`.
    settling: [VertexId; 2],
    /// The one pair that stands for all with such a sink.
    settled: [VertexId; 2],
}

impl<'a> Factors<'a> {
    fn new(first: &'a Layered, second: &'a Layered, join: Join) -> Factors<'a> {
        let settling = match join {
            Join::And => [first.sink(false), second.sink(false)],
            Join::Iff => [VertexId::NONE; 2],
            Join::Within => [VertexId::NONE, second.sink(false)],
        };
        let settled = match settling {
            [VertexId::NONE, sink] => [first.start, sink],
            [sink, _] => [sink, second.start],
        };
        Factors { automata: [first, second], join, settling, settled }
    }

    #[inline]
    fn pair(&self, first: VertexId, second: VertexId) -> Pair {
        let is_settled = (first == self.settling[0]) | (second == self.settling[1]);
        if is_settled { self.settled } else { [first, second] }.map(VertexId::raw)
    }

    /// The vertex of `pair` without its children, for which `batch` is asked.
    #[inline]
    fn expand(&self, pair: Pair, batch: &mut Batch) -> Vertex {
        let ids = pair.map(VertexId::from_raw);
        let [first, second] = [0, 1].map(|side| self.automata[side].vertices[ids[side]]);
        if first.is_state() & second.is_state() {
            batch.ask(self.pair(first.diagram(), second.diagram()));
            return Vertex::state(self.join.value(first.value(), second.value()), VertexId::NONE);
        }
        let track = first.track.min(second.track);
        let first = if first.track == track { first.children } else { [ids[0]; 2] };
        let second = if second.track == track { second.children } else { [ids[1]; 2] };
        batch.ask(self.pair(first[0], second[0]));
        batch.ask(self.pair(first[1], second[1]));
        Vertex::node(track, [VertexId::NONE; 2])
    }
}

/// The vertices of one shard. Their children are tickets.
#[derive(Default)]
#[repr(align(128))]
struct Built {
    vertices: Vec<Vertex>,
    /// The later ones wait for their children.
    finished: usize,
}

impl Built {
    /// Gives the waiting vertices the children that `batch` asked for.
    fn finish(&mut self, batch: &mut Batch) {
        let mut tickets = batch.tickets().map(|ticket| VertexId::from_raw(ticket.0));
        for vertex in &mut self.vertices[self.finished..] {
            let low = tickets.next().unwrap_or_default();
            let high = if vertex.is_state() { low } else { tickets.next().unwrap_or_default() };
            vertex.children = [low, high];
        }
        self.finished = self.vertices.len();
        drop(tickets);
        batch.clear();
    }
}

impl Layered {
    /// The reachable part of the product. It is not minimal, and may hold equal nodes. `spend`
    /// hears of the work after each wave, and can stop it.
    pub fn product(
        &self,
        other: &Layered,
        join: Join,
        team: Team,
        spend: &mut dyn FnMut(Work) -> Result<(), Limit>,
    ) -> Result<Layered, Limit> {
        let factors = Factors::new(self, other, join);
        let most = self.size().saturating_mul(other.size());
        let team = if most <= MOST_UNSHARDED { team.for_items(0) } else { team };
        let members = || 0..team.size();
        let mut shards: Vec<Shard> = members().map(|_| Shard::expecting(0)).collect();
        let mut batches: Vec<Batch> = members().map(|_| Batch::new(team)).collect();
        let mut built: Vec<Built> = members().map(|_| Built::default()).collect();

        batches[0].ask(factors.pair(self.start, other.start));
        sharded::answer(&mut shards, &mut batches, team.for_items(1))?;
        let start = VertexId::from_raw(batches[0].tickets().next().map_or(0, |ticket| ticket.0));
        let mut reached = 0;
        loop {
            if most / MATRIX_DENSITY <= reached.max(self.size() + other.size()) {
                let bounds = [self.size(), other.size()];
                shards.iter_mut().try_for_each(|shard| shard.use_matrix(bounds, team))?;
            }
            let pairs: usize = shards.iter().map(|shard| shard.fresh.len().min(WAVE)).sum();
            let team = team.for_items(2 * pairs);
            let members = shards.iter_mut().zip(&mut batches).zip(&mut built);
            team.each(members, |((shard, batch), built)| {
                built.finish(batch);
                let wave = shard.fresh.drain(..shard.fresh.len().min(WAVE));
                built.vertices.extend(wave.map(|pair| factors.expand(pair, batch)));
                Ok(())
            })?;
            if pairs == 0 {
                break;
            }
            sharded::answer(&mut shards, &mut batches, team)?;
            reached += pairs;
            spend(Work::ENTRY * pairs)?;
        }
        drop(shards);

        let mut tracks: Vec<Track> = self.tracks().chain(other.tracks()).collect();
        tracks.sort_unstable();
        tracks.dedup();
        let built: Vec<Vec<Vertex>> = built.into_iter().map(|built| built.vertices).collect();
        let team = team.for_items(built[0].len());
        Layered::arrange(&built, start, |child| Ticket(child.raw()), &tracks, team)
    }
}
