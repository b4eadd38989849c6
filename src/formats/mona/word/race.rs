//! The compiler with its heuristics, against the compiler on the formula as it was written.
//!
//! The order in which a person wrote tracks, conjuncts and quantifiers is evidence, and a heuristic
//! that overrides it can be exponentially wrong. So once the first has taken long, the second gets
//! a fixed share of the work.

use std::cell::OnceCell;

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
const OVERRIDING: [Optimization; 3] =
    [Optimization::TrackOrder, Optimization::Schedule, Optimization::Distribute];

/// The formula as written gets one part in so many of the work.
const SHARE_AS_WRITTEN: usize = 4;

/// Whoever leads has this many first rounds' work before another starts.
const HEAD_START: usize = 32;

/// What an entrant borrows while it runs.
pub(super) struct Room {
    options: Options,
    planned: OnceCell<(Planned, Vec<Variable>)>,
}

impl Room {
    /// One for each entrant.
    pub fn all(options: &Options) -> Vec<Room> {
        let mut all = vec![options.clone()];
        let as_written = OVERRIDING.into_iter().fold(options.clone(), Options::without);
        if options.switches.on(Optimization::AsWritten) && as_written.switches != options.switches {
            all.push(as_written);
        }
        all.into_iter().map(|options| Room { options, planned: OnceCell::new() }).collect()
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
                self.stage = Stage::Compiling(Box::new(planned.begin(options)), variables);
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
                let mut meter = options.budget.meter();
                if !alone {
                    meter.set_cap(self.spent * 2 + options.first_cap * HEAD_START);
                }
                let built = unless_capped(compiled.in_declared_order(&mut meter));
                self.spent += meter.spent();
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
    /// Why the first one failed.
    failure: Option<Error>,
}

impl<'a> Race<'a> {
    pub fn new(request: Request<'a>, rooms: &'a [Room]) -> Race<'a> {
        let entrant =
            |(room, handicap)| Entrant { room, stage: Stage::Waiting, spent: Work::NONE, handicap };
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
            self.step(self.entrants.len() == 1);
        }
        self.winner.ok_or_else(|| self.failure.unwrap_or_else(|| finishing(Limit::Cancelled)))
    }

    fn step(&mut self, alone: bool) {
        let behind = |&at: &usize| {
            let Entrant { spent, handicap, .. } = self.entrants[at];
            (spent + if at == 0 { Work::NONE } else { self.head_start }) * handicap
        };
        let Some(at) = (0..self.entrants.len()).min_by_key(behind) else { return };
        match self.entrants[at].step(self.request, alone) {
            Ok(None) => {}
            Ok(Some(built)) => {
                if self.entrants[at].handicap == SHARE_AS_WRITTEN {
                    self.entrants[at].room.options.count_use(Optimization::AsWritten);
                }
                self.winner = Some(built);
                self.entrants.clear();
            }
            Err(error) => {
                // Another may need less memory, but no other limit depends on the plan.
                if error.kind() == ErrorKind::Limit(Limit::Memory) {
                    self.entrants.remove(at);
                } else {
                    self.entrants.clear();
                    self.failure = None;
                }
                self.failure.get_or_insert(error);
            }
        }
    }
}
