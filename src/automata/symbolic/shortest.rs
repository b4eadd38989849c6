//! The smallest structure that an automaton accepts.
//!
//! This is Knuth's generalisation of Dijkstra's algorithm: states are settled in order of the
//! fewest letters that reach them, and a settled state is combined with those settled before. It
//! stops at the first accepting state, so an implicit automaton is built only that far. Ties go
//! to whatever was found first, never to a state's number, so isomorphic automata agree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;
use num_traits::{CheckedAdd, One, Zero};

use super::padding::Padding;
use super::{Implicit, READER, ROOT, SORTS, Shape, Sort, State};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Node, Ref};
use crate::kernel::error::Limit;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::Work;

/// A structure with its repeated parts shared, so that it may be exponentially large.
#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    /// Each step refers to earlier ones. The last is the whole.
    pub steps: Vec<Step>,
    /// The number of letters.
    pub size: BigUint,
}

impl Derivation {
    /// Moves the bits of each track to the track that `new` gives, or drops them if it gives none.
    pub fn retrack(&mut self, new: impl Fn(u32) -> Option<u32>) {
        for step in &mut self.steps {
            if let Step::Read { letter, .. } = step {
                *letter = letter.iter().filter_map(|&track| new(track)).collect();
                letter.sort_unstable();
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Start,
    /// `letter` lists the tracks that are 1.
    Read {
        from: usize,
        letter: Vec<u32>,
    },
    Combine {
        left: usize,
        right: usize,
    },
}

/// The smallest accepted structure of fewer than `limit` letters, if there is one.
///
/// The `hidden` tracks are existentially quantified. That makes a difference only in a binary tree,
/// where subtrees of padding (see the module `padding`) are left out and cost nothing.
pub(crate) fn shortest(
    automaton: &mut impl Implicit,
    hidden: &[u32],
    limit: Option<&BigUint>,
    meter: &mut Meter,
) -> Result<Option<Derivation>, Limit> {
    let padding =
        (automaton.shape() == Shape::Tree && !hidden.is_empty()).then(|| Padding::new(hidden));
    let small =
        Search::<u64> { limit: limit.and_then(|limit| limit.try_into().ok()), ..Search::default() };
    match small.run(automaton, padding.as_ref(), meter) {
        Err(Stop::Overflow) => Search::<BigUint> { limit: limit.cloned(), ..Search::default() }
            .run(automaton, padding.as_ref(), meter),
        other => other,
    }
    .map_err(|stop| match stop {
        Stop::Limit(limit) => limit,
        Stop::Overflow => Limit::Size,
    })
}

enum Stop {
    Overflow,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

/// How a state is reached, from settled states given by their place in `Search::settled`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Start,
    Read(u32),
    Combine(u32, u32),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer<C> {
    cost: C,
    serial: usize,
    sort: Sort,
    state: State,
    origin: Origin,
}

#[derive(Default)]
struct Search<C> {
    queue: BinaryHeap<Reverse<Offer<C>>>,
    offers: usize,
    best: [Vec<Option<C>>; SORTS],
    settled: Vec<Offer<C>>,
    /// By sort, the settled states with their places in `settled` and their costs.
    partners: [Vec<(State, u32, C)>; SORTS],
    /// The diagram nodes that letters have reached, and those that padding has.
    visited: [[ScratchSet; SORTS]; 2],
    limit: Option<C>,
}

impl<C: Ord + Clone + CheckedAdd + Zero + One + Into<BigUint>> Search<C> {
    #[inline]
    fn offer(&mut self, sort: Sort, state: State, cost: C, origin: Origin) {
        let best = &mut self.best[sort];
        if best.len() <= state as usize {
            best.resize(state as usize + 1, None);
        }
        if best[state as usize].as_ref().is_none_or(|best| cost < *best) {
            best[state as usize] = Some(cost.clone());
            self.offers += 1;
            self.queue.push(Reverse(Offer { cost, serial: self.offers, sort, state, origin }));
        }
    }

    fn run(
        mut self,
        automaton: &mut impl Implicit,
        padding: Option<&Padding>,
        meter: &mut Meter,
    ) -> Result<Option<Derivation>, Stop> {
        let shape = automaton.shape();
        for sort in shape.starts() {
            self.offer(sort, automaton.start(sort, meter)?, C::zero(), Origin::Start);
        }
        while let Some(Reverse(offer)) = self.queue.pop() {
            let (sort, state, cost) = (offer.sort, offer.state, offer.cost.clone());
            if self.limit.as_ref().is_some_and(|limit| cost >= *limit) {
                break;
            } else if state == automaton.dead(sort)
                || self.best[sort][state as usize].as_ref() != Some(&cost)
            {
                continue;
            }
            meter.spend(Work::ENTRY)?;
            let place = self.settled.len() as u32;
            self.settled.push(offer);
            if sort == shape.judged() && automaton.accepts(state, meter)? {
                return Ok(Some(self.derivation(automaton, cost.into(), meter)?));
            }
            if sort == READER {
                let next = cost.checked_add(&C::one()).ok_or(Stop::Overflow)?;
                for target in shape.targets().rev() {
                    for leaf in self.leaves(automaton, target, state, None, meter)? {
                        // A whole tree has no use but to accept, and none can be found for less.
                        if target == ROOT
                            && automaton.accepts(leaf, meter)?
                            && self.limit.as_ref().is_none_or(|limit| next < *limit)
                        {
                            self.settled.push(Offer {
                                cost,
                                serial: 0,
                                sort: ROOT,
                                state: leaf,
                                origin: Origin::Read(place),
                            });
                            return Ok(Some(self.derivation(automaton, next.into(), meter)?));
                        } else if target != ROOT {
                            self.offer(target, leaf, next.clone(), Origin::Read(place));
                        }
                    }
                    if padding.is_some() && cost.is_zero() && target != ROOT {
                        for leaf in self.leaves(automaton, target, state, padding, meter)? {
                            self.offer(target, leaf, C::zero(), Origin::Start);
                        }
                    }
                }
            }
            self.combine(automaton, place, meter)?;
        }
        Ok(None)
    }

    /// The leaves of a state's diagram, apart from some that a state settled earlier has too.
    fn leaves(
        &mut self,
        automaton: &mut impl Implicit,
        target: Sort,
        state: State,
        padding: Option<&Padding>,
        meter: &mut Meter,
    ) -> Result<Vec<State>, Limit> {
        let (mut pending, mut leaves) = (vec![automaton.read(target, state, meter)?], Vec::new());
        while let Some(diagram) = pending.pop() {
            meter.spend(Work::CELL)?;
            if diagram.is_leaf() {
                leaves.push(diagram.state());
            } else if self.visited[usize::from(padding.is_some())][target].insert(diagram.0) {
                let node = automaton.node(target, diagram);
                pending.extend(
                    padding.is_none_or(|padding| padding.is_free(node.track)).then_some(node.high),
                );
                pending.push(node.low);
            }
        }
        Ok(leaves)
    }

    /// Combines the state settled at `place` with those settled before.
    fn combine(
        &mut self,
        automaton: &mut impl Implicit,
        place: u32,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let Offer { sort, state, ref cost, .. } = self.settled[place as usize];
        let table =
            automaton.shape().table().filter(|&(rows, columns)| rows == sort || columns == sort);
        let Some((rows, columns)) = table else { return Ok(()) };
        let (cost, other_sort) = (cost.clone(), rows + columns - sort);
        meter.spend(Work::CELL * self.partners[other_sort].len())?;
        for index in 0..self.partners[other_sort].len() {
            let (other, other_place, ref other_cost) = self.partners[other_sort][index];
            let (both, origin) = if sort == rows {
                (automaton.combine(state, other, meter)?, Origin::Combine(place, other_place))
            } else {
                (automaton.combine(other, state, meter)?, Origin::Combine(other_place, place))
            };
            let sum = cost.checked_add(other_cost).ok_or(Stop::Overflow)?;
            self.offer(READER, both, sum, origin);
        }
        self.partners[sort].push((state, place, cost));
        Ok(())
    }

    /// The derivation of the state settled last.
    fn derivation(
        &self,
        automaton: &mut impl Implicit,
        size: BigUint,
        meter: &mut Meter,
    ) -> Result<Derivation, Limit> {
        let mut needed = vec![false; self.settled.len()];
        needed[self.settled.len() - 1] = true;
        for (place, offer) in self.settled.iter().enumerate().rev() {
            match offer.origin {
                Origin::Read(from) if needed[place] => needed[from as usize] = true,
                Origin::Combine(left, right) if needed[place] => {
                    (needed[left as usize], needed[right as usize]) = (true, true);
                }
                _ => {}
            }
        }
        let (mut steps, mut step_of) = (Vec::new(), vec![0; needed.len()]);
        for (place, offer) in self.settled.iter().enumerate().filter(|&(place, _)| needed[place]) {
            step_of[place] = steps.len();
            steps.push(match offer.origin {
                Origin::Start => Step::Start,
                Origin::Read(from) => {
                    let root =
                        automaton.read(offer.sort, self.settled[from as usize].state, meter)?;
                    let letter = least_letter(automaton.nodes(offer.sort), root, offer.state);
                    Step::Read { from: step_of[from as usize], letter }
                }
                Origin::Combine(left, right) => {
                    Step::Combine { left: step_of[left as usize], right: step_of[right as usize] }
                }
            });
        }
        Ok(Derivation { steps, size })
    }
}

/// The tracks that are 1 in the first letter that leads from `root` to `state`.
fn least_letter(nodes: &[Node], root: Ref, state: State) -> Vec<u32> {
    let (mut visited, mut letter) = (rustc_hash::FxHashSet::default(), Vec::new());
    let mut pending = vec![(root, 0, None)];
    while let Some((diagram, length, track)) = pending.pop() {
        letter.truncate(length);
        letter.extend(track);
        if diagram == Ref::leaf(state) {
            break;
        }
        if !diagram.is_leaf() && visited.insert(diagram) {
            let node = nodes[diagram.index()];
            pending.extend([
                (node.high, letter.len(), Some(node.track)),
                (node.low, letter.len(), None),
            ]);
        }
    }
    letter
}
