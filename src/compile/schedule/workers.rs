//! Running a round's tasks on several threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::rounds::Compiler;
use crate::compile::plan::TaskId;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::IdVec;

/// Runs tasks on a thread pool, each as soon as its operands have had their turn.
pub(crate) struct Workers<'c> {
    compiler: &'c Compiler<'c>,
    ready: Vec<TaskId>,
    /// By task: how many operands it still waits for, and the tasks that wait for it.
    missing: IdVec<TaskId, AtomicUsize>,
    users: IdVec<TaskId, Vec<TaskId>>,
    failure: OnceLock<Error>,
}

impl<'c> Workers<'c> {
    pub fn new(compiler: &'c Compiler<'c>, tasks: &[TaskId]) -> Workers<'c> {
        let count = compiler.plan.tasks.len();
        let (mut included, mut missing, mut users) = (
            IdVec::filled(false, count),
            IdVec::filled(0, count),
            IdVec::filled(Vec::new(), count),
        );
        tasks.iter().for_each(|&task| included[task] = true);
        for &task in tasks {
            let progress = compiler.progress(task);
            let operands = progress.waiting.as_ref().unwrap_or(&compiler.plan.tasks[task].operands);
            for operand in operands.iter().filter(|operand| included[operand.task]) {
                missing[task] += 1;
                users[operand.task].push(task);
            }
        }
        let ready = tasks.iter().copied().filter(|&task| missing[task] == 0).collect();
        Workers {
            compiler,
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
            if let Err(error) = self.compiler.advance(task) {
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
