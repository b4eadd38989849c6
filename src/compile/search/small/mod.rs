//! Trying the forests of each size in turn, with a SAT solver.
//!
//! An automaton needs 2^n states for n node variables, however small the witness. Here the shape of
//! a forest of a given size, its labels and the free variables are unknowns of a propositional
//! formula, so the cost follows the size instead. Sizes are tried in order, so the first witness is
//! least, and each failure is a lower bound that the other searches can use.

mod circuit;
mod ground;
mod shape;

use self::ground::Grounding;
use super::findings::Findings;
use crate::compile::Problem;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::options::{Optimization, Options};
use crate::kernel::signature::Shape;
use crate::kernel::work::Work;
use crate::logic::Formula;

/// The shape alone takes a cubic number of clauses. Larger witnesses are left to the automata.
const MOST_NODES: usize = 64;

#[derive(Default)]
pub(super) struct SmallSearch {
    /// No smaller forest is a witness.
    nodes: usize,
}

impl SmallSearch {
    /// The search, if it suits the problem. It does not know automata, as atoms or as a schema.
    pub fn new(problem: &Problem, options: &Options) -> Option<SmallSearch> {
        let suits = problem.store.shape == Shape::Forest
            && problem.schema.is_none()
            && !problem.store.has_automata();
        (suits && options.switches.on(Optimization::Small)).then(SmallSearch::default)
    }

    /// Its part of `work`. The larger the forests have grown, the less likely it is to win.
    pub fn share(&self, work: Work) -> Work {
        work / (2 + self.nodes / 2)
    }

    /// Goes on from the size at which it last stopped.
    pub fn run(
        &mut self,
        problem: &Problem,
        goal: &Formula,
        findings: &mut Findings,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        while !findings.is_settled() && self.nodes <= MOST_NODES {
            match Grounding::new(problem, self.nodes, meter)?.solve(goal)? {
                Some(witness) => findings.conclude(Some(witness)),
                None => findings.raise_floor((self.nodes + 1).into()),
            }
            self.nodes += 1;
        }
        Ok(())
    }
}
