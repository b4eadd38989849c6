//! Proving an inclusion by a downward simulation between the two automata.
//!
//! A state q of the right automaton simulates p of the left if every rule into p is matched by a
//! rule into q whose children simulate its children. Then q accepts every tree that p does. So the
//! states above p are the intersection, over the rules into p, of the image of the sets above the
//! children. The greatest solution is approached from the leaves up: a state starts with the image
//! of its first rule, which is far smaller than the whole automaton, and only shrinks.

use std::collections::VecDeque;

use super::NONE;
use super::binary::Short;
use super::inclusion::Pair;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

impl Pair {
    /// Whether each accepting state on the left is simulated by one on the right.
    pub fn simulates(&mut self, meter: &mut Meter) -> Result<bool, Limit> {
        let Pair { accepting, leaves, by_child, images } = self;
        // By state, the set above it, and the one that its uses have seen.
        let (mut above, mut seen) = (vec![NONE; accepting.len()], vec![NONE; accepting.len()]);
        let (mut changed, mut rules) = (VecDeque::new(), [&leaves[..], &[]]);
        loop {
            for run in rules.iter().flat_map(|rules| rules.chunk_by(Short::same_side)) {
                let Short { symbol, children, .. } = run[0];
                let sets = children.map(|child| seen.get(child as usize).copied().unwrap_or(NONE));
                // A child that is waiting will bring this rule up again.
                let waiting = |&child: &u32| {
                    child != NONE
                        && (seen[child as usize] == NONE
                            || seen[child as usize] != above[child as usize])
                };
                if children.iter().any(waiting) {
                    continue;
                }
                let image = images.image(symbol, sets, meter)?;
                for state in run.iter().map(|rule| rule.target as usize) {
                    meter.spend(Work::READ * images.len(image))?;
                    let old = above[state];
                    above[state] =
                        if old == NONE { image } else { images.intersection(old, image) };
                    if images.len(above[state]) == 0
                        || accepting[state] && !images.accepts(above[state])
                    {
                        return Ok(false);
                    }
                    if old == seen[state] && above[state] != old {
                        changed.push_back(state as u32);
                    }
                }
            }
            let Some(state) = changed.pop_front() else { return Ok(true) };
            seen[state as usize] = above[state as usize];
            rules = [by_child[0].get(state), by_child[1].get(state)];
            meter.spend(Work::READ * rules[0].len() + Work::READ * rules[1].len())?;
        }
    }
}
