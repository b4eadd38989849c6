//! A forest automaton that is left unfinished: minimal automata under products and projections
//! that have not been carried out. A [`Visited`] carries them out as far as one document needs.
//!
//! As in the compiler, a part need only be right where each node variable marks exactly one node.
//! A *guard* checks that, for the variables that a projection binds and for those of the whole.

mod letters;
mod renew;
mod visited;

use std::sync::Arc;

use fixedbitset::FixedBitSet;

pub(crate) use self::visited::Visited;
use crate::automata::symbolic::Machine;
use crate::kernel::ids::{IdVec, Track, id_type};
use crate::kernel::reach::reached;
use crate::kernel::signature::{Kind, Shape};

id_type! {
    /// A part comes after its operands.
    pub(crate) struct PartId;
}

/// What a product accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    And,
    Iff,
    /// Like `And`, where the first operand is a guard.
    Guard,
    /// The operands mean the same. The verdict is settled as soon as either has settled it.
    Same,
}

/// One automaton, or one operation on others.
#[derive(Clone, Debug)]
pub(crate) enum Part {
    Finished(Arc<Machine>),
    /// The guard of one track.
    Once(Track),
    /// The track marks one of these nodes of the document at hand, numbered in document order.
    Among(Track, Arc<FixedBitSet>),
    /// Another part, perhaps negated. A track that is the first of a pair there is the second here.
    /// The pairs are sorted.
    Renamed {
        inner: PartId,
        negated: bool,
        tracks: Arc<[(Track, Track)]>,
    },
    Product(Link, [PartId; 2]),
    /// Some values of `bound`, which are sorted, satisfy a product whose link is [`Link::Guard`].
    Projection {
        guarded: PartId,
        bound: Arc<[Track]>,
    },
}

impl Part {
    fn operands_mut(&mut self) -> &mut [PartId] {
        match self {
            Part::Finished(_) | Part::Once(_) | Part::Among(..) => &mut [],
            Part::Renamed { inner, .. } | Part::Projection { guarded: inner, .. } => {
                std::slice::from_mut(inner)
            }
            Part::Product(_, operands) => operands,
        }
    }

    pub fn operands(&self) -> Vec<PartId> {
        self.clone().operands_mut().to_vec()
    }
}

/// A variable that a part depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Free {
    pub track: Track,
    pub is_node: bool,
}

impl Free {
    pub fn new(track: Track, kind: Kind) -> Free {
        Free { track, is_node: kind == Kind::Node }
    }
}

/// Parts that may share operands. The last is the whole.
#[derive(Clone, Debug)]
pub(crate) struct Partial {
    pub parts: IdVec<PartId, Part>,
    /// By part, sorted.
    pub free: IdVec<PartId, Vec<Free>>,
    /// The tracks before this one are the label's.
    pub first_variable: Track,
}

impl Partial {
    pub fn new(first_variable: Track) -> Partial {
        Partial { parts: IdVec::default(), free: IdVec::default(), first_variable }
    }

    pub fn whole(&self) -> PartId {
        PartId::new(self.parts.len() - 1)
    }

    pub fn push(&mut self, part: Part, mut free: Vec<Free>) -> PartId {
        free.sort_unstable();
        free.dedup();
        self.free.push(free);
        self.parts.push(part)
    }

    /// `inner` with the track `new(t)` for each of its variables' tracks `t`.
    pub fn renamed(
        &mut self,
        inner: PartId,
        negated: bool,
        new: impl Fn(Track) -> Track,
    ) -> PartId {
        let old = &self.free[inner];
        let tracks = old.iter().map(|free| (free.track, new(free.track))).collect();
        let free = old.iter().map(|&free| Free { track: new(free.track), ..free }).collect();
        self.push(Part::Renamed { inner, negated, tracks }, free)
    }

    pub fn product(&mut self, link: Link, operands: [PartId; 2]) -> PartId {
        let free = operands.iter().flat_map(|&operand| &self.free[operand]).copied().collect();
        self.push(Part::Product(link, operands), free)
    }

    /// The product of any number of parts, as a balanced tree: its lower levels have few states,
    /// and so soon know all their transitions.
    pub fn join(&mut self, link: Link, parts: &[PartId]) -> PartId {
        match *parts {
            [] => {
                let truth = Machine::constant(Shape::Forest, true);
                self.push(Part::Finished(Arc::new(truth)), Vec::new())
            }
            [only] => only,
            _ => {
                let (first, second) = parts.split_at(parts.len() / 2);
                let halves = [first, second].map(|half| self.join(link, half));
                self.product(link, halves)
            }
        }
    }

    /// `body`, where each of the node variables among `variables` marks exactly one node.
    pub fn guarded(&mut self, body: PartId, variables: &[Free]) -> PartId {
        let nodes = variables.iter().filter(|free| free.is_node);
        let guards: Vec<_> =
            nodes.map(|&free| self.push(Part::Once(free.track), vec![free])).collect();
        let guard = self.join(Link::Guard, &guards);
        self.product(Link::Guard, [guard, body])
    }

    /// Some values of `bound`, which are sorted, satisfy `body`.
    pub fn exists(&mut self, bound: &[Free], body: PartId) -> PartId {
        let guarded = self.guarded(body, bound);
        let mut free = self.free[body].clone();
        free.retain(|free| bound.binary_search(free).is_err());
        let bound = bound.iter().map(|free| free.track).collect();
        self.push(Part::Projection { guarded, bound }, free)
    }

    /// The track of a part that says something of one node, and has no other variable.
    pub fn subject(&self, part: PartId) -> Option<Track> {
        match (&self.parts[part], &self.free[part][..]) {
            (Part::Once(_) | Part::Product(Link::Guard, _), _) => None,
            (_, [only]) if only.is_node => Some(only.track),
            _ => None,
        }
    }

    /// A copy of `whole` and what it needs, in which `replace` may put another part for each.
    pub fn extract(&self, whole: PartId, replace: impl Fn(PartId) -> Option<Part>) -> Partial {
        let mut needed = Vec::new();
        reached(whole.index() + 1, [whole], |id: PartId, next| {
            let part = replace(id).unwrap_or_else(|| self.parts[id].clone());
            next.extend(part.operands());
            needed.push((id, part));
        });
        needed.sort_unstable_by_key(|entry| entry.0);
        let old: Vec<PartId> = needed.iter().map(|entry| entry.0).collect();
        let mut copy = Partial::new(self.first_variable);
        for (id, mut part) in needed {
            for operand in part.operands_mut() {
                *operand = PartId::new(old.partition_point(|other| other < operand));
            }
            copy.push(part, self.free[id].clone());
        }
        copy
    }
}
