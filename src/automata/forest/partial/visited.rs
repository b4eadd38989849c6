//! The states and steps of a [`Partial`] that one document has led to.
//!
//! A state of a product is a pair of its operands' states, and one of a projection is a set. Each
//! part numbers them as they turn up and remembers its transitions, so that a situation that has
//! been met before costs one lookup. In every part the two sinks have the same numbers.

use std::sync::Arc;

use super::{Link, Part, PartId, Partial};
use crate::automata::symbolic::{HORIZONTAL, Machine, Sort, VERTICAL};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Builder, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{IdVec, LabelId, MAX_ID, State};
use crate::kernel::interner::IdInterner;
use crate::kernel::stack;
use crate::kernel::work::Work;

/// The sink that rejects, and the one that accepts.
pub(super) const DEAD: State = State::from_raw(0);
pub(super) const TOP: State = State::from_raw(1);
/// The other states of [`Part::Once`] and [`Part::Among`].
pub(super) const UNMARKED: State = State::from_raw(2);
pub(super) const MARKED: State = State::from_raw(3);
const SINKS: usize = 2;

pub(super) fn is_sink(state: State) -> bool {
    state <= TOP
}

pub(super) fn sink(accepts: bool) -> State {
    if accepts { TOP } else { DEAD }
}

/// The state that a part's negation has.
pub(super) fn negate_if(state: State, negate: bool) -> State {
    if negate && is_sink(state) { sink(state == DEAD) } else { state }
}

/// The state here for one of a finished automaton.
pub(super) fn adopt(machine: &Machine, sort: Sort, state: State) -> State {
    if state == machine.dead[sort] || state == machine.top[sort] {
        return sink(state == machine.top[sort]);
    }
    State::new(state.index() + SINKS)
}

/// The place of a state among those that are not sinks. It undoes [`adopt`].
pub(super) fn place(state: State) -> State {
    State::new(state.index() - SINKS)
}

/// What is known of one part.
#[derive(Default)]
pub(super) struct Known {
    /// By sort and [`place`], the operands' states that each state stands for.
    pub states: [IdInterner<State, State>; 2],
    /// By the place of a horizontal state.
    accepting: IdVec<State, bool>,
    start: State,
    steps: FlatMap<2, State, State>,
    /// By the children's state and the letter, a diagram over the variables.
    pub outputs: FlatMap<2, u32, Ref>,
    pub diagrams: Builder,
    /// What one or two diagrams of operands have become, and what lists of them have.
    pub images: FlatMap<2, Ref, Ref>,
    pub lists: IdInterner<u32, Ref>,
    pub unions: IdVec<u32, Option<Ref>>,
}

/// A deterministic automaton that grows as it is asked. After an error it is of no more use.
pub(crate) struct Visited {
    pub(super) partial: Arc<Partial>,
    pub(super) known: IdVec<PartId, Known>,
    /// The parts that are [`Part::Among`], and the letters that they give rise to: each a label,
    /// and then those of them that hold.
    pub(super) given: Vec<PartId>,
    pub(super) letters: IdInterner<LabelId, u32>,
    /// How many states, transitions and diagram nodes it holds.
    pub(super) entries: usize,
    pub meter: Meter,
}

impl Visited {
    pub const DEAD: State = DEAD;

    pub fn new(partial: Arc<Partial>, meter: Meter) -> Result<Visited, Limit> {
        let given = |&part: &PartId| matches!(partial.parts[part], Part::Among(..));
        let given = partial.parts.ids().filter(given).collect();
        let (known, letters) = Default::default();
        let mut visited = Visited { partial, known, given, letters, entries: 0, meter };
        visited.begin()?;
        Ok(visited)
    }

    /// Starts with nothing known but the state of the empty forest.
    pub(super) fn begin(&mut self) -> Result<(), Limit> {
        let partial = self.partial.clone();
        self.known = partial.parts.iter().map(|_| Known::default()).collect();
        self.entries = 0;
        for (id, part) in partial.parts.entries() {
            let start = |part: PartId| self.known[part].start;
            self.known[id].start = match *part {
                Part::Finished(ref own) => adopt(own, HORIZONTAL, own.start[HORIZONTAL]),
                Part::Once(_) | Part::Among(..) => UNMARKED,
                Part::Renamed { inner, negated, .. } => negate_if(start(inner), negated),
                Part::Product(link, operands) => {
                    self.pair(id, link, HORIZONTAL, operands.map(start))?
                }
                Part::Projection { guarded, .. } => {
                    self.set(id, guarded, HORIZONTAL, vec![start(guarded)])?
                }
            };
        }
        Ok(())
    }

    pub fn entries(&self) -> usize {
        self.entries
    }

    pub fn start(&self) -> State {
        self.known[self.partial.whole()].start
    }

    pub fn is_accepting(&self, forest: State) -> bool {
        self.accepts(self.partial.whole(), forest)
    }

    /// The nodes of the diagrams that [`Visited::outputs`] has given.
    pub fn nodes(&self) -> &Nodes {
        &self.known[self.partial.whole()].diagrams.nodes
    }

    /// γ.
    #[inline]
    pub fn step(&mut self, forest: State, tree: State) -> Result<State, Limit> {
        self.combine(self.partial.whole(), forest, tree)
    }

    fn accepts(&self, mut part: PartId, state: State) -> bool {
        if is_sink(state) {
            return state == TOP;
        }
        let mut negate = false;
        loop {
            let accepts = match self.partial.parts[part] {
                Part::Finished(ref machine) => machine.accepting[place(state)],
                Part::Once(_) | Part::Among(..) => state == MARKED,
                Part::Product(..) | Part::Projection { .. } => {
                    self.known[part].accepting[place(state)]
                }
                Part::Renamed { inner, negated, .. } => {
                    (part, negate) = (inner, negate != negated);
                    continue;
                }
            };
            return accepts != negate;
        }
    }

    /// The operands' states that a state of a product or a projection stands for.
    pub(super) fn members(&self, part: PartId, sort: Sort, state: State) -> &[State] {
        self.known[part].states[sort].get(place(state))
    }

    /// Pays for something that is remembered.
    pub(super) fn remember(&mut self, entries: usize) -> Result<(), Limit> {
        self.entries += entries;
        if self.entries >= MAX_ID {
            return Err(Limit::Size);
        }
        self.meter.spend(Work::ENTRY * entries)
    }

    fn number(&mut self, part: PartId, sort: Sort, members: &[State]) -> Result<State, Limit> {
        /// So many members take the room of one entry.
        const PER_ENTRY: usize = 4;
        let (place, new) = self.known[part].states[sort].intern(members);
        if new && sort == HORIZONTAL {
            let accepts = match self.partial.parts[part] {
                Part::Product(link, [first, second]) => {
                    let both = (self.accepts(first, members[0]), self.accepts(second, members[1]));
                    if link == Link::Iff { both.0 == both.1 } else { both.0 && both.1 }
                }
                Part::Projection { guarded, .. } => {
                    members.iter().any(|&member| self.accepts(guarded, member))
                }
                _ => unreachable!("only products and projections number their states"),
            };
            self.known[part].accepting.push(accepts);
        }
        self.remember(usize::from(new) * (1 + members.len() / PER_ENTRY))?;
        Ok(State::new(place.index() + SINKS))
    }

    /// The state of a product.
    pub(super) fn pair(
        &mut self,
        part: PartId,
        link: Link,
        sort: Sort,
        pair: [State; 2],
    ) -> Result<State, Limit> {
        match (link, pair) {
            (Link::And | Link::Guard, [DEAD, _] | [_, DEAD]) => Ok(DEAD),
            (Link::Same, [settled @ (DEAD | TOP), _] | [_, settled @ (DEAD | TOP)]) => Ok(settled),
            (_, [first @ (DEAD | TOP), second @ (DEAD | TOP)]) => Ok(sink(first == second)),
            _ => self.number(part, sort, &pair),
        }
    }

    /// The state of a projection.
    pub(super) fn set(
        &mut self,
        part: PartId,
        guarded: PartId,
        sort: Sort,
        mut members: Vec<State>,
    ) -> Result<State, Limit> {
        members.retain(|&member| member != DEAD);
        members.sort_unstable();
        members.dedup();
        let has_won = |&member: &State| {
            member == TOP || sort == HORIZONTAL && self.is_complete(guarded, member)
        };
        if members.is_empty() || members.iter().any(has_won) {
            return Ok(sink(!members.is_empty()));
        }
        self.number(part, sort, &members)
    }

    /// Whether a guarded body is settled true, and its node variables are all placed.
    fn is_complete(&self, guarded: PartId, forest: State) -> bool {
        self.members(guarded, HORIZONTAL, forest)[1] == TOP && self.accepts(guarded, forest)
    }

    #[inline]
    fn combine(&mut self, part: PartId, forest: State, tree: State) -> Result<State, Limit> {
        self.meter.spend(Work::LOOKUP)?;
        if is_sink(forest) || is_sink(tree) {
            return Ok(forest.min(tree));
        }
        match self.known[part].steps.get([forest, tree]) {
            Some(known) => Ok(known),
            None => stack::guarded(|| self.combine_anew(part, forest, tree)),
        }
    }

    fn combine_anew(&mut self, part: PartId, forest: State, tree: State) -> Result<State, Limit> {
        let state = match self.partial.parts[part] {
            Part::Finished(ref own) => {
                return Ok(adopt(own, HORIZONTAL, own.table.cell(place(forest), place(tree))));
            }
            Part::Once(_) | Part::Among(..) => {
                return Ok(if [forest, tree] == [MARKED; 2] { DEAD } else { forest.max(tree) });
            }
            Part::Renamed { inner, negated, .. } => {
                return Ok(negate_if(self.combine(inner, forest, tree)?, negated));
            }
            Part::Product(link, operands) => {
                let left = self.members(part, HORIZONTAL, forest);
                let right = self.members(part, VERTICAL, tree);
                let (first, second) = ((left[0], right[0]), (left[1], right[1]));
                let first = self.combine(operands[0], first.0, first.1)?;
                if link == Link::Guard && first == DEAD {
                    // Most pairs of marked states end here, and are not worth remembering.
                    return Ok(DEAD);
                }
                let second = self.combine(operands[1], second.0, second.1)?;
                self.pair(part, link, HORIZONTAL, [first, second])?
            }
            Part::Projection { guarded, .. } => {
                let trees = self.members(part, VERTICAL, tree).to_vec();
                let mut members = Vec::new();
                for forest in self.members(part, HORIZONTAL, forest).to_vec() {
                    for &tree in &trees {
                        let member = self.combine(guarded, forest, tree)?;
                        members.extend((member != DEAD).then_some(member));
                    }
                }
                self.set(part, guarded, HORIZONTAL, members)?
            }
        };
        self.remember(1)?;
        self.known[part].steps.get_or([forest, tree], state, self.meter.budget())
    }
}
