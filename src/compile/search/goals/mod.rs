//! Searching a product of automata and a schema from the top down, without building it.
//!
//! Bottom up, k independent facts about a subtree make 2^k states, though a witness needs only one
//! way to meet each demand. Here each clause of the formula is compiled to its own minimal automaton
//! and read backward (`backward`), the clauses' demands make goals (`graph`), and the schema's states
//! ride along as sets (`explore`).
//!
//! The search starts with the simplest clauses, and takes in those that a witness of them breaks. So
//! a refutation involves few clauses, and a clause that witnesses happen to satisfy need not even be
//! compiled. A large disjunction that is broken splits the search into its cases.

mod automata;
mod backward;
mod choose;
mod clauses;
mod explore;
mod forward;
mod graph;
mod improve;
mod schema;
mod smallest;
mod state_sets;

use std::sync::Arc;

use self::automata::{Automata, Compiled};
use self::backward::Style;
use self::choose::Variable;
use self::clauses::{Clause, ClauseId, Opener};
use self::explore::Exploration;
use self::graph::{Conjunct, Graph, Shared};
use self::improve::Improvement;
use self::schema::Schema;
use self::state_sets::StateSets;
use super::findings::{Findings, Witness};
use crate::automata::symbolic::{Derivation, Machine};
use crate::compile::Problem;
use crate::kernel::budget::{Meter, unless_capped};
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::{IdVec, Track};
use crate::kernel::options::Options;
use crate::kernel::work::Work;
use crate::logic::Formula;

/// A disjunction whose automaton has more states is split into its cases.
const MOST_STATES_UNSPLIT: usize = 32;

/// Where a witness need not be least, making it so gets this much work, and `POLISH_SHARE` times
/// what finding it took. That share is cut down to once, beyond `MOST_POLISH`.
const LEAST_POLISH: Work = Work::MILLISECOND.times(4);
const POLISH_SHARE: usize = 3;
const MOST_POLISH: Work = Work::MILLISECOND.times(40);

/// One case of the formula: a conjunction of clauses.
#[derive(Default)]
struct Branch {
    /// Those that the goals are made of, and the others.
    active: Vec<ClauseId>,
    idle: Vec<ClauseId>,
    progress: Option<Box<Progress>>,
}

struct Progress {
    graph: Graph,
    exploration: Exploration,
    improvement: Improvement,
    /// A witness of the active clauses that has not been tried on the others.
    candidate: Option<Derivation>,
}

pub(super) struct GoalSearch {
    clauses: IdVec<ClauseId, Clause>,
    automata: Automata,
    shared: Shared,
    /// Those that may still have a witness smaller than the best.
    branches: Vec<Branch>,
    /// Whether goals have single states. Sets of the schema's states are then done without as well.
    is_of_states: bool,
    spent: Work,
}

impl Branch {
    fn with(mut self, more: &[ClauseId], clauses: &IdVec<ClauseId, Clause>) -> Branch {
        for &clause in more {
            if clauses[clause].is_plain { &mut self.active } else { &mut self.idle }.push(clause);
        }
        self
    }
}

impl GoalSearch {
    pub fn new(problem: &Problem, goal: &Formula, meter: &mut Meter) -> Result<GoalSearch, Limit> {
        let mut opener = Opener::new(&problem.store, problem.free.len());
        let all = opener.goal(goal);
        let branches = vec![Branch::default().with(&all, &opener.clauses)];
        let schema = Schema::new(problem.schema.as_ref(), &problem.alphabet, meter)?;
        let (labels, automata) = (problem.alphabet.clone(), IdVec::default());
        let shared = Shared { labels, automata, sets: StateSets::new(schema) };
        let (clauses, automata) = (opener.clauses, Automata::default());
        Ok(GoalSearch {
            clauses,
            automata,
            shared,
            branches,
            is_of_states: false,
            spent: Work::NONE,
        })
    }

    /// The search of a goal's whole automaton, whose `tracks` are those of the free variables. It
    /// takes polynomial time, and so stands in where sets of states multiply.
    pub fn of_automaton(
        problem: &Problem,
        machine: Arc<Machine>,
        tracks: &[Track],
        meter: &mut Meter,
    ) -> Result<GoalSearch, Limit> {
        // This search compiles nothing, so the automaton can stand under the name of any formula.
        let name = Formula::constant(true);
        let mut search = GoalSearch::new(problem, &name, meter)?;
        let arguments: Vec<_> =
            tracks.iter().zip(&problem.free).map(|(&t, v)| (t, v.kind())).collect();
        search
            .automata
            .0
            .insert(Some(name), Compiled::finished(machine, &arguments, Style::States));
        search.clauses[ClauseId::FIRST].variables = Variable::range(tracks.len()).collect();
        Ok(GoalSearch { is_of_states: true, ..search })
    }

    /// Goes on for about this much `work`.
    pub fn run(
        &mut self,
        problem: &Problem,
        options: &Options,
        findings: &mut Findings,
        work: Work,
    ) -> Result<()> {
        // Compiling every clause once more pays only once there has been much work to share.
        if problem.schema.is_none() && work < Work::ALLOCATION * self.clauses.len() {
            return Ok(());
        }
        self.sweep(problem, options, findings, work)?;
        if !problem.needs_least && !findings.is_settled() && findings.best_size().is_some() {
            let share = (self.spent * POLISH_SHARE).min(MOST_POLISH.max(self.spent));
            self.sweep(problem, options, findings, LEAST_POLISH + share)?;
            findings.give_up_on_least();
        }
        Ok(())
    }

    /// Gives each branch its share of `work`, or stops at the first witness if that will do.
    fn sweep(
        &mut self,
        problem: &Problem,
        options: &Options,
        findings: &mut Findings,
        work: Work,
    ) -> Result<()> {
        let (had_witness, until) = (findings.best_size().is_some(), self.spent + work);
        let mut pending = std::mem::take(&mut self.branches);
        let mut compiled = 0;
        pending.reverse();
        while !pending.is_empty() && self.spent < until && !findings.is_settled() {
            // The branches from `compiled` on are new.
            let new = pending[compiled..].iter().flat_map(|b| b.active.iter().chain(&b.idle));
            let new = new.map(|&clause| &self.clauses[clause]);
            self.spent += self.automata.compile(new, problem, options, work / 2)?.min(work / 2);
            compiled = pending.len() - 1;
            let Some(mut branch) = pending.pop() else { break };
            let mut meter = options.budget.meter();
            meter.set_cap((until - self.spent) / (1 + pending.len()));
            let outcome = self.search(&mut branch, problem, findings, &mut meter);
            self.spent += meter.spent();
            match unless_capped(outcome)? {
                Some(cases) => pending.extend(cases.into_iter().rev()),
                None => self.branches.push(branch),
            }
            if !problem.needs_least && !had_witness && findings.best_size().is_some() {
                break;
            }
        }
        self.branches.extend(pending.into_iter().rev());
        if self.branches.is_empty() {
            findings.conclude(None);
        }
        Ok(())
    }

    /// Searches a branch to its end. Gives the cases that it falls into, which are none if it has no
    /// witness smaller than the best.
    fn search(
        &mut self,
        branch: &mut Branch,
        problem: &Problem,
        findings: &mut Findings,
        meter: &mut Meter,
    ) -> Result<Vec<Branch>, Limit> {
        while !findings.is_settled() {
            let Some(candidate) = self.candidate(branch, findings, meter)? else { break };
            let broken = self.broken(&branch.idle, &candidate, meter)?;
            let (usable, others): (Vec<_>, Vec<_>) =
                broken.into_iter().partition(|&c| self.is_usable(c));
            if !usable.is_empty() {
                branch.idle.retain(|clause| !usable.contains(clause));
                branch.active.extend(usable);
                branch.progress = None;
            } else if !others.is_empty() {
                return self.cases(branch, &others);
            } else {
                let is_first = findings.best_size().is_none();
                findings.offer(self.witness(candidate, problem));
                if is_first && !problem.needs_least {
                    return Err(Limit::Suspended);
                }
            }
        }
        Ok(Vec::new())
    }

    /// A witness of a branch's active clauses that is smaller than the best, if there is one.
    fn candidate(
        &mut self,
        branch: &mut Branch,
        findings: &Findings,
        meter: &mut Meter,
    ) -> Result<Option<Derivation>, Limit> {
        if branch.progress.is_none() {
            branch.progress = self.begin(&mut branch.active, meter)?;
        }
        let Some(progress) = branch.progress.as_deref_mut() else { return Ok(None) };
        let (Progress { graph, candidate, exploration, improvement }, shared) =
            (progress, &mut self.shared);
        let is_smaller =
            |found: &Derivation| findings.best_size().is_none_or(|best| found.size < *best);
        if !candidate.as_ref().is_some_and(is_smaller) {
            *candidate = match findings.best_size() {
                None if !self.is_of_states => match exploration.run(graph, shared, meter)? {
                    Some(goals) => smallest::smallest(graph, &goals, shared, meter)?,
                    None => None,
                },
                best => improvement.run(best, graph, shared, meter)?,
            };
        }
        Ok(candidate.clone())
    }

    fn begin(
        &mut self,
        active: &mut [ClauseId],
        meter: &mut Meter,
    ) -> Result<Option<Box<Progress>>, Limit> {
        // Choices are made in this order, and where the variables go settles most of the others.
        active.sort_by_key(|&clause| self.clauses[clause].formula.is_some());
        let mut conjuncts = IdVec::default();
        for clause in active.iter().map(|&clause| &self.clauses[clause]) {
            let compiled = self.automata.of(clause).ok_or(Limit::Suspended)?;
            let automaton = compiled.backward(&mut self.shared, meter)?;
            conjuncts.push(Conjunct { automaton, variables: clause.variables.clone() });
        }
        let (exploration, improvement) = Default::default();
        let graph = Graph::new(conjuncts, &mut self.shared);
        Ok(graph
            .map(|graph| Box::new(Progress { graph, exploration, improvement, candidate: None })))
    }

    /// Those of `clauses` that a witness is not known to satisfy.
    fn broken(
        &mut self,
        clauses: &[ClauseId],
        witness: &Derivation,
        meter: &mut Meter,
    ) -> Result<Vec<ClauseId>, Limit> {
        let (finished, unfinished): (Vec<_>, Vec<_>) =
            clauses.iter().partition(|&&c| self.is_usable(c));
        let mut broken = Vec::new();
        // An automaton that is not finished can be costly to run, so it is run only if need be.
        for group in [finished, unfinished] {
            for id in group {
                let clause = &self.clauses[id];
                let accepts =
                    |own: &mut Compiled| own.accepts(clause, witness, &self.shared, meter);
                if self.automata.of(clause).map(accepts).transpose()? != Some(true) {
                    broken.push(id);
                }
            }
            if !broken.is_empty() {
                break;
            }
        }
        Ok(broken)
    }

    /// Whether a clause can be made active.
    fn is_usable(&self, clause: ClauseId) -> bool {
        let Clause { formula, cases, .. } = &self.clauses[clause];
        let machine = self.automata.0.get(formula).and_then(|own| own.machine.as_ref());
        machine
            .is_some_and(|machine| cases.is_empty() || machine.state_count() <= MOST_STATES_UNSPLIT)
    }

    /// Splits a branch on the `broken` clause with the fewest cases. If none has any, the branch must
    /// wait for the compiler.
    fn cases(&self, branch: &Branch, broken: &[ClauseId]) -> Result<Vec<Branch>, Limit> {
        let disjunctions = broken.iter().filter(|&&clause| !self.clauses[clause].cases.is_empty());
        let split =
            *disjunctions.min_by_key(|&&c| self.clauses[c].cases.len()).ok_or(Limit::Suspended)?;
        let case = |more: &Vec<ClauseId>| {
            let idle = branch.idle.iter().copied().filter(|&clause| clause != split).collect();
            Branch { active: branch.active.clone(), idle, progress: None }.with(more, &self.clauses)
        };
        Ok(self.clauses[split].cases.iter().map(case).collect())
    }

    fn witness(&self, mut derivation: Derivation, problem: &Problem) -> Witness {
        let alphabet = self.shared.sets.schema.alphabet.clone();
        let first_hidden = alphabet.first_variable().after(problem.free.len());
        derivation.retrack(|track| (track < first_hidden).then_some(track));
        Witness { derivation, alphabet, least: false }
    }
}
