//! Running the tasks in rounds, each with a higher cap on the work of one operation.
//!
//! A task that passes the cap keeps what it has done and waits for the next round. So a cheap
//! conjunct that is false ends a task before a costly one is paid for, and between rounds the
//! caller can try a search instead. Caps count work and not time, and a round does every task that
//! is wanted, so what is finished when does not depend on the number of threads.

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError, RwLock, RwLockReadGuard};
use std::time::{Duration, Instant};

use super::workers::Workers;
use crate::automata::forest::Alphabet;
use crate::compile::joiner::{Joiner, Operation, Singles};
use crate::compile::piece::Piece;
use crate::compile::plan::{Kinds, Operand, Plan, TaskId};
use crate::kernel::budget::{Meter, unless_capped};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::options::Options;
use crate::kernel::stack;
use crate::kernel::stats::Effort;
use crate::kernel::work::Work;
use crate::logic::Store;
use crate::text::Span;

/// Threads are started only once the work has taken this long.
const PARALLEL_AFTER: Duration = Duration::from_millis(2);

/// Each round's cap is this many times the last.
pub(crate) const GROWTH: usize = 4;

/// How far a task has come.
#[derive(Default)]
pub(crate) struct Progress {
    pub done: bool,
    /// Once done, the one result. Until then, what is left to join and project.
    pub pieces: Vec<Piece>,
    /// The operands that are not done, or `None` before the first round.
    pub waiting: Option<Vec<Operand>>,
    suspended: Option<Operation>,
}

pub(crate) struct Compiler<'a> {
    pub store: &'a Store,
    pub plan: &'a Plan,
    pub options: &'a Options,
    pub alphabet: &'a Alphabet,
    progress: IdVec<TaskId, RwLock<Progress>>,
    singles: Singles,
    /// The cap of the latest round.
    pub cap: Work,
    spent: Mutex<Work>,
    /// The work that each task of the latest round may spend on compiling in context.
    pub context_work: Work,
    /// Set to cut a round short, after which the compiler is of no more use.
    pub stop: Arc<AtomicBool>,
    started: Instant,
}

/// Names a subformula's compilation in progress displays and messages.
struct Compiling(Option<Span>);

impl fmt::Display for Compiling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(span) => write!(f, "compiling {span}"),
            None => f.write_str("compiling the formula"),
        }
    }
}

impl<'a> Compiler<'a> {
    pub fn new(
        store: &'a Store,
        plan: &'a Plan,
        alphabet: &'a Alphabet,
        options: &'a Options,
    ) -> Compiler<'a> {
        let progress = plan.tasks.iter().map(|_| RwLock::default()).collect();
        Compiler {
            store,
            plan,
            options,
            alphabet,
            progress,
            singles: Singles::default(),
            cap: Work::NONE,
            context_work: Work::NONE,
            stop: Arc::default(),
            spent: Mutex::default(),
            started: Instant::now(),
        }
    }

    /// The work of all rounds so far.
    pub fn spent(&self) -> Work {
        *self.spent.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn progress(&self, task: TaskId) -> RwLockReadGuard<'_, Progress> {
        self.progress[task].read().unwrap_or_else(PoisonError::into_inner)
    }

    /// An operand's automaton in the tracks of its user, if it is done.
    pub fn finished(&self, operand: &Operand, meter: &mut Meter) -> Result<Option<Piece>, Limit> {
        let (task, progress) = (&self.plan.tasks[operand.task], self.progress(operand.task));
        let Some(piece) = progress.pieces.first().filter(|_| progress.done) else {
            return Ok(None);
        };
        let tracks = task.tracks_in(operand, |track| track);
        Ok(Some(piece.retrack(|track| tracks[track], meter)?.negated_if(operand.negated)))
    }

    /// An operand's task, one that it is waiting for, and so on inward.
    fn wait(&self, operand: &Operand) -> impl Iterator<Item = TaskId> {
        let inner = |&task: &TaskId| Some(self.progress(task).waiting.as_ref()?.first()?.task);
        std::iter::successors(Some(operand.task), inner)
    }

    /// The text of an innermost subformula that an operand is waiting for.
    pub fn obstacle(&self, operand: &Operand) -> Option<&'a Span> {
        self.wait(operand).filter_map(|task| self.store.span(self.plan.tasks[task].id)).last()
    }

    /// Whether a goal shows all the signs of predicates that double at each level: its atoms are too
    /// many to count, and after seconds of work many levels still wait for the one below.
    fn explodes(&self, goal: &Operand) -> bool {
        const WORK: Work = Work::MILLISECOND.times(512);
        const WORK_PER_TASK: Work = Work::ENTRY.times(1024);
        const LEVELS: usize = 16;
        self.store.is_huge(self.plan.tasks[goal.task].id)
            && !self.options.budget.allows_huge_formulas()
            && self.spent() > WORK + WORK_PER_TASK * self.progress.len()
            && self.wait(goal).nth(LEVELS).is_some()
    }

    /// The thread pool, if there is one and the work has been long enough to start it.
    pub fn pool(&self) -> Option<&'a rayon::ThreadPool> {
        (self.started.elapsed() > PARALLEL_AFTER).then(|| self.options.budget.pool()).flatten()
    }

    /// Raises the cap, and works on everything that `goals` still need. Before that, `probes` get
    /// about half as much work as all rounds so far have had, under the old cap.
    pub fn round(&mut self, goals: &[&Operand], probes: &[&Operand]) -> Result<()> {
        if self.cap == Work::UNLIMITED {
            return Err(Error::from(Limit::Size).during("compiling the formula"));
        }
        if let Some(goal) = goals.iter().find(|goal| self.explodes(goal)) {
            return Err(
                Error::from(Limit::Expansion).during(Compiling(self.obstacle(goal).cloned()))
            );
        }
        let mut wanted = IdVec::filled(false, self.progress.len());
        let mut tasks = self.unfinished_below(goals, &mut wanted);
        let mut side_tasks = self.unfinished_below(probes, &mut wanted);
        for (progress, _) in self.progress.iter_mut().zip(wanted).filter(|(_, wanted)| !wanted) {
            *progress = RwLock::default();
        }
        let until = self.spent() / 2 * 3;
        while let Some(task) = side_tasks.pop().filter(|_| self.spent() < until) {
            self.advance(task)?;
        }
        self.cap = if self.cap == Work::NONE { self.options.first_cap } else { self.cap * GROWTH };
        self.context_work = self.cap.max(self.spent()) / (1 + tasks.len());
        while let Some(task) = tasks.pop() {
            self.advance(task)?;
            if tasks.len() > 2
                && let Some(pool) = self.pool()
            {
                let (waits_for, advance) = (|task| self.waits_for(task), |task| self.advance(task));
                return Workers::new(self.plan.tasks.len(), &tasks, waits_for, &advance).run(pool);
            }
        }
        Ok(())
    }

    /// The operands that `task` has yet to take in.
    fn waits_for(&self, task: TaskId) -> Vec<TaskId> {
        let progress = self.progress(task);
        let operands = progress.waiting.as_ref().unwrap_or(&self.plan.tasks[task].operands);
        operands.iter().map(|operand| operand.task).collect()
    }

    /// Marks the tasks that `goals` need as `wanted`. Lists those that were not marked before and
    /// are not done, users first.
    fn unfinished_below(
        &self,
        goals: &[&Operand],
        wanted: &mut IdVec<TaskId, bool>,
    ) -> Vec<TaskId> {
        let (mut pending, mut tasks): (Vec<TaskId>, _) =
            (goals.iter().map(|goal| goal.task).collect(), Vec::new());
        while let Some(at) = pending.pop() {
            let progress = self.progress(at);
            if !std::mem::replace(&mut wanted[at], true) && !progress.done {
                let operands = progress.waiting.as_ref().unwrap_or(&self.plan.tasks[at].operands);
                pending.extend(operands.iter().map(|operand| operand.task));
                tasks.push(at);
            }
        }
        tasks.sort_unstable_by(|a, b| b.cmp(a));
        tasks
    }

    pub fn joiner<'w>(&'w self, kinds: &'w Kinds) -> Joiner<'w> {
        Joiner {
            shape: self.store.shape,
            switches: self.options.switches,
            first_variable: self.alphabet.first_variable(),
            kinds,
            singles: &self.singles,
            cap: self.cap,
            until: Work::UNLIMITED,
            meter: self.options.budget.meter().stopping_at(&self.stop),
            effort: Effort::default(),
            suspended: None,
        }
    }

    /// Takes a task as far as the cap allows.
    pub fn advance(&self, at: TaskId) -> Result<()> {
        let task = &self.plan.tasks[at];
        let span = self.store.span(task.id);
        self.options.budget.begin(Compiling(span.cloned()));
        let (started, mut joiner) = (Instant::now(), self.joiner(&task.kinds));
        let mut progress = self.progress[at].write().unwrap_or_else(PoisonError::into_inner);
        joiner.suspended = progress.suspended.take();
        let result = joiner.meter.check().and_then(|()| {
            stack::with_depth(task.kinds.len(), crate::compile::FRAME, || {
                self.work(task, &mut progress, &mut joiner)
            })
        });
        progress.suspended = joiner.suspended;
        *self.spent.lock().unwrap_or_else(PoisonError::into_inner) += joiner.meter.spent();
        if let Some(stats) = &self.options.stats {
            stats.record(span, Effort { time: started.elapsed(), ..joiner.effort });
        }
        unless_capped(result)
            .map(drop)
            .map_err(|limit| Error::from(limit).during(Compiling(span.cloned())))
    }
}
