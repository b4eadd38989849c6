//! Minimising a layered automaton by Moore's rounds, on hashes.
//!
//! A state's *signature* starts as its value. Each round hashes every diagram over the signatures
//! at its leaves, and mixes that into its state's signature. Equivalent states always have equal
//! signatures, since a node whose children hash alike takes their hash. Once a round parts no
//! states, those with equal signatures are merged, and that is checked exactly.
//!
//! Most automata settle in a few rounds. One that does not goes to the O(m log n) algorithm.

use super::{Layered, Vertex, VertexId};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::sharded::{self, Batch, Pair, Shard};
use crate::kernel::team::Team;
use crate::kernel::work::{Space, Work};

/// The other algorithm costs about this many rounds.
const MOST_ROUNDS: usize = 40;

/// A round is slow if that many like it would not part all states.
const MOST_SLOW_ROUNDS: usize = 6;

/// An automaton on the way to another may have this many times the states that it needs.
const TOLERATED: usize = 2;

/// Children's hashes are gathered for this many nodes, and then mixed in vector registers.
const BLOCK: usize = 64;

#[inline(always)]
fn mix(first: u32, second: u32, salt: u32) -> u32 {
    let both = first.wrapping_mul(0x9e37_79b1).rotate_left(15) ^ second ^ salt;
    let both = (both ^ both >> 16).wrapping_mul(0x85eb_ca6b);
    let both = (both ^ both >> 13).wrapping_mul(0xc2b2_ae35);
    both ^ both >> 16
}

/// Hashes nodes of one layer, given the hashes of all earlier layers. AVX2 makes this loop 1.6 times
/// as fast.
fn hash_nodes(nodes: &[Vertex], earlier: &[u32], salt: u32, hashes: &mut [u32]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(nodes: &[Vertex], earlier: &[u32], salt: u32, hashes: &mut [u32]) {
            hash_in_blocks(nodes, earlier, salt, hashes);
        }
        // SAFETY: the processor has AVX2, which is all that `with_avx2` needs.
        #[allow(unsafe_code, reason = "the baseline has no 32-bit vector multiplication")]
        return unsafe { with_avx2(nodes, earlier, salt, hashes) };
    }
    hash_in_blocks(nodes, earlier, salt, hashes);
}

#[inline(always)]
fn hash_in_blocks(nodes: &[Vertex], earlier: &[u32], salt: u32, hashes: &mut [u32]) {
    let (mut lows, mut highs) = ([0; BLOCK], [0; BLOCK]);
    for (nodes, hashes) in nodes.chunks(BLOCK).zip(hashes.chunks_mut(BLOCK)) {
        for ((node, low), high) in nodes.iter().zip(&mut lows).zip(&mut highs) {
            (*low, *high) = (earlier[node.children[0].index()], earlier[node.children[1].index()]);
        }
        for ((hash, &low), &high) in hashes.iter_mut().zip(&lows).zip(&highs) {
            *hash = if low == high { low } else { mix(low, high, salt) };
        }
    }
}

/// Numbers distinct pairs from `first` on, and lists them in that order. `pair` is asked about each
/// index of `names`, and gives the pair there, or else the name that it has without one.
fn number_pairs(
    names: &mut [VertexId],
    first: usize,
    team: Team,
    pair: impl Fn(usize) -> Result<Pair, VertexId> + Sync,
) -> Result<impl Iterator<Item = Pair>, Limit> {
    let team = team.for_items(names.len());
    let share = team.share(names.len());
    let mut batches: Vec<Batch> = (0..team.size()).map(|_| Batch::new(team)).collect();
    team.each(
        names.chunks_mut(share).zip(&mut batches).enumerate(),
        |(member, (names, batch))| {
            batch.expect(names.len());
            for (name, index) in names.iter_mut().zip(member * share..) {
                *name = pair(index).map(|pair| batch.ask(pair)).err().unwrap_or(VertexId::NONE);
            }
            Ok(())
        },
    )?;
    let mut shards: Vec<Shard> = (0..team.size()).map(|_| Shard::expecting(share)).collect();
    sharded::answer(&mut shards, &mut batches, team)?;
    let mut firsts = vec![first];
    shards.iter().for_each(|shard| firsts.push(firsts[firsts.len() - 1] + shard.fresh.len()));
    team.each(names.chunks_mut(share).zip(&batches), |(names, batch)| {
        let asked = names.iter_mut().filter(|name| **name == VertexId::NONE);
        for (name, ticket) in asked.zip(batch.tickets()) {
            *name = VertexId::new(firsts[ticket.shard()] + ticket.place());
        }
        Ok(())
    })?;
    Ok(shards.into_iter().flat_map(|shard| shard.fresh))
}

impl Layered {
    /// The minimal automaton with the same values, and with reduced diagrams.
    pub fn minimize(self, team: Team, meter: &mut Meter) -> Result<Layered, Limit> {
        if self.is_minimal {
            return Ok(self);
        }
        self.moore(team, meter)?.or_else(|_| self.minimize_incrementally(team, meter))
    }

    /// The minimal automaton, or this one if it is slow to refine and known to be little larger.
    pub fn shrink(self, team: Team, meter: &mut Meter) -> Result<Layered, Limit> {
        match self.moore(team, meter)? {
            Ok(minimal) => Ok(minimal),
            Err(classes) if self.states <= TOLERATED * classes => Ok(self),
            Err(_) => self.minimize_incrementally(team, meter),
        }
    }

    /// The minimal automaton, or a number of states that it has at least if refinement is slow.
    fn moore(&self, team: Team, meter: &mut Meter) -> Result<Result<Layered, usize>, Limit> {
        team.budget.reserve((Space::of::<Vertex>() + Space::ID * 2) * self.size())?;
        let states = &(*self.vertices)[..self.states];
        let mut signatures: Vec<Pair> = states.iter().map(|state| [state.track.raw(); 2]).collect();
        let mut hashes = vec![0; self.size()];
        let mut names = team.filled(VertexId::NONE, self.size())?;
        let (mut classes, mut slow_rounds) = (0, 0);
        for _ in 0..MOST_ROUNDS {
            meter.spend(Work::READ * self.size() + Work::LOOKUP * self.states)?;
            self.refine(&mut signatures, &mut hashes, team)?;
            let signature = |state: usize| Ok(signatures[state]);
            let distinct = number_pairs(&mut names[..self.states], 0, team, signature)?.count();
            let gain = distinct.saturating_sub(std::mem::replace(&mut classes, distinct));
            if (gain == 0 || classes == self.states)
                && let Some(minimal) = self.quotient(&mut names, classes, team, meter)?
            {
                return Ok(Ok(minimal));
            }
            slow_rounds += usize::from(gain * MOST_ROUNDS < self.states - classes);
            if slow_rounds == MOST_SLOW_ROUNDS {
                break;
            }
        }
        Ok(Err(classes))
    }

    /// One round.
    fn refine(&self, signatures: &mut [Pair], hashes: &mut [u32], team: Team) -> Result<(), Limit> {
        let vertices: &[Vertex] = &self.vertices;
        hashes.iter_mut().zip(&*signatures).for_each(|(hash, signature)| *hash = signature[0]);
        for (track, layer) in &self.layers {
            // A node takes a fraction of the time of an item.
            let team = team.for_items(layer.len() / 4);
            let (earlier, own) = hashes[..layer.end].split_at_mut(layer.start);
            let (share, salt) = (team.share(layer.len()), mix(track.raw(), 1, 0));
            let shares = vertices[layer.clone()].chunks(share).zip(own.chunks_mut(share));
            team.each(shares, |(nodes, own)| {
                hash_nodes(nodes, earlier, salt, own);
                Ok(())
            })?;
        }
        // Two signatures that differ never become one, unless their diagrams' hashes differ too.
        for (signature, state) in signatures.iter_mut().zip(vertices) {
            let [newer, older] = *signature;
            *signature = [older ^ mix(hashes[state.diagram().index()], newer, 1), newer];
        }
        Ok(())
    }

    /// Merges the states that have one name, or gives `None` if they do not behave alike.
    fn quotient(
        &self,
        names: &mut [VertexId],
        classes: usize,
        team: Team,
        meter: &mut Meter,
    ) -> Result<Option<Layered>, Limit> {
        let old: &[Vertex] = &self.vertices;
        let unseen = Vertex::state(None, VertexId::NONE);
        let (mut vertices, mut layers) = (Vec::with_capacity(old.len()), Vec::new());
        vertices.resize(classes, unseen);
        for (track, layer) in &self.layers {
            meter.spend(Work::LOOKUP * layer.len())?;
            let (earlier, own) = names[..layer.end].split_at_mut(layer.start);
            let (nodes, first) = (&old[layer.clone()], vertices.len());
            let distinct = number_pairs(own, first, team, |index| {
                let [low, high] = nodes[index].children.map(|child| earlier[child.index()]);
                if low == high { Err(low) } else { Ok([low.raw(), high.raw()]) }
            })?;
            distinct
                .for_each(|pair| vertices.push(Vertex::node(*track, pair.map(VertexId::from_raw))));
            if vertices.len() > first {
                layers.push((*track, first..vertices.len()));
            }
        }
        vertices.shrink_to_fit();
        let mut vertices = IdVec::from(vertices);
        for (state, &name) in old[..self.states].iter().zip(&*names) {
            let merged = Vertex::state(state.value(), names[state.diagram().index()]);
            if ![unseen, merged].contains(&std::mem::replace(&mut vertices[name], merged)) {
                return Ok(None);
            }
        }
        Ok(Some(Layered {
            vertices,
            states: classes,
            layers,
            start: names[self.start.index()],
            is_minimal: true,
        }))
    }
}
