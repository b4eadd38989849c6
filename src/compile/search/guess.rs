//! Trying the one-node structures first, when there are many free node variables.
//!
//! An automaton must remember which of n such variables it has seen, and that takes 2^n states even
//! where the smallest witness just puts them all on one node. With the variables made one, that case
//! is a small problem of its own. No witness is smaller, since a node variable needs a node.

use num_traits::One;

use super::findings::Findings;
use super::small::SmallSearch;
use crate::compile::Problem;
use crate::kernel::error::Result;
use crate::kernel::options::{Optimization, Options};
use crate::kernel::signature::{Kind, Shape};
use crate::logic::{Atom, Formula, Term, Var};

/// With fewer node variables the automata are small anyway.
const FEWEST_NODES: usize = 8;

impl Problem {
    /// Settles each goal that has a witness of one node, if that is worth trying.
    pub(super) fn guess(
        &mut self,
        goals: &[Formula],
        findings: &mut [Findings],
        options: &Options,
    ) -> Result<()> {
        let nodes: Vec<Var> =
            self.free.iter().copied().filter(|var| var.kind() == Kind::Node).collect();
        if nodes.len() < FEWEST_NODES || !options.switches.on(Optimization::Guess) {
            return Ok(());
        }
        let place: &[Atom] = match self.store.shape {
            _ if self.schema.is_some() || SmallSearch::new(self, options).is_some() => {
                return Ok(());
            }
            // Words have a search that needs no automaton for the variables.
            Shape::Word => return Ok(()),
            Shape::Tree => &[Atom::Single, Atom::Root],
            Shape::Forest => &[Atom::Single, Atom::Root, Atom::Leaf, Atom::First, Atom::Last],
        };
        let merge = |var: Var| Term::Var(if var.kind() == Kind::Node { nodes[0] } else { var });
        let on_one_node = |goal: &Formula| {
            let mut parts: Vec<_> =
                place.iter().map(|&atom| self.store.atom(atom, &nodes[..1])).collect();
            parts.push(self.store.substitute(goal, &merge));
            self.store.and(parts)
        };
        let guesses: Vec<Formula> = goals.iter().map(on_one_node).collect();
        let mut guessed: Vec<Findings> = goals.iter().map(|_| Findings::default()).collect();
        self.solve(&guesses, &mut guessed, options)?;
        for (findings, guess) in findings.iter_mut().zip(guessed) {
            if guess.best_size().is_some_and(One::is_one) {
                options.count_use(Optimization::Guess);
                findings.conclude(guess.into_witness());
            }
        }
        Ok(())
    }
}
