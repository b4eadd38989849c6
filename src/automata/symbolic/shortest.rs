//! The smallest structure that an automaton accepts.
//!
//! States are settled in order of the fewest letters that reach them, and a settled state is
//! combined with those settled before. The search stops at the first accepting state, so an implicit
//! automaton is built only that far. Ties go to whatever was found first, never to a state's number,
//! so isomorphic automata agree.

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::derivation::{Derivation, Letter};
use super::padding::Padding;
use super::table::Side;
use super::{Implicit, READER, ROOT, SORTS, Shape, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{NodeId, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State, Track, id_type};
use crate::kernel::smallest::{Size, SmallestFirst, Ties};
use crate::kernel::subsets::ScratchSet;
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;

/// With fewer settled partners than this, trying each is as quick as asking which can be of use.
const MANY_PARTNERS: usize = 256;

id_type! {
    /// The place of a settled state, in the order of settling.
    struct Turn;
}

/// How a state is reached.
#[derive(Clone, Copy)]
enum Origin {
    Start,
    Read(Turn),
    Combine(Turn, Turn),
}

struct Settled {
    sort: Sort,
    state: State,
    size: Size,
    origin: Origin,
}

struct Search<'a, A> {
    automaton: &'a mut A,
    /// Its keys are states, with the sorts interleaved.
    queue: SmallestFirst<Size, Origin>,
    settled: IdVec<Turn, Settled>,
    /// By sort, the settled states; and for each state its turn, or none.
    in_order: [Vec<Turn>; SORTS],
    turns: [IdVec<State, Turn>; SORTS],
    /// The diagram nodes that letters have reached, and those that padding has.
    visited: [[ScratchSet<NodeId>; SORTS]; 2],
    padding: Option<Padding>,
    limit: Option<Size>,
}

/// The smallest accepted structure of fewer than `limit` letters, if there is one.
///
/// The `hidden` tracks are existentially quantified. That makes a difference only in a binary tree,
/// where subtrees of padding (see the module `padding`) are left out and cost nothing.
pub(crate) fn shortest(
    automaton: &mut impl Implicit,
    hidden: &[Track],
    limit: Option<&BigUint>,
    meter: &mut Meter,
) -> Result<Option<Derivation>, Limit> {
    let padded = automaton.shape() == Shape::Tree && !hidden.is_empty();
    let (settled, in_order, turns, visited) = Default::default();
    let mut search = Search {
        automaton,
        queue: SmallestFirst::new(Ties::FirstOffered),
        settled,
        in_order,
        turns,
        visited,
        padding: padded.then(|| Padding::new(hidden)),
        limit: limit.cloned().map(Size::from),
    };
    search.run(meter)?.map(|accepted| search.derivation(accepted, meter)).transpose()
}

impl<A: Implicit> Search<'_, A> {
    #[inline]
    fn offer(&mut self, sort: Sort, state: State, size: Size, origin: Origin) {
        if state != self.automaton.dead(sort) {
            let sorts = self.automaton.shape().sorts().len();
            self.queue.offer(state.index() * sorts + sort, size, origin);
        }
    }

    fn allows(&self, size: &Size) -> bool {
        self.limit.as_ref().is_none_or(|limit| size < limit)
    }

    /// Settles states until one accepts.
    fn run(&mut self, meter: &mut Meter) -> Result<Option<Turn>, Limit> {
        let shape = self.automaton.shape();
        for sort in shape.starts() {
            let start = self.automaton.start(sort, meter)?;
            self.offer(sort, start, Size::ZERO, Origin::Start);
        }
        while let Some(offer) = self.queue.settle().filter(|offer| self.allows(&offer.cost)) {
            meter.spend(Work::ENTRY)?;
            let sorts = shape.sorts().len();
            let (sort, state) = (offer.key % sorts, State::new(offer.key / sorts));
            let turn =
                self.settled.push(Settled { sort, state, size: offer.cost, origin: offer.way });
            if sort == shape.judged() && self.automaton.accepts(state, meter)? {
                return Ok(Some(turn));
            }
            if sort == READER
                && let Some(whole_tree) = self.read(turn, meter)?
            {
                return Ok(Some(whole_tree));
            }
            self.combine(turn, meter)?;
        }
        Ok(None)
    }

    /// Offers what a settled state leads to by one letter. A whole binary tree has no use but to
    /// accept, and none can be found for less, so one that accepts is settled and returned at once.
    fn read(&mut self, from: Turn, meter: &mut Meter) -> Result<Option<Turn>, Limit> {
        let Settled { state, ref size, .. } = self.settled[from];
        let (padded, size) = (self.padding.is_some() && *size == Size::ZERO, size + &Size::ONE);
        let origin = Origin::Read(from);
        for sort in self.automaton.shape().targets().rev() {
            for leaf in self.leaves(sort, state, false, meter)? {
                if sort != ROOT {
                    self.offer(sort, leaf, size.clone(), origin);
                } else if self.allows(&size) && self.automaton.accepts(leaf, meter)? {
                    return Ok(Some(self.settled.push(Settled {
                        sort,
                        state: leaf,
                        size,
                        origin,
                    })));
                }
            }
            if padded && sort != ROOT {
                for leaf in self.leaves(sort, state, true, meter)? {
                    self.offer(sort, leaf, Size::ZERO, Origin::Start);
                }
            }
        }
        Ok(None)
    }

    /// The leaves of a state's diagram, or those that padding reaches, apart from some that a state
    /// settled earlier has too.
    fn leaves(
        &mut self,
        target: Sort,
        state: State,
        padded: bool,
        meter: &mut Meter,
    ) -> Result<Vec<State>, Limit> {
        let padding = self.padding.as_ref().filter(|_| padded);
        let mut pending = vec![self.automaton.read(target, state, meter)?];
        let mut leaves = Vec::new();
        while let Some(diagram) = pending.pop() {
            meter.spend(Work::CELL)?;
            if diagram.is_leaf() {
                leaves.push(diagram.state());
            } else if self.visited[usize::from(padded)][target].insert(diagram.id()) {
                let node = self.automaton.node(target, diagram);
                let may_be_set = padding.is_none_or(|padding| padding.is_free(node.track));
                pending.extend(may_be_set.then_some(node.high));
                pending.push(node.low);
            }
        }
        Ok(leaves)
    }

    /// Combines a state that has just been settled with those settled before.
    fn combine(&mut self, own: Turn, meter: &mut Meter) -> Result<(), Limit> {
        let Settled { sort, state, .. } = self.settled[own];
        let (side, others) = match self.automaton.shape().table() {
            Some((rows, columns)) if sort == rows => (Side::Left, columns),
            Some((rows, columns)) if sort == columns => (Side::Right, rows),
            _ => return Ok(()),
        };
        let all = std::mem::take(&mut self.in_order[others]);
        let useful = (all.len() >= MANY_PARTNERS).then(|| self.partners(side, state, others));
        let partners = useful.as_ref().and_then(Option::as_ref).unwrap_or(&all);
        meter.spend(Work::CELL * partners.len())?;
        for &other in partners {
            let (left, right) = side.arrange(own, other);
            let (a, b) = (&self.settled[left], &self.settled[right]);
            let (both, size) =
                (self.automaton.combine(a.state, b.state, meter)?, &a.size + &b.size);
            self.offer(READER, both, size, Origin::Combine(left, right));
        }
        self.in_order[others] = all;
        self.in_order[sort].push(own);
        *self.turns[sort].grown_to(state, Turn::NONE) = own;
        Ok(())
    }

    /// The settled states that `state` may combine with to a live one, if the automaton knows.
    fn partners(&mut self, side: Side, state: State, others: Sort) -> Option<Vec<Turn>> {
        let mut states = Vec::new();
        self.automaton.partners(side, state, &mut states).then(|| {
            let turns = states.iter().filter_map(|&other| self.turns[others].get(other).copied());
            let mut turns: Vec<Turn> = turns.filter(|&turn| turn != Turn::NONE).collect();
            turns.sort_unstable();
            turns
        })
    }

    fn derivation(&mut self, last: Turn, meter: &mut Meter) -> Result<Derivation, Limit> {
        let mut needed = IdVec::filled(false, self.settled.len());
        needed[last] = true;
        for (turn, settled) in self.settled.entries().rev() {
            match settled.origin {
                Origin::Read(from) if needed[turn] => needed[from] = true,
                Origin::Combine(a, b) if needed[turn] => (needed[a], needed[b]) = (true, true),
                _ => {}
            }
        }
        let (mut terms, mut term_of) = (Terms::default(), IdVec::filled(Term::EMPTY, needed.len()));
        for (turn, settled) in self.settled.entries().filter(|&(turn, _)| needed[turn]) {
            term_of[turn] = match settled.origin {
                Origin::Start => Term::EMPTY,
                Origin::Read(from) => {
                    let root =
                        self.automaton.read(settled.sort, self.settled[from].state, meter)?;
                    let nodes = self.automaton.nodes(settled.sort);
                    terms.root(least_letter(nodes, root, settled.state), term_of[from])
                }
                Origin::Combine(left, right) => terms.pair(term_of[left], term_of[right]),
            };
        }
        Ok(Derivation { terms, whole: term_of[last], size: self.settled[last].size.exact() })
    }
}

/// The first letter that leads from `root` to `state`.
fn least_letter(nodes: &Nodes, root: Ref, state: State) -> Letter {
    let (mut visited, mut letter) = (FxHashSet::default(), Vec::new());
    let mut pending = vec![(root, 0, None)];
    while let Some((diagram, length, track)) = pending.pop() {
        letter.truncate(length);
        letter.extend(track);
        if diagram == Ref::leaf(state) {
            break;
        }
        if !diagram.is_leaf() && visited.insert(diagram) {
            let node = nodes[diagram.id()];
            pending.push((node.high, letter.len(), Some(node.track)));
            pending.push((node.low, letter.len(), None));
        }
    }
    letter
}
