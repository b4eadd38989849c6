//! The automata of clauses: compiling them under a cap, and trying a witness on them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::backward::{Backward, Style};
use super::clauses::{Clause, parameter};
use super::forward::{Forward, Tested};
use super::graph::{AutomatonId, Shared};
use crate::automata::symbolic::{
    Derivation, HORIZONTAL, Implicit, Lazy, Letter, Machine, VERTICAL,
};
use crate::compile::plan::{Operand, Plan};
use crate::compile::schedule::rounds::Compiler;
use crate::compile::search::on_demand::OnDemand;
use crate::compile::{FRAME, Problem, atoms};
use crate::kernel::budget::{Meter, unless_capped};
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::{State, Track};
use crate::kernel::options::Options;
use crate::kernel::signature::{Kind, Shape};
use crate::kernel::stack;
use crate::kernel::work::Work;
use crate::logic::{Formula, Var};

/// A clause's automaton.
pub(super) struct Compiled {
    /// If it is finished. Only then can the search take the clause in.
    pub machine: Option<Arc<Machine>>,
    /// It can be run on a witness even if it is not. Its calls nest up to `depth` deep.
    runner: Lazy<'static>,
    depth: usize,
    /// In the order of their tracks.
    arguments: Vec<Tested>,
    style: Style,
    backward: Option<AutomatonId>,
}

impl Compiled {
    /// Each argument comes with its track and kind.
    pub fn finished(machine: Arc<Machine>, arguments: &[(Track, Kind)], style: Style) -> Compiled {
        let support = machine.support();
        let mut compiled = Compiled::unfinished(Lazy::new(machine.clone()), 0, arguments);
        compiled.arguments.retain(|argument| support.binary_search(&argument.track).is_ok());
        Compiled { machine: Some(machine), style, ..compiled }
    }

    fn unfinished(runner: Lazy<'static>, depth: usize, arguments: &[(Track, Kind)]) -> Compiled {
        let tested = |(place, &(track, kind))| Tested { track, place, is_node: kind == Kind::Node };
        let mut arguments: Vec<Tested> = arguments.iter().enumerate().map(tested).collect();
        arguments.sort_unstable_by_key(|argument| argument.track);
        Compiled { machine: None, runner, depth, arguments, style: Style::Sets, backward: None }
    }

    /// The automaton read backward. It fails with [`Limit::Suspended`] if it is not finished.
    pub fn backward(
        &mut self,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<AutomatonId, Limit> {
        if let Some(known) = self.backward {
            return Ok(known);
        }
        let machine = self.machine.clone().ok_or(Limit::Suspended)?;
        let forward = Forward::new(machine, &self.arguments, &shared.labels, meter)?;
        Ok(*self.backward.insert(shared.automata.push(Backward::new(forward, self.style, meter)?)))
    }

    /// Whether a witness that the search has found satisfies `clause`.
    pub fn accepts(
        &mut self,
        clause: &Clause,
        witness: &Derivation,
        shared: &Shared,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let (runner, schema) = (&mut self.runner, &shared.sets.schema);
        let own_letter = |letter: &Letter| -> Letter {
            let marks = self.arguments.iter().filter(|argument| {
                let variable = clause.variables[argument.place].index();
                letter.binary_search(&schema.alphabet.first_variable().after(variable)).is_ok()
            });
            let label = schema.seen_as[schema.alphabet.label_of(letter)];
            shared.labels.tracks_of(label).chain(marks.map(|argument| argument.track)).collect()
        };
        stack::with_depth(self.depth, FRAME, || {
            let empty = runner.start(HORIZONTAL, meter)?;
            let state =
                witness.terms.evaluate(witness.whole, empty, |letter, parts: [State; 2]| {
                    meter.spend(Work::ENTRY)?;
                    let Some(letter) = letter.map(own_letter) else {
                        return runner.combine(parts[0], parts[1], meter);
                    };
                    let diagram = runner.read(VERTICAL, parts[0], meter)?;
                    Ok(diagram.evaluate(runner.nodes(VERTICAL), |track| letter.contains(&track)))
                })?;
            runner.accepts(state, meter)
        })
    }
}

/// By [`Clause::formula`].
#[derive(Default)]
pub(super) struct Automata(pub FxHashMap<Option<Formula>, Compiled>);

impl Automata {
    pub fn of(&mut self, clause: &Clause) -> Option<&mut Compiled> {
        self.0.get_mut(&clause.formula)
    }

    /// Works on the automata of those `clauses` that are not finished. It stops between two rounds
    /// of the compiler once it has done this much `work`, and says how much it did.
    pub fn compile<'c>(
        &mut self,
        clauses: impl Iterator<Item = &'c Clause>,
        problem: &Problem,
        options: &Options,
        work: Work,
    ) -> Result<Work> {
        let is_open =
            |formula: &Option<Formula>| self.0.get(formula).is_none_or(|c| c.machine.is_none());
        let mut wanted: Vec<_> =
            clauses.map(|clause| clause.formula.clone()).filter(is_open).collect();
        wanted.sort_unstable();
        wanted.dedup();
        let meter = &mut options.budget.meter();
        if wanted.first() == Some(&None) {
            let track = problem.alphabet.first_variable();
            let single = atoms::singles(Shape::Forest, 1, meter)?.retrack(|_| track, meter)?;
            self.0.insert(
                None,
                Compiled::finished(single.into(), &[(track, Kind::Node)], Style::Placing),
            );
        }
        let formulas: Vec<Formula> = wanted.into_iter().flatten().collect();
        let Some(arity) = formulas.iter().map(|formula| formula.args.len()).max() else {
            return Ok(Work::NONE);
        };
        let both_kinds = |place| [Kind::Node, Kind::Set].map(|kind| parameter(place, kind));
        let free: Vec<Var> = (0..arity).flat_map(both_kinds).collect();
        let (store, labels) = (&problem.store, &problem.alphabet);
        let plan = Plan::new(
            store,
            &formulas,
            formulas.len(),
            &free,
            labels.bits(),
            options.switches,
            meter,
        )?;
        let mut compiler = Compiler::new(store, &plan, labels, options);
        let goals: Vec<&Operand> = plan.goals.iter().collect();
        loop {
            compiler.round(&goals, &[])?;
            let is_done = goals.iter().all(|goal| compiler.progress(goal.task).done);
            if is_done || compiler.spent().max(compiler.cap) * 4 > work {
                break;
            }
        }
        for (formula, goal) in formulas.into_iter().zip(goals) {
            let mut own = options.budget.meter();
            own.set_cap(work);
            if let Some(compiled) = unless_capped(result(&compiler, goal, &mut own))? {
                self.0.insert(Some(formula), compiled);
            }
        }
        Ok(compiler.spent())
    }
}

/// What the compiler has made of a goal.
fn result(compiler: &Compiler, goal: &Operand, meter: &mut Meter) -> Result<Compiled, Limit> {
    let kinds = &compiler.plan.kinds;
    let mut arguments: Vec<_> = goal.args.iter().map(|&track| (track, kinds[track])).collect();
    if let Some(piece) = compiler.finished(goal, &mut meter.budget().meter())? {
        return Ok(Compiled::finished(piece.machine, &arguments, Style::Sets));
    }
    let unfolded = compiler.unfold(goal, kinds, meter)?;
    let runner = OnDemand::new(Shape::Forest, &unfolded, meter)?.automaton(&unfolded.term);
    arguments.iter_mut().for_each(|argument| argument.0 = unfolded.outer[argument.0]);
    Ok(Compiled::unfinished(runner, unfolded.kinds.len() + unfolded.term.size(), &arguments))
}
