//! From formulas of the core logic to minimal automata and smallest witnesses.

mod atoms;
mod eliminate;
mod join;
pub(crate) mod operations;
mod piece;
mod plan;
pub(crate) mod schedule;
mod search;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::plan::Plan;
use self::schedule::rounds::Compiler;
use crate::automata::forest::named::ForestAutomaton;

use crate::automata::forest::Alphabet;
use crate::automata::symbolic::{Derivation, Machine};
use crate::kernel::error::{Error, Result};
use crate::kernel::options::{Optimization, Options};
use crate::kernel::signature::{Kind, Shape};
use crate::logic::{Atom, Body, Formula, Store, Var};

/// The stack that one level of a descent through diagrams may take.
const FRAME: usize = 1024;

/// A goal with more free variables gets no probe. A probe orders its tracks in its own way, and
/// reordering what it shares with the goal can take quadratic time, which no cap cuts short.
const MOST_PROBED: usize = 500;

/// Formulas that are ready to compile.
pub(crate) struct Problem {
    pub store: Store,
    /// The store's first variables. Goals have no other free ones.
    pub free: Vec<Var>,
    /// For words and trees it has one label, and so takes no track.
    pub alphabet: Alphabet,
    /// If there is one, a witness must be a forest that it accepts.
    pub schema: Option<ForestAutomaton>,
    /// Whether a witness must be least, however much it costs to prove that.
    pub needs_least: bool,
}

/// Something over tracks, with the track of each free variable.
pub(crate) struct Tracked<T> {
    pub value: T,
    pub tracks: Vec<u32>,
}

impl Problem {
    pub fn new(
        shape: Shape,
        alphabet: Alphabet,
        free: impl IntoIterator<Item = Kind>,
        options: &Options,
    ) -> Problem {
        let mut store = Store::rewriting(shape, options.switches, &options.budget);
        let free = free.into_iter().map(|kind| store.fresh(kind)).collect();
        Problem { store, free, alphabet, schema: None, needs_least: true }
    }

    fn plan(&self, goals: &[Formula], main: usize, options: &Options) -> Result<Plan> {
        self.store.check()?;
        Plan::new(
            &self.store,
            goals,
            main,
            &self.free,
            self.alphabet.bits(),
            options.switches,
            &mut options.budget.meter(),
        )
        .map_err(|limit| Error::from(limit).during("ordering the variables"))
    }

    /// The minimal automaton of each goal. They accept or reject ill-formed markings as they please.
    pub fn automata(&self, goals: &[Formula], options: &Options) -> Result<Tracked<Vec<Machine>>> {
        let plan = self.plan(goals, goals.len(), options)?;
        let mut compiler = Compiler::new(&self.store, &plan, &self.alphabet, options);
        let goals: Vec<_> = plan.goals.iter().collect();
        while goals.iter().any(|goal| !compiler.progress(goal.task).done) {
            compiler.round(&goals, &[])?;
        }
        let mut machines = Vec::new();
        for goal in goals {
            machines.extend(
                compiler
                    .finished(goal, &mut options.budget.meter())?
                    .map(|piece| Arc::unwrap_or_clone(piece.machine)),
            );
        }
        Ok(Tracked { value: machines, tracks: plan.tracks.clone() })
    }

    /// A smallest structure that satisfies each goal, where there is one. A node variable that it
    /// leaves unmarked may be any node.
    pub fn witnesses(
        &mut self,
        goals: &[Formula],
        options: &Options,
    ) -> Result<Tracked<Vec<Option<Derivation>>>> {
        let Some(guessed) = self.guess(goals, options)? else { return self.solve(goals, options) };
        let open = |(goal, guess): (&Formula, &Option<_>)| {
            if guess.is_some() { Formula::constant(false) } else { goal.clone() }
        };
        let mut found =
            self.solve(&goals.iter().zip(&guessed.value).map(open).collect::<Vec<_>>(), options)?;
        for (answer, guess) in found.value.iter_mut().zip(guessed.value) {
            if let Some(mut witness) = guess {
                witness.retrack(|track| {
                    let variable = guessed.tracks.iter().position(|&own| own == track);
                    Some(variable.map_or(track, |variable| found.tracks[variable]))
                });
                *answer = Some(witness);
            }
        }
        Ok(found)
    }

    /// [`Problem::witnesses`], without guessing.
    fn solve(
        &mut self,
        goals: &[Formula],
        options: &Options,
    ) -> Result<Tracked<Vec<Option<Derivation>>>> {
        let (mut all, mut probes) = (Vec::new(), Vec::new());
        for goal in goals {
            let parts = self.store.conjuncts(goal.clone(), |whole| whole == goal);
            let is_single = |part: &Formula| {
                !part.negated && matches!(self.store.body(part.id), Body::Atom(Atom::Single, _))
            };
            let (mut singles, rest): (Vec<_>, Vec<_>) = parts.into_iter().partition(is_single);
            let rest = self.store.and(rest);
            // Remembering which of n idle variables have been placed would take 2^n states.
            let used: FxHashSet<Var> = rest.args.iter().copied().collect();
            let mut first = true;
            singles.retain(|single| std::mem::take(&mut first) || used.contains(&single.args[0]));
            if options.switches.on(Optimization::Probe)
                && (1..=MOST_PROBED).contains(&rest.args.len())
            {
                probes.push((all.len(), rest.clone()));
            }
            all.push(self.store.and(singles.into_iter().chain([rest])));
        }
        let mut probe_of = vec![None; goals.len()];
        for (goal, formula) in probes {
            probe_of[goal] = Some(all.len());
            all.push(self.store.exists(&formula.args.clone(), formula));
        }
        let plan = self.plan(&all, goals.len(), options)?;
        let value =
            Compiler::new(&self.store, &plan, &self.alphabet, options).witnesses(probe_of)?;
        Ok(Tracked { value, tracks: plan.tracks })
    }
}
