//! Sharing one loop among threads.
//!
//! The calling thread takes a share itself. A short loop gets a team of one, which never starts
//! the thread pool.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::budget::Budget;
use super::error::Limit;
use super::work::Space;

/// The most threads that share a loop.
pub(crate) const LARGEST_TEAM: usize = 8;

/// Waking a thread costs about as much as handling this many items.
const LEAST_SHARED: usize = 1 << 13;

/// Writing this many copies of a value takes as long as one item.
const COPIES_PER_ITEM: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Team<'a> {
    pub budget: &'a Budget,
    /// A power of two.
    size: usize,
}

impl<'a> Team<'a> {
    pub fn new(budget: &'a Budget) -> Team<'a> {
        Team { budget, size: budget.threads().min(LARGEST_TEAM).next_power_of_two() }
    }

    pub fn size(self) -> usize {
        self.size
    }

    /// The team that is worth having for so many items of a few nanoseconds each.
    pub fn for_items(self, items: usize) -> Team<'a> {
        if items < LEAST_SHARED { Team { size: 1, ..self } } else { self }
    }

    /// How many of `items` each member gets.
    pub fn share(self, items: usize) -> usize {
        items.div_ceil(self.size).max(1)
    }

    /// `count` copies of `value`, if they fit. Most of the time goes into the first touch of each
    /// page, and the members share that.
    pub fn filled<T: Clone + Send>(self, value: T, count: usize) -> Result<Vec<T>, Limit> {
        let Some(pool) = self.for_items(count / COPIES_PER_ITEM).pool() else {
            return self.budget.filled(value, count);
        };
        self.budget.reserve(Space::of::<T>() * count)?;
        let copies = rayon::iter::repeat_n(value, count).with_min_len(self.share(count));
        Ok(pool.install(|| copies.collect()))
    }

    fn pool(self) -> Option<&'a rayon::ThreadPool> {
        (self.size > 1).then(|| self.budget.pool()).flatten()
    }

    /// Does `work` on each of `shares`, side by side.
    pub fn each<T: Send>(
        self,
        shares: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> Result<(), Limit> + Sync,
    ) -> Result<(), Limit> {
        let mut shares = shares.into_iter();
        let own = shares.next();
        self.each_beside(shares, &work, || own.map_or(Ok(()), &work))?
    }

    /// The same on other threads, while this one does `own`.
    pub fn each_beside<T: Send, R>(
        self,
        shares: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> Result<(), Limit> + Sync,
        own: impl FnOnce() -> R,
    ) -> Result<R, Limit> {
        let Some(pool) = self.pool() else {
            let result = own();
            return shares.into_iter().try_for_each(work).map(|()| result);
        };
        let failure = OnceLock::new();
        let run = &|share| _ = work(share).map_err(|limit| failure.set(limit));
        let result = pool.in_place_scope(|scope| {
            shares.into_iter().for_each(|share| scope.spawn(move |_| run(share)));
            own()
        });
        failure.into_inner().map_or(Ok(result), Err)
    }
}
