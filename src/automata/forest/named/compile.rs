//! From rules to the minimal automaton, without a table of all pairs of states in between.

use std::sync::Arc;

use super::{ForestAutomaton, initial, of_sort, outputs, steps};
use crate::automata::explicit::{Nta, StateId};
use crate::automata::forest::{Alphabet, Automaton, labels};
use crate::automata::symbolic::{Cell, Diagrams, HORIZONTAL, Machine, Table, VERTICAL};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::{Builder, Ref};
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::{IdVec, LabelId, State};
use crate::kernel::signature::Shape;
use crate::kernel::work::Work;

impl ForestAutomaton {
    /// The minimal automaton in the form that formulas compile to.
    ///
    /// For a deterministic automaton of m rules and n states it takes O(m log n) time.
    pub fn compile(&self, budget: &Budget) -> Result<Automaton> {
        let deterministic = match self.is_deterministic() {
            true => self.nta.clone(),
            false => {
                budget.step("determinising", |meter| Ok(self.nta.minimize(meter)?.shared()))?
            }
        };
        let machine = budget.step("minimising", |meter| {
            Ok(completed(&deterministic, &self.alphabet, meter)?.normalize(meter)?)
        })?;
        let (machine, alphabet) = (Arc::new(machine), self.alphabet.clone());
        Ok(Automaton { machine, alphabet, variables: Vec::new() })
    }
}

/// Deterministic rules as a complete automaton. The last state of each sort is a sink.
fn completed(nta: &Nta, alphabet: &Alphabet, meter: &mut Meter) -> Result<Machine, Limit> {
    let mut machine = Machine::blank(Shape::Forest);
    let mut numbers: IdVec<StateId, State> = IdVec::filled(State::NONE, nta.states.len());
    for sort in [HORIZONTAL, VERTICAL] {
        for state in of_sort(nta, sort == VERTICAL) {
            numbers[state] = State::new(machine.sizes[sort]);
            machine.sizes[sort] += 1;
        }
        machine.dead[sort] = State::new(machine.sizes[sort]);
        machine.sizes[sort] += 1;
    }
    let ([height, width, ..], [no_forest, no_tree, ..]) = (machine.sizes, machine.dead);
    machine.start[HORIZONTAL] = initial(nta).next().map_or(no_forest, |state| numbers[state]);
    machine.accepting =
        of_sort(nta, false).map(|state| nta.accepts(state)).chain([false]).collect();
    meter.spend(Work::ENTRY * nta.rule_count())?;

    let cell =
        |[s, q, t]: [StateId; 3]| Cell { left: numbers[s], right: numbers[q], result: numbers[t] };
    let entries = steps(nta).map(cell).collect();
    machine.table = Arc::new(Table::listed((height, width), no_forest, entries, meter.budget())?);

    let rules = || outputs(nta).map(|[s, a, q]| (numbers[s], (LabelId::from_raw(a), numbers[q])));
    let (by_children, mut builder) = (Buckets::new(height, rules), Builder::default());
    let mut roots = IdVec::default();
    for children in State::range(height) {
        let runs = runs(by_children.get(children), no_tree, alphabet);
        meter.spend(Work::ENTRY * runs.len())?;
        roots.push(labels::join(&mut builder, &runs, alphabet.bits(), meter.budget())?);
    }
    machine.diagrams[VERTICAL] = Diagrams { nodes: builder.nodes, roots };
    Ok(machine)
}

/// The function that has these values, and is `otherwise` on the other labels.
fn runs(values: &[(LabelId, State)], otherwise: State, alphabet: &Alphabet) -> labels::Runs<Ref> {
    let mut values = values.to_vec();
    values.sort_unstable();
    let mut runs = vec![(LabelId::FIRST, Ref::leaf(otherwise))];
    for (label, value) in values {
        runs.pop_if(|run| run.0 == label);
        runs.push((label, Ref::leaf(value)));
        if label.index() + 1 < alphabet.len() {
            runs.push((LabelId::new(label.index() + 1), Ref::leaf(otherwise)));
        }
    }
    runs
}
