//! Projection of a block of tracks, determinised on the fly.
//!
//! Forgetting tracks makes the automaton nondeterministic (for forests, a BUNFA), and a state of
//! the result is a set of its states. The nondeterministic diagrams are never built: the diagram
//! of a set comes from one descent through the diagrams of all its members together, which takes
//! both branches of a projected track.
//!
//! Sets are kept small. Dead states are dropped, a set that holds the top state is just that
//! state, and with [`Subsets::pruned`] a member is dropped if others accept all that it does.

use std::ops::Range;

use super::holders::Holders;
use super::padding::Padding;
use super::prune::Pruner;
use super::states::States;
use super::table::Side;
use super::{Diagrams, Implicit, READER, SORTS, Shape, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Node, Nodes, Ref, Vertex};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State, Track};
use crate::kernel::subsets::{ScratchSet, SubsetTable};
use crate::kernel::work::Work;

/// A nondeterministic word automaton. The leaves of its diagrams are indices into `sets`.
pub(super) struct Nondeterministic {
    pub diagrams: Diagrams,
    pub sets: IdVec<State, Vec<State>>,
    pub accepting: IdVec<State, bool>,
}

pub(crate) struct Subsets<A> {
    source: A,
    padding: Padding,
    states: States,
    unions: [Unions; SORTS],
    /// The lists of diagrams that the descent is working on, one after another, as vertices.
    lists: Vec<Vertex>,
    pending: Vec<Ref>,
    /// The vertices, and the states, that are being collected.
    met: ScratchSet<Vertex>,
    seen: ScratchSet<State>,
    row: Row,
    holders: Holders,
}

/// The diagrams into one sort.
#[derive(Default)]
struct Unions {
    nodes: Nodes,
    /// Every list of diagrams met, and its union once that is known.
    lists: SubsetTable<Vertex>,
    known: IdVec<u32, Option<Ref>>,
}

/// For one set of left states, what each single right state combines with them to.
#[derive(Default)]
struct Row {
    left: Option<State>,
    members: Vec<State>,
    right_members: Vec<State>,
    /// By right state, a range of `images`, valid for the states in `known`.
    ranges: IdVec<State, Range<usize>>,
    known: ScratchSet<State>,
    images: Vec<State>,
}

impl<A: Implicit> Subsets<A> {
    pub fn new(source: A, tracks: &[Track]) -> Self {
        let (states, unions, lists, pending, met, seen, row, holders) = Default::default();
        Subsets {
            source,
            padding: Padding::new(tracks),
            states,
            unions,
            lists,
            pending,
            met,
            seen,
            row,
            holders,
        }
    }

    /// Drops subsumed members from sets, once it has done the work of `patience` passes over the
    /// source without that. It has no effect unless the source is explicit, and so minimal.
    pub fn pruned(mut self, patience: usize) -> Self {
        let projected = self.padding.free_tracks();
        self.states.pruner =
            self.source.explicit().map(|machine| Pruner::new(machine, projected, patience));
        self
    }

    /// The projection of an explicit word automaton, not determinised.
    pub(super) fn into_nondeterministic(
        mut self,
        meter: &mut Meter,
    ) -> Result<Nondeterministic, Limit> {
        let (mut roots, mut accepting) = (IdVec::default(), IdVec::default());
        for state in State::range(self.source.count(READER)) {
            self.pending.push(self.source.read(READER, state, meter)?);
            roots.push(self.unite(READER, meter)?);
            accepting.push(self.padding.accepts(&mut self.source, state, meter)?);
        }
        let mut sets = IdVec::filled(Vec::new(), self.count(READER));
        sets.ids()
            .zip(sets.iter_mut())
            .for_each(|(set, members)| self.states.decode(READER, set, members));
        Ok(Nondeterministic {
            diagrams: Diagrams { nodes: self.take_nodes(READER), roots },
            sets,
            accepting,
        })
    }

    #[inline]
    fn spend(&mut self, work: Work, meter: &mut Meter) -> Result<(), Limit> {
        if let Some(pruner) = &mut self.states.pruner {
            pruner.earn(work);
        }
        meter.spend(work)
    }

    /// The state of the set in `self.seen`.
    #[inline]
    fn state(&mut self, sort: Sort, meter: &mut Meter) -> Result<State, Limit> {
        self.states.of(sort, &self.seen, &self.source, meter)
    }

    /// The union of the diagrams in `self.pending`.
    fn unite(&mut self, sort: Sort, meter: &mut Meter) -> Result<Ref, Limit> {
        let start = self.lists.len();
        let track = self.gather(sort);
        self.spend(Work::EDGE * 3 + Work::CELL * self.met.members().len(), meter)?;
        let union = if track == Track::NONE {
            self.seen.clear();
            self.lists[start..]
                .iter()
                .for_each(|&leaf| _ = self.seen.insert(Ref::of_vertex(leaf).state()));
            Ref::leaf(self.state(sort, meter)?)
        } else {
            let unions = &mut self.unions[sort];
            let (list, new) = unions.lists.intern_within(&self.lists[start..], &self.met);
            if new {
                unions.known.push(None);
            }
            match unions.known[list] {
                Some(known) => known,
                None => {
                    let union = self.descend(sort, start, track, meter)?;
                    *self.unions[sort].known[list].insert(union)
                }
            }
        };
        self.lists.truncate(start);
        Ok(union)
    }

    /// Moves `pending` to a new list, without repeats, dead leaves or projected tests on top.
    /// Returns the first track that the list tests.
    #[inline]
    fn gather(&mut self, sort: Sort) -> Track {
        let nodes = self.source.nodes(sort);
        let (dead, top) = (Ref::leaf(self.source.dead(sort)), Ref::leaf(self.source.top(sort)));
        let (start, mut first) = (self.lists.len(), Track::NONE);
        self.met.clear();
        while let Some(diagram) = self.pending.pop() {
            if diagram == top {
                self.pending.clear();
                self.lists.truncate(start);
                self.lists.push(top.vertex());
                return Track::NONE;
            }
            if diagram == dead || !self.met.insert(diagram.vertex()) {
                continue;
            }
            if !diagram.is_leaf() {
                let node = nodes[diagram.id()];
                if self.padding.is_free(node.track) {
                    self.pending.extend([node.low, node.high]);
                    continue;
                }
                first = first.min(node.track);
            }
            self.lists.push(diagram.vertex());
        }
        first
    }

    fn descend(
        &mut self,
        sort: Sort,
        start: usize,
        track: Track,
        meter: &mut Meter,
    ) -> Result<Ref, Limit> {
        self.spend(Work::ENTRY, meter)?;
        let mut branch = |high: bool| {
            let source = &self.source;
            self.pending.extend(self.lists[start..].iter().map(|&vertex| {
                let diagram = Ref::of_vertex(vertex);
                let parts = source.node(sort, diagram).cofactors(diagram, track);
                if high { parts.1 } else { parts.0 }
            }));
            self.unite(sort, meter)
        };
        let (low, high) = (branch(false)?, branch(true)?);
        Node { track, low, high }.push_to(&mut self.unions[sort].nodes)
    }

    /// Adds to `self.seen` what the row's members combine with `right` to.
    #[inline]
    fn collect(&mut self, right: State, meter: &mut Meter) -> Result<(), Limit> {
        for &left in &self.row.members {
            let state = self.source.combine(left, right, meter)?;
            if state != self.source.dead(READER) {
                self.seen.insert(state);
            }
        }
        Ok(())
    }

    /// Fills `self.seen` for a row with many members, whose images are worth remembering.
    fn collect_by_images(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        for index in 0..self.row.right_members.len() {
            let right = self.row.right_members[index];
            if self.row.known.contains(right) {
                continue;
            }
            self.spend(Work::READ * self.row.members.len(), meter)?;
            self.seen.clear();
            self.collect(right, meter)?;
            let row = &mut self.row;
            let start = row.images.len();
            row.images.extend_from_slice(self.seen.members());
            *row.ranges.grown_to(right, 0..0) = start..row.images.len();
            row.known.insert(right);
        }
        self.seen.clear();
        let mut work = Work::NONE;
        for &right in &self.row.right_members {
            let images = &self.row.images[self.row.ranges[right].clone()];
            work += Work::READ * (1 + images.len());
            self.seen.extend(images.iter().copied());
        }
        self.spend(work, meter)
    }
}

impl<A: Implicit> Implicit for Subsets<A> {
    #[inline]
    fn shape(&self) -> Shape {
        self.source.shape()
    }

    fn count(&self, sort: Sort) -> usize {
        self.states.count(sort)
    }

    fn start(&mut self, sort: Sort, meter: &mut Meter) -> Result<State, Limit> {
        let members = match self.shape() {
            Shape::Tree => self.padding.trees(&mut self.source, sort, meter)?,
            _ => &[self.source.start(sort, meter)?],
        };
        self.seen.clear();
        for &member in members.iter().filter(|&&member| member != self.source.dead(sort)) {
            self.seen.insert(member);
        }
        self.state(sort, meter)
    }

    fn accepts(&mut self, state: State, meter: &mut Meter) -> Result<bool, Limit> {
        let mut members = Vec::new();
        self.states.decode(self.shape().judged(), state, &mut members);
        meter.spend(Work::READ * members.len())?;
        for member in members {
            let accepts = match self.shape() {
                Shape::Word => self.padding.accepts(&mut self.source, member, meter)?,
                _ => self.source.accepts(member, meter)?,
            };
            if accepts {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read(&mut self, target: Sort, state: State, meter: &mut Meter) -> Result<Ref, Limit> {
        self.states.decode(READER, state, &mut self.row.right_members);
        self.pending.clear();
        self.lists.clear();
        for &member in &self.row.right_members {
            self.pending.push(self.source.read(target, member, meter)?);
        }
        self.unite(target, meter)
    }

    fn nodes(&self, target: Sort) -> &Nodes {
        &self.unions[target].nodes
    }

    #[inline]
    fn combine(&mut self, left: State, right: State, meter: &mut Meter) -> Result<State, Limit> {
        let (rows, columns) = self.shape().table().unwrap_or_default();
        if self.row.left != Some(left) {
            self.states.decode(rows, left, &mut self.row.members);
            self.row.left = Some(left);
            self.row.known.clear();
            self.row.images.clear();
        }
        self.states.decode(columns, right, &mut self.row.right_members);
        if self.row.members.len() > 2 && self.row.right_members.len() > 1 {
            self.collect_by_images(meter)?;
        } else {
            self.spend(
                Work::EDGE + Work::READ * self.row.members.len() * self.row.right_members.len(),
                meter,
            )?;
            self.seen.clear();
            for index in 0..self.row.right_members.len() {
                self.collect(self.row.right_members[index], meter)?;
            }
        }
        self.state(READER, meter)
    }

    fn partners(&mut self, side: Side, state: State, partners: &mut Vec<State>) -> bool {
        let (rows, columns) = self.shape().table().unwrap_or_default();
        let (own, others) = side.arrange(rows, columns);
        let (states, mut members, mut met) = (&self.states, Vec::new(), Vec::new());
        states.decode(own, state, &mut members);
        if !members.iter().all(|&member| self.source.partners(side, member, &mut met)) {
            return false;
        }
        let holders = self.holders.of(side.other(), states.count(others), |set, enter| {
            states.decode(others, set, &mut members);
            members.iter().copied().for_each(enter);
        });
        met.sort_unstable();
        met.dedup();
        self.seen.clear();
        self.seen.extend(met.iter().filter_map(|&member| holders.get(member)).flatten().copied());
        partners.extend_from_slice(self.seen.members());
        true
    }

    fn dead(&self, sort: Sort) -> State {
        self.states.sinks(sort).0
    }

    fn top(&self, sort: Sort) -> State {
        self.states.sinks(sort).1
    }

    fn take_nodes(&mut self, target: Sort) -> Nodes {
        std::mem::take(&mut self.unions[target].nodes)
    }
}
