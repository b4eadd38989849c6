//! Running a round's tasks on several threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::compile::plan::TaskId;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::IdVec;

/// Runs tasks on a thread pool, each as soon as its operands have had their turn.
pub(crate) struct Workers<'c> {
    advance: &'c (dyn Fn(TaskId) -> Result<()> + Sync),
    ready: Vec<TaskId>,
    /// By task: how many operands it still waits for, and the tasks that wait for it.
    missing: IdVec<TaskId, AtomicUsize>,
    users: IdVec<TaskId, Vec<TaskId>>,
    failure: OnceLock<Error>,
}

impl<'c> Workers<'c> {
    /// `tasks` are some of the plan's `count`. `advance` gives one its turn.
    pub fn new(
        count: usize,
        tasks: &[TaskId],
        waits_for: impl Fn(TaskId) -> Vec<TaskId>,
        advance: &'c (dyn Fn(TaskId) -> Result<()> + Sync),
    ) -> Workers<'c> {
        let (mut included, mut missing, mut users) = (
            IdVec::filled(false, count),
            IdVec::filled(0, count),
            IdVec::filled(Vec::new(), count),
        );
        tasks.iter().for_each(|&task| included[task] = true);
        for &task in tasks {
            for operand in waits_for(task).into_iter().filter(|&operand| included[operand]) {
                missing[task] += 1;
                users[operand].push(task);
            }
        }
        let ready = tasks.iter().copied().filter(|&task| missing[task] == 0).collect();
        Workers {
            advance,
            ready,
            missing: missing.into_iter().map(AtomicUsize::new).collect(),
            users,
            failure: OnceLock::new(),
        }
    }

    pub fn run(self, pool: &rayon::ThreadPool) -> Result<()> {
        pool.scope(|scope| self.ready.iter().for_each(|&task| self.spawn(scope, task)));
        self.failure.into_inner().map_or(Ok(()), Err)
    }

    fn spawn<'s>(&'s self, scope: &rayon::Scope<'s>, task: TaskId) {
        scope.spawn(move |scope| {
            if self.failure.get().is_some() {
                return;
            }
            if let Err(error) = (self.advance)(task) {
                self.failure.get_or_init(|| error);
            }
            for &user in &self.users[task] {
                if self.missing[user].fetch_sub(1, Ordering::AcqRel) == 1 {
                    self.spawn(scope, user);
                }
            }
        });
    }
}
