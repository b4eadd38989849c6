//! What projection must add in words and trees.
//!
//! A projected set may reach beyond the letters that the other tracks need. Out there the letters
//! are *padding*: zero on the kept tracks, and free on the projected ones. So a word state accepts
//! if padding can lead it to acceptance, and an empty subtree has the states of all padding trees.

use super::{Implicit, LEFT, Machine, READER, RIGHT, SORTS, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Node, Ref, Vertex};
use crate::kernel::error::Limit;
use crate::kernel::ids::{State, Track};
use crate::kernel::reach::Reach;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::Work;

pub(super) struct Padding {
    free: Tracks,
    words: Reach<Vertex>,
    trees: Option<[Vec<State>; SORTS]>,
}

/// A set of tracks. It starts at its least, so that one late track takes no more than an early one.
struct Tracks {
    first: Track,
    members: Vec<bool>,
}

impl Tracks {
    #[inline]
    fn has(&self, track: Track) -> bool {
        self.members.get(track.index().wrapping_sub(self.first.index())) == Some(&true)
    }
}

/// The branches of a node that padding can take.
fn branches(free: &Tracks, node: Node) -> impl Iterator<Item = Ref> + use<> {
    std::iter::once(node.low).chain(free.has(node.track).then_some(node.high))
}

impl Machine {
    /// Whether a word automaton accepts some word in which `track` is never 1.
    pub fn accepts_without(&self, track: Track, meter: &mut Meter) -> Result<bool, Limit> {
        let others: Vec<Track> =
            self.support().into_iter().filter(|&other| other != track).collect();
        Padding::new(&others).accepts(&mut &*self, self.start[READER], meter)
    }
}

impl Padding {
    pub fn new(projected: &[Track]) -> Padding {
        let first = projected.iter().copied().min().unwrap_or_default();
        let mut members =
            vec![false; projected.iter().max().map_or(0, |&last| last.index() - first.index() + 1)];
        projected.iter().for_each(|&track| members[track.index() - first.index()] = true);
        Padding { free: Tracks { first, members }, words: Reach::default(), trees: None }
    }

    pub fn free_tracks(&self) -> Vec<Track> {
        (0..self.free.members.len())
            .map(|offset| self.free.first.after(offset))
            .filter(|&track| self.is_free(track))
            .collect()
    }

    #[inline]
    pub fn is_free(&self, track: Track) -> bool {
        self.free.has(track)
    }

    /// Whether padding can lead a word state to acceptance.
    pub fn accepts(
        &mut self,
        source: &mut impl Implicit,
        state: State,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        self.words.search(Ref::leaf(state).vertex(), |from, next| {
            meter.spend(Work::EDGE)?;
            let diagram = Ref::of_vertex(from);
            if !diagram.is_leaf() {
                next.extend(branches(&self.free, source.node(READER, diagram)).map(Ref::vertex));
            } else if source.accepts(diagram.state(), meter)? {
                return Ok(true);
            } else {
                next.push(source.read(READER, diagram.state(), meter)?.vertex());
            }
            Ok(false)
        })
    }

    /// The live states of padding trees, as left or as right children.
    pub fn trees(
        &mut self,
        source: &mut impl Implicit,
        sort: Sort,
        meter: &mut Meter,
    ) -> Result<&[State], Limit> {
        let trees = match self.trees.take() {
            Some(known) => known,
            None => self.saturate(source, meter)?,
        };
        Ok(&self.trees.insert(trees)[sort])
    }

    fn saturate(
        &self,
        source: &mut impl Implicit,
        meter: &mut Meter,
    ) -> Result<[Vec<State>; SORTS], Limit> {
        let mut found: [Vec<State>; SORTS] = Default::default();
        let mut seen: [ScratchSet<Vertex>; SORTS] = Default::default();
        let mut pending = Vec::new();
        for sort in [LEFT, RIGHT] {
            pending.push((sort, Ref::leaf(source.start(sort, meter)?)));
        }
        while let Some((sort, diagram)) = pending.pop() {
            if diagram == Ref::leaf(source.dead(sort)) || !seen[sort].insert(diagram.vertex()) {
                continue;
            }
            if !diagram.is_leaf() {
                pending.extend(
                    branches(&self.free, source.node(sort, diagram)).map(|branch| (sort, branch)),
                );
                continue;
            }
            let state = diagram.state();
            found[sort].push(state);
            meter.spend(Work::ENTRY + Work::READ * found[LEFT + RIGHT - sort].len())?;
            for &other in &found[LEFT + RIGHT - sort] {
                let (left, right) = if sort == LEFT { (state, other) } else { (other, state) };
                let pair = source.combine(left, right, meter)?;
                if seen[READER].insert(Ref::leaf(pair).vertex()) {
                    for target in [LEFT, RIGHT] {
                        pending.push((target, source.read(target, pair, meter)?));
                    }
                }
            }
        }
        Ok(found)
    }
}
