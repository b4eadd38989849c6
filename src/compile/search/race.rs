//! The compiler and the searches take turns, and the first to settle a goal wins.
//!
//! A search is quick if a witness is small, and the compiler if there is none. After each round of
//! the compiler the searches get work in proportion to the next. Given a second core they run beside
//! that round, but their answer always counts first, so the witness is the same.
//!
//! A goal with free variables also has a *probe*: the same formula with them bound. It tells only
//! whether there is a witness, but rewriting and elimination can often show that there is none.

use std::sync::atomic::Ordering;

use super::findings::{Findings, Witness};
use super::product;
use super::unfold::Unfolded;
use crate::automata::symbolic::{Connective, Derivation, shortest};
use crate::compile::Problem;
use crate::compile::piece::Piece;
use crate::compile::plan::{Operand, Plan};
use crate::compile::schedule::rounds::{Compiler, GROWTH};
use crate::kernel::budget::{Meter, unless_capped};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::options::{Optimization, Options};
use crate::kernel::work::Work;
use crate::logic::Formula;
use crate::text::Span;

const STEP: &str = "looking for a witness";

/// All that concerns one goal.
pub(super) struct Inquiry<'a> {
    formula: &'a Formula,
    goal: &'a Operand,
    /// Until it is finished.
    probe: Option<&'a Operand>,
    /// What the latest round has left of the goal, until that has been searched.
    unfolded: Option<Unfolded>,
    /// The text that the compiler is waiting for.
    obstacle: Option<&'a Span>,
    findings: &'a mut Findings,
}

pub(super) struct Race<'a> {
    pub problem: &'a Problem,
    pub compiler: Compiler<'a>,
    /// Those that are not settled.
    pub inquiries: Vec<Inquiry<'a>>,
}

/// What the searches know of a race. They may not look at the compiler, which runs beside them.
#[derive(Clone, Copy)]
struct Setting<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    options: &'a Options,
}

impl<'a> Race<'a> {
    /// Settles the findings of every goal.
    pub fn run(mut self) -> Result<()> {
        let Compiler { plan, options, .. } = self.compiler;
        let setting = Setting { problem: self.problem, plan, options };
        while !self.inquiries.is_empty() {
            let work = (self.compiler.cap * (GROWTH / 2)).max(self.compiler.spent() / 2);
            self.search_and_compile(setting, work)?;
            self.inquiries.retain(Inquiry::is_open);
            for inquiry in &mut self.inquiries {
                inquiry.take_stock(&self.compiler, setting, work).or_else(|l| inquiry.fail(l))?;
            }
            self.inquiries.retain(Inquiry::is_open);
        }
        Ok(())
    }

    /// Gives the searches `work` between them, and the compiler one round unless they settle all.
    fn search_and_compile(&mut self, setting: Setting<'a>, work: Work) -> Result<()> {
        let Race { compiler, inquiries, .. } = self;
        let goals: Vec<_> = inquiries.iter().map(|inquiry| inquiry.goal).collect();
        let probes: Vec<_> = inquiries.iter().filter_map(|inquiry| inquiry.probe).collect();
        let (pool, stop) = (compiler.pool(), compiler.stop.clone());
        let mut search = || {
            let share = work / inquiries.len();
            for inquiry in inquiries.iter_mut() {
                inquiry.search(setting, share).or_else(|limit| inquiry.fail(limit))?;
            }
            let settled = !inquiries.iter().any(Inquiry::is_open);
            stop.store(settled, Ordering::Relaxed);
            Ok(settled)
        };
        let mut compile = || compiler.round(&goals, &probes);
        let (settled, compiled): (Result<bool>, _) = match pool {
            Some(pool) => pool.join(search, compile),
            None => match search() {
                Ok(false) => (Ok(false), compile()),
                settled => (settled, Ok(())),
            },
        };
        // The compiler's limit is the one to report, because it names a subformula.
        if matches!(settled, Ok(true)) { Ok(()) } else { compiled.and(settled).map(drop) }
    }
}

impl<'a> Inquiry<'a> {
    pub fn new(
        formula: &'a Formula,
        goal: &'a Operand,
        probe: Option<&'a Operand>,
        findings: &'a mut Findings,
    ) -> Inquiry<'a> {
        Inquiry { formula, goal, probe, unfolded: None, obstacle: None, findings }
    }

    fn is_open(&self) -> bool {
        !self.findings.is_settled()
    }

    /// Reports a limit. Work that has only used up its share goes on in the next round.
    fn fail(&self, limit: Limit) -> Result<()> {
        match (limit, self.obstacle) {
            (Limit::Suspended, _) => Ok(()),
            (_, Some(span)) => Err(Error::from(limit).during(format!("{STEP} through {span}"))),
            (_, None) => Err(Error::from(limit).during(STEP)),
        }
    }

    /// Takes the result of a search that has left nothing out.
    fn conclude(&mut self, found: Option<Derivation>, Setting { problem, plan, .. }: Setting) {
        let witness = found.map(|found| Witness::over(found, &problem.alphabet, &plan.tracks));
        self.findings.conclude(witness);
    }

    fn search(&mut self, setting: Setting<'a>, work: Work) -> Result<(), Limit> {
        let Some(unfolded) = self.unfolded.take() else { return Ok(()) };
        let mut meter = setting.options.budget.meter();
        meter.set_cap(work);
        let found = product::search(setting.problem.store.shape, &unfolded, &mut meter)?;
        self.conclude(found, setting);
        Ok(())
    }

    /// After a round, reads the answer off the probe or the goal, or else prepares the next search.
    fn take_stock(
        &mut self,
        compiler: &Compiler<'a>,
        setting: Setting<'a>,
        work: Work,
    ) -> Result<(), Limit> {
        let (budget, switches) = (&setting.options.budget, setting.options.switches);
        let meter = &mut budget.meter();
        self.obstacle = compiler.obstacle(self.goal);
        if self.finished_probe(compiler, meter)?.is_some_and(|probe| probe.is_false()) {
            self.conclude(None, setting);
        } else if let Some(whole) = compiler.finished(self.goal, meter)? {
            budget.begin(STEP);
            self.conclude(shortest(&mut &*whole.machine, &[], None, meter)?, setting);
        } else if switches.on(Optimization::Lazy) {
            meter.set_cap(work.max(compiler.cap) * GROWTH);
            self.unfolded = unless_capped(prepare(compiler, self.goal, meter))?;
        }
        Ok(())
    }

    /// The probe's automaton, once, when it is finished.
    fn finished_probe(
        &mut self,
        compiler: &Compiler,
        meter: &mut Meter,
    ) -> Result<Option<Piece>, Limit> {
        let Some(probe) = self.probe else { return Ok(None) };
        Ok(compiler.finished(probe, meter)?.inspect(|_| self.probe = None))
    }
}

/// An unfinished goal, in the form that is best to search.
fn prepare(compiler: &Compiler, goal: &Operand, meter: &mut Meter) -> Result<Unfolded, Limit> {
    let mut unfolded = compiler.unfold(goal, &compiler.plan.kinds, meter)?;
    unfolded.term.flatten();
    if unfolded.term.connective == Connective::And {
        compiler.joiner(&unfolded.kinds).tidy(&mut unfolded.term.pieces)?;
    }
    Ok(unfolded)
}
