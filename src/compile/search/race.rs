//! Finding witnesses: the compiler and the lazy search take turns, and the first to finish wins.
//!
//! The search is quick if a witness is small, and the compiler if there is none. After each round,
//! what the goals have come to is searched, with work in proportion to the next round's. Given a
//! second core the two run side by side, but the search's answer always counts first, so the
//! witness is the same.
//!
//! A goal with free variables also has a *probe*: the same formula with them bound. It tells only
//! whether there is a witness, but rewriting and elimination can often show that there is none.

use std::sync::atomic::Ordering;

use super::search;
use super::unfold::Unfolded;
use crate::automata::symbolic::{Connective, Derivation, shortest};
use crate::compile::plan::Operand;
use crate::compile::schedule::rounds::{Compiler, GROWTH};
use crate::kernel::budget::{Meter, unless_capped};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::options::Optimization;
use crate::kernel::work::Work;
use crate::text::Span;

const STEP: &str = "looking for a witness";

/// The hunt for one goal's witness.
struct Quest<'a> {
    goal: &'a Operand,
    /// Until it is finished.
    probe: Option<&'a Operand>,
    /// What to search next, and the text that the compiler is waiting for.
    unfolded: Option<(Unfolded, Option<&'a Span>)>,
    /// `None` while it is not known whether there is a witness.
    answer: Option<Option<Derivation>>,
}

impl Quest<'_> {
    fn is_open(&self) -> bool {
        self.answer.is_none()
    }
}

/// Treats passing a cap as having no result yet.
fn within_cap<T>(result: Result<T, Limit>, at: Option<&Span>) -> Result<Option<T>> {
    let step = || at.map_or(STEP.to_owned(), |span| format!("{STEP} through {span}"));
    unless_capped(result).map_err(|limit| Error::from(limit).during(step()))
}

impl<'a> Compiler<'a> {
    /// An unfinished goal, in the form that is best to search.
    fn prepare(&self, goal: &Operand, meter: &mut Meter) -> Result<Unfolded, Limit> {
        let mut unfolded = self.unfold(goal, &self.plan.kinds, meter)?;
        unfolded.term.flatten();
        if unfolded.term.connective == Connective::And {
            self.workshop(&unfolded.kinds).tidy(&mut unfolded.term.pieces)?;
        }
        Ok(unfolded)
    }

    /// A smallest structure that satisfies each of the first goals, where there is one. `probes` has
    /// an entry for each of those, which may name a later goal as its probe.
    pub(crate) fn witnesses(
        &mut self,
        probes: Vec<Option<usize>>,
    ) -> Result<Vec<Option<Derivation>>> {
        let plan = self.plan;
        let mut quests: Vec<Quest> = probes
            .into_iter()
            .zip(&plan.goals)
            .map(|(probe, goal)| Quest {
                goal,
                probe: probe.map(|probe| &plan.goals[probe]),
                unfolded: None,
                answer: None,
            })
            .collect();
        while quests.iter().any(Quest::is_open) {
            let work = (self.cap * (GROWTH / 2)).max(self.spent() / 2);
            self.race(&mut quests, work)?;
            for quest in quests.iter_mut().filter(|quest| quest.is_open()) {
                self.take_stock(quest, work)?;
            }
        }
        Ok(quests.into_iter().filter_map(|quest| quest.answer).collect())
    }

    /// Gives the searches `work` between them, and the compiler one round.
    fn race(&mut self, quests: &mut [Quest], work: Work) -> Result<()> {
        let (budget, shape, stop) = (&self.options.budget, self.store.shape, self.stop.clone());
        let open = || quests.iter().filter(|quest| quest.is_open());
        let goals: Vec<_> = open().map(|quest| quest.goal).collect();
        let probes: Vec<_> = open().filter_map(|quest| quest.probe).collect();
        let searches = open().filter(|quest| quest.unfolded.is_some()).count();
        let pool = self.pool().filter(|_| searches > 0);
        let mut look = || {
            for quest in quests.iter_mut() {
                let Some((term, at)) = quest.unfolded.take() else { continue };
                let mut meter = budget.meter();
                meter.set_cap(work / searches);
                quest.answer = within_cap(search(shape, &term, &mut meter), at)?;
            }
            let settled = !quests.iter().any(Quest::is_open);
            stop.store(settled, Ordering::Relaxed);
            Ok::<bool, Error>(settled)
        };
        let mut compile = || self.round(&goals, &probes);
        let (looked, compiled) = match pool {
            Some(pool) => pool.join(look, compile),
            None => match look() {
                Ok(false) => (Ok(false), compile()),
                looked => (looked, Ok(())),
            },
        };
        // The compiler's limit is the one to report, because it names a subformula.
        if matches!(looked, Ok(true)) { Ok(()) } else { compiled.and(looked).map(drop) }
    }

    /// After a round, reads the answer off the goal or its probe, or else prepares the next search.
    fn take_stock(&self, quest: &mut Quest<'a>, work: Work) -> Result<()> {
        let (meter, at) = (&mut self.options.budget.meter(), self.obstacle(quest.goal));
        let probe = quest.probe.map(|probe| self.finished(probe, meter));
        let probe = within_cap(probe.transpose(), at)?.flatten().flatten();
        if probe.is_some() {
            quest.probe = None;
        }
        if probe.is_some_and(|probe| probe.machine.as_constant() == Some(false)) {
            quest.answer = Some(None);
        } else if let Some(piece) = within_cap(self.finished(quest.goal, meter), at)?.flatten() {
            self.options.budget.begin(STEP);
            quest.answer = within_cap(shortest(&mut &*piece.machine, &[], None, meter), at)?;
        } else if self.options.switches.on(Optimization::Lazy) {
            meter.set_cap(work.max(self.cap) * GROWTH);
            quest.unfolded =
                within_cap(self.prepare(quest.goal, meter), at)?.map(|term| (term, at));
        }
        Ok(())
    }
}
