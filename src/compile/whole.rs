//! Compiling whole automata one round at a time, so that several plans can take turns.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::plan::Plan;
use super::schedule::rounds::Compiler;
use super::{Problem, Tracked};
use crate::automata::symbolic::Machine;
use crate::kernel::error::Result;
use crate::kernel::options::Options;
use crate::kernel::work::Work;
use crate::logic::Formula;

/// A problem with a plan for some goals.
pub(crate) struct Planned {
    problem: Problem,
    plan: Plan,
}

impl Planned {
    pub fn new(problem: Problem, goals: &[Formula], options: &Options) -> Result<Planned> {
        Ok(Planned { plan: problem.plan(goals, goals.len(), options)?, problem })
    }

    /// Setting `stop` cuts a round short, after which the compilation is of no more use.
    pub fn begin<'a>(&'a self, options: &'a Options, stop: &Arc<AtomicBool>) -> Whole<'a> {
        let mut whole = Whole::new(&self.problem, &self.plan, options);
        whole.0.stop = stop.clone();
        whole
    }
}

/// The compilation of all goals of a plan.
pub(crate) struct Whole<'a>(Compiler<'a>);

impl<'a> Whole<'a> {
    fn new(problem: &'a Problem, plan: &'a Plan, options: &'a Options) -> Whole<'a> {
        Whole(Compiler::new(&problem.store, plan, &problem.alphabet, options))
    }

    pub fn spent(&self) -> Work {
        self.0.spent()
    }

    /// Does one more round. After the last, gives the minimal automaton of each goal. They accept
    /// or reject ill-formed markings as they please.
    pub fn round(&mut self) -> Result<Option<Tracked<Vec<Machine>>>> {
        let (plan, compiler) = (self.0.plan, &mut self.0);
        compiler.round(&plan.goals.iter().collect::<Vec<_>>(), &[])?;
        if plan.goals.iter().any(|goal| !compiler.progress(goal.task).done) {
            return Ok(None);
        }
        let mut machines = Vec::new();
        for goal in &plan.goals {
            let piece = compiler.finished(goal, &mut compiler.options.budget.meter())?;
            machines.extend(piece.map(|piece| Arc::unwrap_or_clone(piece.machine)));
        }
        Ok(Some(Tracked { value: machines, tracks: plan.tracks.clone() }))
    }
}

impl Problem {
    /// The minimal automaton of each goal, as [`Whole::round`] gives them.
    pub fn automata(&self, goals: &[Formula], options: &Options) -> Result<Tracked<Vec<Machine>>> {
        let plan = self.plan(goals, goals.len(), options)?;
        let mut whole = Whole::new(self, &plan, options);
        loop {
            if let Some(automata) = whole.round()? {
                return Ok(automata);
            }
        }
    }
}
