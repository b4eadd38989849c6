//! Large word automata, laid out so that one operation can run on several threads.
//!
//! States and diagram nodes are both *vertices*. They lie in *layers*: the states first, then the
//! nodes of each track, from the last track to the first. A node's children are in earlier layers,
//! so a pass over one layer has no dependencies, and can be split among threads and vectorised.
//!
//! The order within a layer depends on the number of threads, but sizes and work do not, and
//! [`Layered::numbered`] gives one result for any order.

mod convert;
mod minimize;
mod product;

use std::ops::Range;

pub(crate) use self::product::Join;
use crate::kernel::error::Limit;
use crate::kernel::ids::{Id, IdVec, Track, id_type};
use crate::kernel::sharded::Ticket;
use crate::kernel::team::Team;
use crate::kernel::work::Space;

id_type! {
    pub(crate) struct VertexId;
}

/// Whether a state accepts, or `None` if it does not care.
pub(crate) type Value = Option<bool>;

/// A node, or a state. Both children of a state are its diagram, and in place of a track it has
/// one of three numbers that come after all tracks and stand for its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Vertex {
    track: Track,
    children: [VertexId; 2],
}

const REJECTS: Track = Track::from_raw(u32::MAX - 2);
const ACCEPTS: Track = Track::from_raw(u32::MAX - 1);
const DOES_NOT_CARE: Track = Track::NONE;

impl Vertex {
    #[inline]
    pub fn node(track: Track, children: [VertexId; 2]) -> Vertex {
        Vertex { track, children }
    }

    #[inline]
    pub fn state(value: Value, diagram: VertexId) -> Vertex {
        let track = value.map_or(DOES_NOT_CARE, |accepts| if accepts { ACCEPTS } else { REJECTS });
        Vertex { track, children: [diagram; 2] }
    }

    #[inline]
    fn is_state(self) -> bool {
        self.track >= REJECTS
    }

    /// Of a state.
    #[inline]
    fn value(self) -> Value {
        (self.track != DOES_NOT_CARE).then_some(self.track == ACCEPTS)
    }

    /// Of a state.
    #[inline]
    fn diagram(self) -> VertexId {
        self.children[0]
    }
}

/// A complete deterministic automaton, all of whose vertices are reachable.
#[derive(Clone, Debug)]
pub(crate) struct Layered {
    vertices: IdVec<VertexId, Vertex>,
    states: usize,
    /// The layers of nodes. None is empty.
    layers: Vec<(Track, Range<usize>)>,
    start: VertexId,
    /// Whether it is known to be minimal, with reduced diagrams.
    is_minimal: bool,
}

impl Layered {
    /// The automaton with one state.
    pub fn constant(value: bool) -> Layered {
        let vertices = vec![Vertex::state(Some(value), VertexId::FIRST)].into();
        Layered {
            vertices,
            states: 1,
            layers: Vec::new(),
            start: VertexId::FIRST,
            is_minimal: true,
        }
    }

    /// The value of a minimal automaton that has only one.
    pub fn as_constant(&self) -> Option<bool> {
        self.vertices[self.start].value().filter(|_| self.states == 1)
    }

    pub fn states(&self) -> usize {
        self.states
    }

    /// The number of vertices.
    pub fn size(&self) -> usize {
        self.vertices.len()
    }

    /// The tracks that it tests, last first.
    pub fn tracks(&self) -> impl Iterator<Item = Track> {
        self.layers.iter().map(|layer| layer.0)
    }

    #[must_use]
    pub fn negated_if(mut self, negate: bool) -> Layered {
        for state in self.vertices.iter_mut().take(if negate { self.states } else { 0 }) {
            *state = Vertex::state(state.value().map(|accepts| !accepts), state.diagram());
        }
        self
    }

    /// The state with this value that nothing leaves, or `VertexId::NONE`.
    fn sink(&self, value: bool) -> VertexId {
        let is_sink = |&id: &VertexId| self.vertices[id] == Vertex::state(Some(value), id);
        VertexId::range(self.states).find(is_sink).unwrap_or(VertexId::NONE)
    }

    /// Sorts vertices into layers. They refer to each other by index.
    /// `tracks` has all that they test, in order.
    pub fn from_list(
        list: Vec<Vertex>,
        start: VertexId,
        tracks: &[Track],
        team: Team,
    ) -> Result<Layered, Limit> {
        let ticket = |id: VertexId| Ticket::new(0, id.index());
        Layered::arrange(&[list], start, ticket, tracks, team.for_items(0))
    }

    /// The same for vertices in several shards, where `ticket` says what a reference means.
    fn arrange(
        shards: &[Vec<Vertex>],
        start: VertexId,
        ticket: impl Fn(VertexId) -> Ticket + Sync,
        tracks: &[Track],
        team: Team,
    ) -> Result<Layered, Limit> {
        let total: usize = shards.iter().map(Vec::len).sum();
        team.budget.reserve((Space::of::<Vertex>() + Space::ID) * total)?;
        let layer_of = layer_finder(tracks);

        // Each shard gets one stretch of each layer.
        let mut sizes = vec![Vec::new(); shards.len()];
        team.each(shards.iter().zip(&mut sizes), |(shard, sizes)| {
            *sizes = vec![0; 1 + tracks.len()];
            shard.iter().for_each(|vertex| sizes[layer_of(vertex)] += 1);
            Ok(())
        })?;
        let mut vertices = team.filled(Vertex::default(), total)?;
        let (mut rest, mut bounds) = (&mut vertices[..], vec![0]);
        let mut firsts = vec![Vec::new(); shards.len()];
        let mut stretches: Vec<Vec<_>> = shards.iter().map(|_| Vec::new()).collect();
        for layer in 0..=tracks.len() {
            for (shard, sizes) in sizes.iter().enumerate() {
                firsts[shard].push(total - rest.len());
                let stretch = rest.split_off_mut(..sizes[layer]).unwrap_or_default();
                stretches[shard].push(stretch.iter_mut());
            }
            bounds.push(total - rest.len());
        }

        let mut names: Vec<Vec<VertexId>> = vec![Vec::new(); shards.len()];
        team.each(shards.iter().zip(&firsts).zip(&mut names), |((shard, firsts), names)| {
            let mut next = firsts.clone();
            let name = |vertex| {
                let next = &mut next[layer_of(vertex)];
                *next += 1;
                VertexId::new(*next - 1)
            };
            *names = shard.iter().map(name).collect();
            Ok(())
        })?;
        let name = |old: VertexId| names[ticket(old).shard()][ticket(old).place()];
        team.each(shards.iter().zip(stretches), |(shard, mut stretches)| {
            for vertex in shard {
                if let Some(place) = stretches[layer_of(vertex)].next() {
                    *place = Vertex { children: vertex.children.map(name), ..*vertex };
                }
            }
            Ok(())
        })?;
        let layers = tracks.iter().rev().zip(bounds[1..].windows(2));
        let layers = layers.map(|(&track, bounds)| (track, bounds[0]..bounds[1]));
        Ok(Layered {
            vertices: vertices.into(),
            states: bounds[1],
            layers: layers.filter(|layer| !layer.1.is_empty()).collect(),
            start: name(start),
            is_minimal: false,
        })
    }
}

/// The function from a vertex to the index of its layer, if all of `tracks` have one.
fn layer_finder(tracks: &[Track]) -> impl Fn(&Vertex) -> usize + Sync + use<> {
    let first = tracks.first().map_or(0, |track| track.index());
    let states = tracks.last().map_or(0, |last| last.index() + 1 - first);
    let mut layers = vec![0u32; states + 1];
    for (track, layer) in tracks.iter().rev().zip(1..) {
        layers[track.index() - first] = layer;
    }
    move |vertex| layers[(vertex.track.index() - first).min(states)].index()
}
