//! Proving an inclusion by a downward simulation between the two automata.
//!
//! A state q of the right automaton simulates p of the left if every rule into p is matched by a
//! rule into q whose children simulate its children. Then q accepts every tree that p does. So the
//! states above p are the intersection, over the rules into p, of the image of the sets above the
//! children. The greatest solution is approached from the leaves up: a state starts with the image
//! of its first rule, which is far smaller than the whole automaton, and only shrinks.

use std::collections::VecDeque;

use super::binary::BinaryRule;
use super::images::SetId;
use super::operands::Operands;
use super::{NONE, StateId};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::work::Work;

impl Operands {
    /// Whether each accepting state on the left is simulated by one on the right.
    pub fn simulates(&mut self, meter: &mut Meter) -> Result<bool, Limit> {
        let Operands { accepting, leaves, by_child, images } = self;
        // By state, the set above it, and the one that its uses have seen.
        let mut above = IdVec::filled(SetId::NONE, accepting.len());
        let mut seen = above.clone();
        let (mut changed, mut rules) = (VecDeque::new(), [&leaves[..], &[]]);
        loop {
            for run in rules.iter().flat_map(|rules| rules.chunk_by(BinaryRule::has_left_side_of)) {
                let BinaryRule { symbol, children, .. } = run[0];
                let sets = children.map(|child| seen.get(child).copied().unwrap_or(SetId::NONE));
                // A child that is waiting will bring this rule up again.
                let waiting = |&child: &StateId| {
                    child != NONE && (seen[child] == SetId::NONE || seen[child] != above[child])
                };
                if children.iter().any(waiting) {
                    continue;
                }
                let image = images.image(symbol, sets, meter)?;
                for state in run.iter().map(|rule| rule.target) {
                    meter.spend(Work::READ * images.len(image))?;
                    let old = above[state];
                    above[state] =
                        if old == SetId::NONE { image } else { images.intersection(old, image) };
                    if images.len(above[state]) == 0
                        || accepting[state] && !images.accepts(above[state])
                    {
                        return Ok(false);
                    }
                    if old == seen[state] && above[state] != old {
                        changed.push_back(state);
                    }
                }
            }
            let Some(state) = changed.pop_front() else { return Ok(true) };
            seen[state] = above[state];
            rules = [by_child[0].get(state), by_child[1].get(state)];
            meter.spend(Work::READ * rules[0].len() + Work::READ * rules[1].len())?;
        }
    }
}
