//! Deciding which classes a language is in, and showing why it is not in the others.
//!
//! Each class is a set of identities on the syntactic algebra. They are tested from the cheapest
//! up: on the generators of H, then on H and pairs of its elements. V is never built.

mod local;
mod names;
mod piecewise;
mod semilattice;
mod siblings;
mod subject;
mod twins;

use std::fmt;

use rustc_hash::FxHashMap;

pub use self::names::{Class, Identity, Membership, Violation};
use self::semilattice::{Pairs, Semilattice};
use self::subject::{Instance, Subject};
use crate::automata::forest::Automaton;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::options::Options;

/// Answers questions about the classes of one language, and shares the work between them.
pub struct Classifier {
    automaton: Automaton,
    budget: Budget,
    subject: Subject,
    /// Why H is not a semilattice. This and what follows are found on first use.
    siblings: Option<Option<Instance>>,
    lattice: Option<Semilattice>,
    harmful: Option<Pairs>,
    /// Each verdict, with the failure if it is the same at every order.
    verdicts: FxHashMap<Class, (Membership, Option<Instance>)>,
}

impl Classifier {
    /// Prepares to classify the language of an automaton, within these options' limits.
    ///
    /// It is an error if there are free variables.
    pub fn new(automaton: &Automaton, options: &Options) -> Result<Classifier> {
        let budget = options.budget().clone();
        let subject = budget.step("finding a smallest forest for each state", |meter| {
            Ok(Subject::new(automaton.tables(&budget)?, options, meter)?)
        })?;
        let (automaton, verdicts) = (automaton.clone(), FxHashMap::default());
        let (siblings, lattice, harmful) = (None, None, None);
        Ok(Classifier { automaton, budget, subject, siblings, lattice, harmful, verdicts })
    }

    /// Whether the language is in a class.
    ///
    /// It takes time polynomial in the automaton, or for piecewise testability in H.
    pub fn decide(&mut self, class: Class) -> Result<Membership> {
        if !self.verdicts.contains_key(&class) {
            let name = match class {
                Class::LocallyTestable => "deciding local testability",
                Class::Definite => "deciding definiteness",
                Class::Ef => "deciding EF-definability",
                Class::PiecewiseTestable => "deciding piecewise testability",
            };
            let verdict = self.budget.clone().step(name, |meter| Ok(self.judge(class, meter)?))?;
            self.verdicts.insert(class, verdict);
        }
        Ok(self.verdicts[&class].0)
    }

    /// Why the language is not in a class at this order, or `None` if it is.
    ///
    /// `order` is ignored unless the class [has orders](Class::has_order). Those of local
    /// testability start at 1.
    pub fn violation(&mut self, class: Class, order: usize) -> Result<Option<Violation>> {
        if (class, order) == (Class::LocallyTestable, 0) {
            return Err(Error::input("the orders of local testability start at 1"));
        }
        let membership = self.decide(class)?;
        if membership.holds && membership.order.is_none_or(|least| least <= order) {
            return Ok(None);
        }
        self.budget.step("building a witness", |meter| {
            let subject = &mut self.subject;
            let instance = match (&self.verdicts[&class].1, &self.lattice, &self.harmful) {
                (None, Some(lattice), Some(harmful)) if class == Class::LocallyTestable => {
                    subject.absorption_failure(lattice, harmful, order - 1, meter)?
                }
                (None, Some(lattice), _) => subject.definite_failure(lattice, order, meter)?,
                (at_every_order, ..) => at_every_order.clone(),
            };
            let order = class.has_order().then_some(order);
            Ok(instance.map(|instance| subject.violation(instance, order, meter)).transpose()?)
        })
    }

    fn judge(
        &mut self,
        class: Class,
        meter: &mut Meter,
    ) -> Result<(Membership, Option<Instance>), Limit> {
        let plain = |failure: Option<Instance>| {
            Ok((Membership { holds: failure.is_none(), order: None }, failure))
        };
        if class == Class::PiecewiseTestable {
            return plain(self.subject.piecewise_failure(meter)?);
        }
        let siblings = cached(&mut self.siblings, || self.subject.sibling_failure(meter))?;
        if siblings.is_some() {
            return plain(siblings.clone());
        } else if class == Class::Ef {
            return plain(self.subject.descendant_failure(meter)?);
        }
        let lattice = cached(&mut self.lattice, || Semilattice::new(&self.subject, meter))?;
        let order = if class == Class::Definite {
            lattice.first_avoiding(&lattice.unequal(meter)?, meter)?
        } else {
            let harmful =
                cached(&mut self.harmful, || lattice.harmful(&self.automaton.machine, meter))?;
            lattice.first_avoiding(harmful, meter)?.map(|depth| depth + 1)
        };
        Ok((Membership { holds: order.is_some(), order }, None))
    }
}

fn cached<T>(slot: &mut Option<T>, find: impl FnOnce() -> Result<T, Limit>) -> Result<&T, Limit> {
    let value = slot.take().map_or_else(find, Ok)?;
    Ok(slot.insert(value))
}

impl fmt::Debug for Classifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Classifier").field("automaton", &self.automaton).finish_non_exhaustive()
    }
}
