//! Local testability and definiteness, in polynomial time and without V.
//!
//! A language whose H is a semilattice is (k+1)-locally testable exactly when, for all (h, g) in
//! F_k and all contexts v and w, v(h + g) + w(h) = v(g) + w(h). `docs/algebra/local-testability.md` has the
//! proof. It is k-definite exactly when F_k is the diagonal.
//!
//! Call (h, g) *harmful* if the identity fails there. w(h) ranges over the elements z that h leads
//! to, so the pair is harmless when h + g and g are equal in the coarsest congruence that keeps x
//! and y apart whenever some x + z is not y + z. That congruence depends only on the strongly
//! connected component of h, and refines those of the components that it leads to.

use super::Identity;
use super::semilattice::{Pairs, Semilattice};
use super::subject::{Instance, Subject};
use super::twins::twins;
use crate::automata::symbolic::Machine;
use crate::kernel::budget::Meter;
use crate::kernel::components::Components;
use crate::kernel::error::Limit;
use crate::kernel::ids::State;
use crate::kernel::partition::Partition;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::Work;

impl Semilattice {
    /// The edges from x in a graph whose paths lead to just the elements w(x).
    fn successors(&self, x: u32) -> impl Iterator<Item = u32> + '_ {
        let rooted = self.rootings.iter().map(move |(_, rooting)| rooting[x as usize]);
        rooted.chain(self.above.get(x).iter().copied())
    }

    /// The harmful pairs. `minimal` is the minimal automaton, whose minimiser finds congruences.
    pub fn harmful(&self, minimal: &Machine, meter: &mut Meter) -> Result<Pairs, Limit> {
        let mut machine = minimal.clone();
        machine.accepting.fill(false);
        machine.dead.fill(State::NONE);
        machine.top.fill(State::NONE);
        let components =
            Components::new(self.size, meter, |x, next| next.extend(self.successors(x)))?;
        let (component, mut later) = (components.numbers().to_vec(), ScratchSet::default());
        let mut harmful = meter.budget().filled(false, self.size * self.size)?;
        let mut congruences: Vec<Vec<u32>> = Vec::new();
        for members in components.iter() {
            later.clear();
            for next in members.iter().flat_map(|&h| self.successors(h)) {
                later.insert(component[next as usize]);
            }
            let mut partition = Partition::new(self.size);
            for classes in later.members().iter().filter_map(|&at| congruences.get(at as usize)) {
                refine(&mut partition, classes, meter)?;
            }
            let inherited = partition.block_count();
            for &z in members {
                refine(&mut partition, self.sums(z), meter)?;
            }
            // A meet of congruences is one.
            let classes: Vec<u32> =
                if partition.block_count() == inherited || partition.is_discrete() {
                    partition.blocks().iter().map(|block| block.raw()).collect()
                } else {
                    let color = |x: State| partition.blocks()[x.raw()].raw().into();
                    machine.minimize_by(color, meter)?.1.into_iter().map(State::raw).collect()
                };
            for &h in members {
                let row = &mut harmful[h as usize * self.size..][..self.size];
                for ((harms, &sum), own) in row.iter_mut().zip(self.sums(h)).zip(&classes) {
                    *harms = classes[sum as usize] != *own;
                }
            }
            congruences.push(classes);
        }
        Ok(harmful)
    }

    /// The pairs of distinct elements.
    pub fn unequal(&self, meter: &mut Meter) -> Result<Pairs, Limit> {
        let mut pairs = meter.budget().filled(true, self.size * self.size)?;
        pairs.iter_mut().step_by(self.size + 1).for_each(|diagonal| *diagonal = false);
        Ok(pairs)
    }
}

fn refine(partition: &mut Partition, keys: &[u32], meter: &mut Meter) -> Result<(), Limit> {
    partition.mark_all();
    partition.split(|x| keys[x as usize].into(), &mut Vec::new());
    meter.spend(Work::LOOKUP * keys.len())
}

impl Subject {
    /// A failure of the criterion at a harmful pair of F_depth.
    pub fn absorption_failure(
        &mut self,
        lattice: &Semilattice,
        harmful: &Pairs,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<Option<Instance>, Limit> {
        let Some(([h, g], [top, other])) = twins(self, lattice, harmful, depth, meter)? else {
            return Ok(None);
        };
        let mut reached = ScratchSet::default();
        reached.flood([top], |z, reached| {
            reached.extend(lattice.successors(z));
            meter.spend(Work::READ)
        })?;
        let beside = |pair: [u32; 2], z: u32| pair.map(|x| lattice.sums(x)[z as usize]);
        let differ = |[x, y]: [u32; 2]| x != y;
        let apart = |pair| reached.members().iter().any(|&z| differ(beside(pair, z)));
        let (v, pair) = self.search([lattice.sums(top)[other as usize], other], apart, meter)?;
        let (w, [z, _]) = self.search([top; 2], |[z, _]| differ(beside(pair, z)), meter)?;

        let terms = &mut self.terms;
        let (both, copy) = (terms.sum(h, g), terms.plug(w, h));
        let sides = [both, g].map(|inner| {
            let around = terms.plug(v, inner);
            terms.sum(around, copy)
        });
        let letters = [('g', g), ('h', h), ('v', v), ('w', w)];
        Ok(Some(Instance::new(Identity::Absorption, &letters, sides, beside(pair, z))))
    }

    /// Two forests of different values whose roots have the same `depth`-types.
    pub fn definite_failure(
        &mut self,
        lattice: &Semilattice,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<Option<Instance>, Limit> {
        let found = twins(self, lattice, &lattice.unequal(meter)?, depth, meter)?;
        Ok(found.map(|([g, h], states)| {
            Instance::new(Identity::Definiteness, &[('g', g), ('h', h)], [g, h], states)
        }))
    }
}
