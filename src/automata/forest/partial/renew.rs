//! Forgetting what a [`Visited`] has learnt, so that its memory does not grow with the document.
//!
//! Between two nodes only the states of the open nodes' children matter. They are copied to empty
//! tables, part by part, as a copying collector would.

use rustc_hash::FxHashMap;

use super::visited::{Known, Visited, is_sink, negate_if, place};
use super::{Part, PartId};
use crate::automata::symbolic::HORIZONTAL;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::interner::IdInterner;
use crate::kernel::stack;

/// The horizontal states of the tables that are given up, and the new number of those copied.
struct Old {
    states: IdVec<PartId, IdInterner<State, State>>,
    copies: FxHashMap<(PartId, State), State>,
}

impl Visited {
    /// Keeps only the horizontal states `kept`, and gives them new numbers. All other states, and
    /// all diagrams, lose their meaning. Letters keep theirs.
    pub fn renew(&mut self, kept: &mut [State]) -> Result<(), Limit> {
        let horizontal = |mut known: Known| std::mem::take(&mut known.states[HORIZONTAL]);
        let states = std::mem::take(&mut self.known).into_iter().map(horizontal).collect();
        let mut old = Old { states, copies: FxHashMap::default() };
        self.begin()?;
        for state in kept {
            *state = self.carry_over(self.partial.whole(), *state, &mut old)?;
        }
        Ok(())
    }

    fn carry_over(&mut self, part: PartId, state: State, old: &mut Old) -> Result<State, Limit> {
        if is_sink(state) {
            return Ok(state);
        } else if let Some(&copy) = old.copies.get(&(part, state)) {
            return Ok(copy);
        }
        let copy = stack::guarded(|| match self.partial.parts[part] {
            Part::Finished(_) | Part::Once(_) | Part::Among(..) => Ok(state),
            Part::Renamed { inner, negated, .. } => {
                Ok(negate_if(self.carry_over(inner, state, old)?, negated))
            }
            Part::Product(link, operands) => {
                let pair = old.states[part].get(place(state)).to_vec();
                let first = self.carry_over(operands[0], pair[0], old)?;
                let second = self.carry_over(operands[1], pair[1], old)?;
                self.pair(part, link, HORIZONTAL, [first, second])
            }
            Part::Projection { guarded, .. } => {
                let mut members = old.states[part].get(place(state)).to_vec();
                for member in &mut members {
                    *member = self.carry_over(guarded, *member, old)?;
                }
                self.set(part, guarded, HORIZONTAL, members)
            }
        })?;
        old.copies.insert((part, state), copy);
        Ok(copy)
    }
}
