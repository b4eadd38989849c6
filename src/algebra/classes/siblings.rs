//! The identities that make the order and the multiplicity of siblings invisible.
//!
//! They can be tested on generators, and so on the automaton. When H is commutative, an element is
//! fixed by where it takes the initial state, so H is the set of horizontal states.

use super::identity::{Identity, Instance};
use super::minimal::MinimalAutomaton;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::Horizontal;

impl MinimalAutomaton {
    /// A failure of g + h = h + g, or else of h + h = h.
    pub fn sibling_failure(&mut self, meter: &mut Meter) -> Result<Option<Instance>, Limit> {
        if let Some((state, letters)) = self.columns.non_commuting(meter)? {
            let state = Horizontal::from_raw(state);
            let [g, h] = letters.map(|letter| self.generator(letter));
            let sides = [self.terms.sum(g, h), self.terms.sum(h, g)];

            let states = [0, 1].map(|i| self.after(self.after(state, letters[i]), letters[1 - i]));
            let instance =
                Instance::new(Identity::Commutativity, &[('g', g), ('h', h)], sides, states);
            return Ok(Some(Instance { before: self.forests[state], ..instance }));
        }
        let multiples = |letter| {
            let once = self.after(self.tables.start(), letter);
            [self.after(once, letter), once]
        };
        let repeats = self.generators.ids().map(|letter| (letter, multiples(letter)));
        let failures = repeats.filter(|(_, [twice, once])| twice != once);
        let smallest = failures.min_by_key(|&(letter, _)| self.terms.size(self.generator(letter)));
        Ok(smallest.map(|(letter, states)| {
            let h = self.generator(letter);
            Instance::new(Identity::Idempotence, &[('h', h)], [self.terms.sum(h, h), h], states)
        }))
    }
}
