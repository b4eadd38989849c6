//! The compiler with its heuristics, against the compiler on the formula as it was written.
//!
//! The order in which a person declared the tracks is evidence, and so is what they put under one
//! quantifier. A heuristic that overrides either can be exponentially wrong. So once the first has
//! taken long, the second gets a share of the work: on another thread, if there is one.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::finish::Compiled;
use super::request::{Built, Request};
use crate::compile::whole::{Planned, Whole};
use crate::kernel::budget::unless_capped;
use crate::kernel::error::{Error, ErrorKind, Limit, Result};
use crate::kernel::options::{Optimization, Options};
use crate::kernel::signature::Variable;
use crate::kernel::work::Work;
use crate::language::Question;

/// The heuristics that override what was written.
const OVERRIDING: [Optimization; 2] = [Optimization::TrackOrder, Optimization::Distribute];

/// On one thread, the formula as written gets one part in so many of the work.
const SHARE_AS_WRITTEN: usize = 4;

/// Whoever leads has this many first rounds' work before another starts.
const HEAD_START: usize = 32;

/// What an entrant borrows while it runs.
pub(super) struct Room {
    options: Options,
    planned: OnceLock<(Planned, Vec<Variable>)>,
}

impl Room {
    /// One for each entrant.
    pub fn all(options: &Options) -> Vec<Room> {
        let mut all = vec![options.clone()];
        let as_written = OVERRIDING.into_iter().fold(options.clone(), Options::without);
        if options.switches.on(Optimization::AsWritten) && as_written.switches != options.switches {
            all.push(as_written);
        }
        all.into_iter().map(|options| Room { options, planned: OnceLock::new() }).collect()
    }
}

enum Stage<'a> {
    Waiting,
    Compiling(Box<Whole<'a>>, &'a [Variable]),
    /// The tracks have yet to get their declared order, which may take longer than all the rest.
    Finishing(Box<Compiled>),
}

struct Entrant<'a> {
    room: &'a Room,
    stage: Stage<'a>,
    spent: Work,
    /// It has its turn when its work times this is the least.
    handicap: usize,
    /// Set once any has won.
    stop: Arc<AtomicBool>,
}

impl Entrant<'_> {
    /// Does the next step. One that is `alone` need not be able to stop.
    fn step(&mut self, request: Request, alone: bool) -> Result<Option<Built>> {
        let Room { options, planned } = self.room;
        match &mut self.stage {
            Stage::Waiting => {
                let (mut question, [meaning]) = Question::about([request.language], options)?;
                let mut goals = vec![question.words(&meaning.is(true))];
                goals.extend(request.needs_defined().then(|| question.words(&[meaning.defined])));
                let ready = (Planned::new(question.problem, &goals, options)?, question.variables);
                let (planned, variables) = planned.get_or_init(|| ready);
                self.stage =
                    Stage::Compiling(Box::new(planned.begin(options, &self.stop)), variables);
            }
            Stage::Compiling(whole, variables) => {
                let machines = whole.round()?;
                self.spent = whole.spent();
                if let Some(machines) = machines {
                    let compiled = Compiled::new(machines, variables, request, options);
                    self.stage = Stage::Finishing(Box::new(compiled.map_err(finishing)?));
                }
            }
            Stage::Finishing(compiled) => {
                let mut meter = options.budget.meter().stopping_at(&self.stop);
                if !alone {
                    meter.set_cap(self.spent * 2 + options.first_cap * HEAD_START);
                }
                let built = unless_capped(compiled.in_declared_order(&mut meter));
                self.spent += meter.spent();
                self.stop.fetch_or(matches!(built, Ok(Some(_))), Ordering::Relaxed);
                return built.map_err(finishing);
            }
        }
        Ok(None)
    }
}

fn finishing(limit: Limit) -> Error {
    Error::from(limit).during("finishing the automaton")
}

pub(super) struct Race<'a> {
    request: Request<'a>,
    /// Those that have not failed.
    entrants: Vec<Entrant<'a>>,
    head_start: Work,
    given: Work,
    winner: Option<Built>,
    /// Why the last one in the lead failed.
    failure: Option<Error>,
}

impl<'a> Race<'a> {
    pub fn new(request: Request<'a>, rooms: &'a [Room]) -> Race<'a> {
        let stop = Arc::default();
        let entrant = |(room, handicap)| Entrant {
            room,
            stage: Stage::Waiting,
            spent: Work::NONE,
            handicap,
            stop: Arc::clone(&stop),
        };
        let entrants = rooms.iter().zip([1, SHARE_AS_WRITTEN]).map(entrant).collect();
        let head_start = rooms[0].options.first_cap * HEAD_START;
        Race { request, entrants, head_start, given: Work::NONE, winner: None, failure: None }
    }

    /// Lets the entrants do about this much more work, beside some other way to the automaton.
    /// Fails with [`Limit::Cancelled`] once one has won.
    pub fn give(&mut self, work: Work) -> Result<(), Limit> {
        self.given += work;
        // A round takes several times as long as all before it, and must be paid for in advance.
        let due = |race: &Race| race.entrants.iter().map(|each| each.spent * 3).sum::<Work>();
        while !self.entrants.is_empty() && due(self) + self.head_start < self.given {
            self.step(false);
        }
        if self.winner.is_some() { Err(Limit::Cancelled) } else { Ok(()) }
    }

    /// Goes on until one has won, or all have failed.
    pub fn finish(mut self) -> Result<Built> {
        while !self.entrants.is_empty() {
            if !self.step_side_by_side() {
                self.step(self.entrants.len() == 1);
            }
        }
        self.winner.ok_or_else(|| self.failure.unwrap_or_else(|| finishing(Limit::Cancelled)))
    }

    /// Gives the first entrant a step, and the second what fits beside it, if a thread is free.
    fn step_side_by_side(&mut self) -> bool {
        let [first, second] = &mut self.entrants[..] else { return false };
        let (request, lead, budget) = (self.request, first.spent, &first.room.options.budget);
        let Some(pool) = (lead > self.head_start).then(|| budget.pool()).flatten() else {
            return false;
        };
        let mut catch_up = || {
            while second.spent < lead {
                if let Some(built) = second.step(request, false)? {
                    return Ok(Some(built));
                }
            }
            Ok(None)
        };
        match pool.join(|| first.step(request, false), &mut catch_up) {
            (won @ Ok(Some(_)), _) => self.settle(0, won),
            (_, won @ Ok(Some(_))) => self.settle(1, won),
            (first, second) => {
                self.settle(1, second);
                self.settle(0, first);
            }
        }
        true
    }

    fn step(&mut self, alone: bool) {
        let behind = |&at: &usize| {
            let Entrant { spent, handicap, .. } = self.entrants[at];
            (spent + if at == 0 { Work::NONE } else { self.head_start }) * handicap
        };
        let Some(at) = (0..self.entrants.len()).min_by_key(behind) else { return };
        let outcome = self.entrants[at].step(self.request, alone);
        self.settle(at, outcome);
    }

    /// Takes note of what an entrant's step gave.
    fn settle(&mut self, at: usize, outcome: Result<Option<Built>>) {
        match outcome {
            Ok(None) => {}
            Ok(Some(built)) => {
                if self.entrants[at].handicap == SHARE_AS_WRITTEN {
                    self.entrants[at].room.options.count_use(Optimization::AsWritten);
                }
                self.winner = Some(built);
                self.entrants.clear();
            }
            // The first will reach any limit that does not depend on the plan.
            Err(_) if at > 0 => _ = self.entrants.remove(at),
            Err(error) => {
                // Another may need less memory.
                let out = if error.kind() == ErrorKind::Limit(Limit::Memory) {
                    1
                } else {
                    self.entrants.len()
                };
                self.entrants.drain(..out);
                self.failure = Some(error);
            }
        }
    }
}
