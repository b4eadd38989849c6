//! Compiling for a bounded amount of work, and handing over what is left as a [`Partial`].
//!
//! Each unfinished task becomes products of its finished pieces and its unfinished operands, and a
//! projection for each bound variable, in the narrowest scope. Tasks stay shared.

use std::sync::Arc;

use super::piece::Piece;
use super::plan::{Operand, Task, TaskId};
use super::schedule::rounds::Compiler;
use super::{Problem, Tracked, atoms};
use crate::automata::forest::partial::{Free, Link, Part, PartId, Partial};
use crate::automata::symbolic::{Connective, Machine};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::options::Options;
use crate::kernel::reach::reached;
use crate::kernel::signature::{Kind, Shape};
use crate::kernel::stack;
use crate::kernel::work::Work;
use crate::logic::{Atom, Formula};

/// A piece with more states is *large*. What costs time for each state is then better done to the
/// small pieces that it was made of.
const MOST_STATES: usize = 256;

/// A piece learns when it is settled only if that costs no more than so many passes over it.
const SETTLING_PASSES: usize = 64;

/// By task, its automaton if it has been finished. The compiler drops those that it has used.
type Results = IdVec<TaskId, Option<Piece>>;

/// How far the automaton of a forest language has come.
#[derive(Clone, Debug)]
pub(crate) enum Compiled {
    Whole(Arc<Machine>),
    /// With the work that the compiler had spent.
    Partly(Arc<Partial>, Work),
}

impl Problem {
    /// Compiles `goal` until it is finished or a round ends with at least `work` spent.
    pub fn compile_within(
        &self,
        goal: Formula,
        work: Work,
        options: &Options,
    ) -> Result<Tracked<Compiled>> {
        let plan = self.plan(&[goal], 1, options)?;
        let (goal, meter) = (&plan.goals[0], &mut options.budget.meter());
        let mut compiler = Compiler::new(&self.store, &plan, &self.alphabet, options);
        let mut results = Results::filled(None, plan.tasks.len());
        let value = loop {
            compiler.round(&[goal], &[])?;
            if let Some(piece) = compiler.finished(goal, meter)? {
                break Compiled::Whole(piece.machine);
            } else if work == Work::UNLIMITED {
                continue;
            }
            for task in plan.tasks.ids().filter(|&task| compiler.progress(task).done) {
                results[task] = compiler.progress(task).pieces.first().cloned();
            }
            if compiler.spent() >= work {
                let rest = rest_of(&compiler, &results, goal, meter)
                    .map_err(|limit| Error::from(limit).during("compiling the formula"))?;
                break Compiled::Partly(Arc::new(rest), compiler.spent());
            }
        };
        Ok(Tracked { value, tracks: plan.tracks.clone() })
    }
}

fn is_large(piece: &Piece) -> bool {
    piece.machine.state_count() > MOST_STATES
}

/// The pieces and the operands that are left of a task. One that is unfinished starts afresh if the
/// compiler has dropped it, or has made a large piece of it.
fn remains(compiler: &Compiler, results: &Results, task: TaskId) -> (Vec<Piece>, Vec<Operand>) {
    let (operands, progress) = (&compiler.plan.tasks[task].operands, compiler.progress(task));
    match (&results[task], &progress.waiting) {
        (Some(piece), _) => (vec![piece.clone()], Vec::new()),
        (_, Some(waiting)) if operands.is_empty() || !progress.pieces.iter().any(is_large) => {
            (progress.pieces.clone(), waiting.clone())
        }
        _ => (Vec::new(), operands.clone()),
    }
}

fn rest_of(
    compiler: &Compiler,
    results: &Results,
    goal: &Operand,
    meter: &mut Meter,
) -> Result<Partial, Limit> {
    let plan = compiler.plan;
    let needed = reached(plan.tasks.len(), [goal.task], |task: TaskId, next| {
        next.extend(remains(compiler, results, task).1.iter().map(|operand| operand.task));
    });
    let mut rest = Rest {
        compiler,
        results,
        partial: Partial::new(compiler.alphabet.first_variable()),
        parts: IdVec::filled(PartId::NONE, plan.tasks.len()),
        meter,
    };
    for task in plan.tasks.ids().filter(|&task| needed[task]) {
        let depth = plan.tasks[task].kinds.len();
        rest.parts[task] = stack::with_depth(depth, super::FRAME, || rest.task(task))?;
    }
    let body = rest.operand(goal);
    let free = plan.tracks.iter().map(|&track| Free::new(track, plan.kinds[track]));
    rest.partial.guarded(body, &free.collect::<Vec<_>>());
    Ok(rest.partial)
}

struct Rest<'a> {
    compiler: &'a Compiler<'a>,
    results: &'a Results,
    partial: Partial,
    parts: IdVec<TaskId, PartId>,
    meter: &'a mut Meter,
}

impl Rest<'_> {
    fn operand(&mut self, operand: &Operand) -> PartId {
        let tracks = self.compiler.plan.tasks[operand.task].tracks_in(operand, |track| track);
        self.partial.renamed(self.parts[operand.task], operand.negated, |track| tracks[track])
    }

    fn task(&mut self, id: TaskId) -> Result<PartId, Limit> {
        let task = &self.compiler.plan.tasks[id];
        let (pieces, operands) = remains(self.compiler, self.results, id);
        let mut parts = Vec::new();
        for piece in &pieces {
            parts.push(self.settling(piece, task)?);
        }
        parts.extend(operands.iter().map(|operand| self.operand(operand)));
        if task.connective == Connective::Iff {
            return Ok(self.partial.join(Link::Iff, &parts));
        } else if self.results[id].is_none() {
            self.eliminate(&mut parts, task)?;
        }
        Ok(self.conjoin(parts))
    }

    fn finished(&mut self, piece: Piece, task: &Task) -> PartId {
        let variables = piece.tracks.iter().filter(|&&track| track >= self.partial.first_variable);
        let free = variables.map(|&track| Free::new(track, task.kinds[track])).collect();
        self.partial.push(Part::Finished(piece.machine), free)
    }

    /// A piece that reaches a sink as soon as its verdict is settled on well-formed markings. An
    /// automaton that rejects all others is dead just when it is settled false, so one runs for the
    /// piece and one for its negation.
    fn settling(&mut self, piece: &Piece, task: &Task) -> Result<PartId, Limit> {
        if is_large(piece) || !piece.tracks.iter().any(|&track| task.kinds[track] == Kind::Node) {
            return Ok(self.finished(piece.clone(), task));
        }
        let mut joiner = self.compiler.joiner(&task.kinds);
        let truth = Piece::constant(Shape::Forest, true);
        let cap = joiner.cap + piece.machine.weight() * SETTLING_PASSES;
        let holds = joiner.cheap_product(piece, &truth, cap)?;
        let fails = joiner.cheap_product(&piece.clone().negated_if(true), &truth, cap)?;
        let holds = self.finished(holds.unwrap_or_else(|| piece.clone()), task);
        let Some(fails) = fails else { return Ok(holds) };
        let fails = self.finished(fails.negated_if(true), task);
        Ok(self.partial.product(Link::Same, [holds, fails]))
    }

    /// Parts with the same variables are joined first.
    fn conjoin(&mut self, mut parts: Vec<PartId>) -> PartId {
        let free = &self.partial.free;
        parts.sort_by_key(|&part| (free[part].len(), &free[part]));
        let groups: Vec<_> = parts.chunk_by(|&a, &b| free[a] == free[b]).collect();
        let groups: Vec<_> = groups.iter().map(|same| self.partial.join(Link::And, same)).collect();
        self.partial.join(Link::And, &groups)
    }

    /// Bucket elimination: the bound variable whose parts have the fewest variables goes first,
    /// together with the others that only those parts have.
    fn eliminate(&mut self, parts: &mut Vec<PartId>, task: &Task) -> Result<(), Limit> {
        let mut bound: Vec<Free> =
            task.bound.iter().map(|&track| Free::new(track, task.kinds[track])).collect();
        bound.sort_unstable();
        let mut idle: Vec<Free> = Vec::new();
        idle.extend(bound.extract_if(.., |free| self.users(parts, *free).next().is_none()));
        if idle.iter().any(|free| free.is_node) {
            // It was projected already or does not matter, but it still needs a node.
            let (non_empty, _) = atoms::build(Shape::Forest, Atom::NonEmpty, self.meter)?;
            parts.push(self.finished(Piece::new(non_empty, Vec::new()), task));
        }
        while let Some(&next) = bound.iter().min_by_key(|&&free| self.width(parts, free)) {
            self.meter.spend(Work::LOOKUP * bound.len() * parts.len())?;
            let bucket: Vec<PartId> = self.users(parts, next).collect();
            parts.retain(|part| !bucket.contains(part));
            let private = bound.extract_if(.., |free| self.users(parts, *free).next().is_none());
            let (private, body) = (private.collect::<Vec<_>>(), self.conjoin(bucket));
            parts.push(self.partial.exists(&private, body));
        }
        Ok(())
    }

    fn users(&self, parts: &[PartId], free: Free) -> impl Iterator<Item = PartId> {
        let uses = move |&part: &PartId| self.partial.free[part].binary_search(&free).is_ok();
        parts.iter().copied().filter(uses)
    }

    /// The number of variables in the parts that have this one.
    fn width(&self, parts: &[PartId], free: Free) -> usize {
        let users = self.users(parts, free).flat_map(|part| &self.partial.free[part]);
        users.map(|free| free.track).collect::<rustc_hash::FxHashSet<_>>().len()
    }
}
