//! The shortest word that several word automata all accept, without building their product.
//!
//! This is A*. A vertex holds one diagram for each automaton, so the search follows one branch of
//! one letter at a time, and a state with millions of successors costs only those that are tried.
//! Each explicit automaton knows how far it is from accepting. The largest of those distances is a
//! lower bound on the rest of the word, and their sum breaks ties.
//!
//! *Hidden* tracks are existentially quantified. They are searched like the others, except that
//! the word may end in padding (see the module `padding`), which adds nothing to its length.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::padding::Padding;
use super::{Derivation, Implicit, Lazy, Machine, READER};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, Ref, Vertex};
use crate::kernel::error::Limit;
use crate::kernel::ids::Id as _;
use crate::kernel::ids::{IdVec, State, Track, id_type};
use crate::kernel::interner::IdInterner;
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;

const FAR: u32 = u32::MAX;

id_type! {
/// A vertex of the search.
struct Point;
}

/// By vertex of one automaton's diagrams, the fewest letters that lead to acceptance.
#[derive(Default)]
struct Distances {
    /// Any letters, and then padding for free.
    letters: IdVec<Vertex, u32>,
    /// Padding only.
    padding: IdVec<Vertex, u32>,
}

impl Distances {
    fn of(machine: &Machine, hidden: &Padding) -> Distances {
        let diagrams = &machine.diagrams[READER];
        let count = 2 * diagrams.nodes.len().max(diagrams.roots.len());
        // Each parent comes with whether padding can take the edge.
        let parents = Buckets::new(count, || {
            diagrams.edges().map(|(parent, child)| {
                let node = diagram::top(&diagrams.nodes, parent);
                let padded = parent.is_leaf() || child == node.low || hidden.is_free(node.track);
                (child.vertex(), (parent, padded))
            })
        });
        let spread = |goal: &dyn Fn(Ref) -> bool, any_letter: bool| {
            let mut distances = IdVec::filled(FAR, count);
            let states = diagrams.roots.ids().map(Ref::leaf);
            let mut queue: VecDeque<_> =
                states.filter(|&state| goal(state)).map(|state| (state, 0)).collect();
            while let Some((diagram, distance)) = queue.pop_front() {
                if distances[diagram.vertex()] != FAR {
                    continue;
                }
                distances[diagram.vertex()] = distance;
                for &(parent, _) in
                    parents.get(diagram.vertex()).iter().filter(|edge| any_letter || edge.1)
                {
                    if parent.is_leaf() {
                        queue.push_back((parent, distance + 1))
                    } else {
                        queue.push_front((parent, distance))
                    }
                }
            }
            distances
        };
        let padding = spread(&|state| machine.accepting[state.state()], false);
        Distances { letters: spread(&|state| padding[state.vertex()] != FAR, true), padding }
    }
}

/// How a vertex was reached.
#[derive(Clone, Copy)]
struct Visit {
    /// The letters begun so far, padding apart.
    letters: u32,
    parent: Point,
    /// The track that the last edge set to 1.
    set: Track,
}

/// The bound on the length and the tie-breaker; the vertex, so the newest is first; its letters.
type Entry = (Reverse<(u32, u32)>, Point, u32);

struct Search<'p, 'm> {
    parts: &'p mut [Lazy<'m>],
    distances: Vec<Distances>,
    hidden: Padding,
    /// A diagram for each part, and then `PADDING` or not.
    vertices: IdInterner<Point, Ref>,
    visits: IdVec<Point, Visit>,
    queue: BinaryHeap<Entry>,
    limit: u32,
}

const PADDING: Ref = Ref::leaf(State::FIRST);

/// The shortest word of fewer than `limit` letters, the first one included, that all parts accept.
/// If `closed`, every track is hidden or Boolean, so all but the first letter can be padding.
pub(crate) fn shortest_word(
    parts: &mut [Lazy],
    hidden: &[Track],
    closed: bool,
    limit: u32,
    meter: &mut Meter,
) -> Result<Option<Derivation>, Limit> {
    let (padded, hidden) = (!hidden.is_empty(), Padding::new(hidden));
    let distances = parts.iter().map(|part| {
        part.explicit().map(|machine| Distances::of(machine, &hidden)).unwrap_or_default()
    });
    let distances = distances.collect();
    let (vertices, visits, queue) = Default::default();
    let mut search = Search { parts, distances, hidden, vertices, visits, queue, limit };
    let (mut current, mut next) = (Vec::new(), Vec::new());
    for part in search.parts.iter_mut() {
        let start = part.start(READER, meter)?;
        next.push(part.read(READER, start, meter)?);
    }
    next.push(Ref::default());
    search.offer(&next, Visit { letters: 1, parent: Point::NONE, set: Track::NONE });
    while let Some((_, vertex, letters)) = search.queue.pop() {
        if search.visits[vertex].letters < letters {
            continue;
        }
        meter.spend(Work::LOOKUP * 5 + Work::CELL * 3 * search.parts.len())?;
        current.clear();
        current.extend_from_slice(search.vertices.get(vertex));
        let (visit, phase) =
            (Visit { letters, parent: vertex, set: Track::NONE }, search.parts.len());
        let tops = search
            .parts
            .iter()
            .zip(&current)
            .map(|(part, &diagram)| part.node(READER, diagram).track);
        let track = tops.min().unwrap_or(Track::NONE);
        next.clone_from(&current);
        if track != Track::NONE {
            for high in [true, false] {
                if high && current[phase] == PADDING && !search.hidden.is_free(track) {
                    continue;
                }
                for ((next, &diagram), part) in next.iter_mut().zip(&current).zip(&*search.parts) {
                    let branches = part.node(READER, diagram).cofactors(diagram, track);
                    *next = if high { branches.1 } else { branches.0 };
                }
                search.offer(&next, Visit { set: if high { track } else { Track::NONE }, ..visit });
            }
            continue;
        }
        if search.accepts(&current, meter)? {
            return Ok(Some(search.derivation(vertex)));
        }
        for (diagram, part) in next.iter_mut().zip(search.parts.iter_mut()) {
            *diagram = part.read(READER, diagram.state(), meter)?;
        }
        if current[phase] != PADDING && !closed {
            search.offer(&next, Visit { letters: letters + 1, ..visit });
        }
        if padded {
            next[phase] = PADDING;
            search.offer(&next, visit);
        }
    }
    Ok(None)
}

impl Search<'_, '_> {
    fn accepts(&mut self, states: &[Ref], meter: &mut Meter) -> Result<bool, Limit> {
        for (part, state) in self.parts.iter_mut().zip(states) {
            if !part.accepts(state.state(), meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn offer(&mut self, diagrams: &[Ref], visit: Visit) {
        let padding = diagrams[self.parts.len()] == PADDING;
        let (mut most, mut sum) = (0, 0u32);
        for ((part, distances), &diagram) in self.parts.iter().zip(&self.distances).zip(diagrams) {
            let distances = if padding { &distances.padding } else { &distances.letters };
            let unknown = || if diagram == Ref::leaf(part.dead(READER)) { FAR } else { 0 };
            let distance = distances.get(diagram.vertex()).copied().unwrap_or_else(unknown);
            (most, sum) = (most.max(distance), sum.saturating_add(distance));
        }
        let bound = visit.letters.saturating_add(if padding { 0 } else { most });
        if most == FAR || bound >= self.limit {
            return;
        }
        let (vertex, new) = self.vertices.intern(diagrams);
        if new {
            self.visits.push(visit);
        } else if visit.letters < self.visits[vertex].letters {
            self.visits[vertex] = visit;
        } else {
            return;
        }
        self.queue.push((Reverse((bound, sum)), vertex, visit.letters));
    }

    fn derivation(&self, last: Point) -> Derivation {
        let mut letters = vec![Vec::new(); self.visits[last].letters.index()];
        let path =
            std::iter::successors(self.visits.get(last), |visit| self.visits.get(visit.parent));
        for visit in
            path.filter(|visit| visit.set != Track::NONE && !self.hidden.is_free(visit.set))
        {
            letters[visit.letters.index() - 1].insert(0, visit.set);
        }
        let (size, mut terms) = (letters.len().into(), Terms::default());
        let whole = letters.into_iter().fold(Term::EMPTY, |word, letter| terms.root(letter, word));
        Derivation { terms, whole, size }
    }
}
