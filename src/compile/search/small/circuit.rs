//! Boolean gates, written as clauses for the SAT solver.

pub(super) use batsat::Lit as Bit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

/// What the solver does for one conflict, apart from what grows with the number of its variables.
const CONFLICT: Work = Work::ALLOCATION.times(16);

/// Makes the solver spend from a meter.
struct Metered<'m> {
    meter: &'m mut Meter,
    conflict: Work,
    stopped: Option<Limit>,
}

impl Callbacks for Metered<'_> {
    fn on_new_clause(&mut self, _: &[Bit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) && self.stopped.is_none() {
            self.stopped = self.meter.spend(self.conflict).err();
        }
    }

    fn stop(&self) -> bool {
        self.stopped.is_some()
    }
}

/// Constants are folded, and equal gates are made once.
pub(super) struct Circuit<'m> {
    solver: Solver<Metered<'m>>,
    truth: Bit,
    gates: FxHashMap<Vec<Bit>, Bit>,
    clause: Vec<Bit>,
}

impl<'m> Circuit<'m> {
    pub fn new(meter: &'m mut Meter) -> Circuit<'m> {
        let callbacks = Metered { meter, conflict: CONFLICT, stopped: None };
        let mut solver = Solver::new(SolverOpts::default(), callbacks);
        let truth = Bit::new(solver.new_var_default(), true);
        let mut circuit =
            Circuit { solver, truth, gates: FxHashMap::default(), clause: Vec::new() };
        circuit.require([truth]);
        circuit
    }

    pub fn spend(&mut self, work: Work) -> Result<(), Limit> {
        self.solver.cb_mut().meter.spend(work)
    }

    pub fn constant(&self, value: bool) -> Bit {
        if value { self.truth } else { !self.truth }
    }

    pub fn unknown(&mut self) -> Bit {
        self.solver.cb_mut().meter.charge(Work::ALLOCATION * 2);
        Bit::new(self.solver.new_var_default(), true)
    }

    /// One of `bits` must be true.
    pub fn require(&mut self, bits: impl IntoIterator<Item = Bit>) {
        self.clause.clear();
        self.clause.extend(bits);
        self.solver.cb_mut().meter.charge(Work::ENTRY + Work::EDGE * self.clause.len());
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// `count` unknowns of which exactly one is true. If there are none, nothing satisfies the circuit.
    pub fn choice(&mut self, count: usize) -> Vec<Bit> {
        let bits: Vec<Bit> = (0..count).map(|_| self.unknown()).collect();
        let mut earlier = self.constant(false);
        for &bit in &bits {
            self.require([!earlier, !bit]);
            earlier = self.any([earlier, bit]);
        }
        self.require([earlier]);
        bits
    }

    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut bits: Vec<Bit> = bits.into_iter().filter(|&bit| bit != self.truth).collect();
        self.solver.cb_mut().meter.charge(Work::ENTRY + Work::CELL * bits.len());
        bits.sort_unstable();
        bits.dedup();
        if bits.contains(&!self.truth) || bits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return !self.truth;
        } else if bits.len() < 2 {
            return bits.first().copied().unwrap_or(self.truth);
        } else if let Some(&known) = self.gates.get(&bits) {
            return known;
        }
        let gate = self.unknown();
        bits.iter().for_each(|&bit| self.require([!gate, bit]));
        self.require(bits.iter().map(|&bit| !bit).chain([gate]));
        self.gates.insert(bits, gate);
        gate
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(bits.into_iter().map(|bit| !bit))
    }

    /// `yes` if `test` is true, and `no` otherwise.
    pub fn select(&mut self, test: Bit, yes: Bit, no: Bit) -> Bit {
        let cases = [self.all([test, yes]), self.all([!test, no])];
        self.any(cases)
    }

    /// Whether the unknowns have values that meet all requirements.
    pub fn solve(&mut self) -> Result<bool, Limit> {
        let variables = usize::try_from(self.solver.num_vars()).unwrap_or(usize::MAX);
        self.solver.cb_mut().conflict = CONFLICT + Work::READ * variables;
        self.spend(Work::NONE)?;
        let answer = self.solver.solve_limited(&[]);
        match self.solver.cb().stopped {
            Some(limit) if answer == lbool::UNDEF => Err(limit),
            _ => Ok(answer == lbool::TRUE),
        }
    }

    /// A bit's value in the solution.
    pub fn value(&self, bit: Bit) -> bool {
        self.solver.value_lit(bit) == lbool::TRUE
    }
}
