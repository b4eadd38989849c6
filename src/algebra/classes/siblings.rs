//! The identities that can be tested on generators, and so on the automaton: those that make the
//! order and the multiplicity of siblings invisible, and that of EF.
//!
//! When H is commutative, an element is fixed by where it takes the initial state, so H is the set
//! of horizontal states. EF is characterised in Bojańczyk and Walukiewicz, *Forest algebras*.

use super::Identity;
use super::subject::{Instance, Subject};
use crate::algebra::term::Term;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

impl Subject {
    /// A failure of g + h = h + g, or else of h + h = h.
    pub fn sibling_failure(&mut self, meter: &mut Meter) -> Result<Option<Instance>, Limit> {
        if let Some((state, letters)) = self.columns.clash(meter)? {
            let [g, h] = letters.map(|letter| self.generator(letter));
            let sides = [self.terms.sum(g, h), self.terms.sum(h, g)];
            let after = |state: u32, letter: usize| self.columns.maps[letter][state as usize];
            let states = [0, 1].map(|i| after(after(state, letters[i]), letters[1 - i]));
            let instance =
                Instance::new(Identity::Commutativity, &[('g', g), ('h', h)], sides, states);
            return Ok(Some(Instance { before: self.forests[state as usize], ..instance }));
        }
        let multiples = |letter: usize| {
            let once = self.columns.maps[letter][self.tables.initial as usize];
            [self.columns.maps[letter][once as usize], once]
        };
        let repeats = (0..self.generators.len()).map(|letter| (letter, multiples(letter)));
        let failures = repeats.filter(|(_, [twice, once])| twice != once);
        let smallest = failures.min_by_key(|&(letter, _)| self.terms.size(self.generator(letter)));
        Ok(smallest.map(|(letter, states)| {
            let h = self.generator(letter);
            Instance::new(Identity::Idempotence, &[('h', h)], [self.terms.sum(h, h), h], states)
        }))
    }

    /// A failure of v(h) = h + v(h), when H is a semilattice. The identity then says that h ≤ v(h),
    /// which insertions satisfy and products inherit, so only rootings can fail.
    pub fn descendant_failure(&mut self, meter: &mut Meter) -> Result<Option<Instance>, Limit> {
        let mut smallest: Option<(u64, u32, usize, [u32; 2])> = None;
        for (state, &forest) in (0..).zip(&self.forests) {
            meter.spend(Work::EDGE * self.tables.alphabet.len())?;
            for label in 0..self.tables.alphabet.len() {
                let beside = self.tables.gamma(state, self.tables.lambda(state, label));
                let (size, alone) = (self.terms.size(forest), self.rooted(state, label));
                if alone != beside && smallest.is_none_or(|known| size < known.0) {
                    smallest = Some((size, state, label, [alone, beside]));
                }
            }
        }
        Ok(smallest.map(|(_, state, label, states)| {
            let (h, v) = (self.forests[state as usize], self.terms.root(label, Term::HOLE));
            let tree = self.terms.root(label, h);
            let sides = [tree, self.terms.sum(h, tree)];
            Instance::new(Identity::Descendants, &[('h', h), ('v', v)], sides, states)
        }))
    }
}
