//! Between forest automata with named states, tables, compiled automata and ranked automata.

use rustc_hash::FxHashMap;

use super::guarded::numbered;
use super::{APPEND, EMPTY, ForestAutomaton, LABELS, initial, of_sort, outputs, steps, symbol_of};
use crate::automata::explicit::{NONE, Nta, State, StateId};
use crate::automata::forest::{Alphabet, Automaton, Tables};
use crate::automata::ranked::{RankedAutomaton, Symbol};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::work::{Space, Work};

impl ForestAutomaton {
    /// The automaton with these tables. Its states are called `s0`, `s1`, … and `q0`, `q1`, ….
    pub fn from_tables(tables: &Tables, budget: &Budget) -> Result<ForestAutomaton> {
        budget.step("listing the rules", |meter| {
            let shift = StateId::new(tables.horizontal_state_count());
            let mut nta = Nta::new(numbered(&tables.accepting, tables.vertical_state_count()));
            budget.reserve(Space::ID * 10 * (tables.step.len() + tables.output.len()))?;
            nta.add(EMPTY, [], tables.initial);
            for ((steps, outputs), s) in tables.steps().zip(tables.outputs()).zip(0..) {
                meter.spend(Work::ENTRY * (steps.len() + outputs.len()))?;
                outputs.iter().zip(LABELS..).for_each(|(&q, label)| nta.add(label, [s], shift + q));
                steps.iter().zip(shift..).for_each(|(&t, q)| nta.add(APPEND, [s, q], t));
            }
            Ok(ForestAutomaton::of(&tables.alphabet, nta))
        })
    }

    /// The tables of the automaton, not minimised. States keep their order, and a sink of each sort
    /// follows them if a rule leads there. A nondeterministic automaton is determinised first.
    pub fn tables(&self, budget: &Budget) -> Result<Tables> {
        if !self.is_deterministic() {
            return self.determinize(budget)?.tables(budget);
        }
        budget.step("filling the tables", |_| {
            let (nta, labels) = (&*self.nta, self.alphabet.len());
            // By state, its number among those of its sort.
            let mut numbers = IdVec::filled(0u32, nta.states.len());
            for sort in [false, true] {
                of_sort(nta, sort).zip(0..).for_each(|(state, at)| numbers[state] = at);
            }
            let (horizontal, vertical) =
                (self.horizontal_state_count(), self.vertical_state_count());
            let start = initial(nta).next().map(|state| numbers[state]);
            // Each sink leads to the other.
            let sinks = usize::from(
                start.is_none() || self.rule_count() < horizontal * (vertical + labels),
            );
            let (rows, columns) = (horizontal + sinks, vertical + sinks);
            let [forest_sink, tree_sink] = [horizontal, vertical].map(u32::new);
            let mut step = budget.filled(forest_sink, rows * columns)?;
            let mut output = budget.filled(tree_sink, rows * labels)?;
            let at = |state: u32| numbers[state].index();
            steps(nta).for_each(|[s, q, t]| step[at(s) * columns + at(q)] = numbers[t]);
            outputs(nta).for_each(|[s, a, q]| output[at(s) * labels + a.index()] = numbers[q]);
            let mut accepting: Vec<bool> = of_sort(nta, false).map(|s| nta.accepts(s)).collect();
            accepting.resize(rows, false);
            Tables::new(
                self.alphabet.clone(),
                start.unwrap_or(forest_sink),
                accepting,
                step,
                output,
            )
        })
    }

    /// The ranked automaton of the same language.
    ///
    /// It is an error unless every accepted forest is one tree, with named labels and a bound on
    /// the number of children. [`ForestAutomaton::encode`] has no such limits.
    pub fn to_ranked(&self, budget: &Budget) -> Result<RankedAutomaton> {
        let refuse =
            |reason: &str| Error::input(format!("no ranked automaton has this language: {reason}"));
        budget.step("listing the rules", |meter| {
            let nta = self.nta.trim(meter)?;
            let (mut ranked, mut numbers) = (Nta::default(), IdVec::filled(NONE, nta.states.len()));
            for q in of_sort(&nta, true) {
                numbers[q] = ranked.add_state(State::new(nta.states[q].name.clone(), false));
            }
            let count = nta.states.len();
            let steps = Buckets::new(count, || steps(&nta).map(|[s, q, t]| (s, (numbers[q], t))));
            let outputs =
                Buckets::new(count, || outputs(&nta).map(|[s, a, q]| (s, (a, numbers[q]))));
            let (mut symbols, mut known) = (IdVec::default(), FxHashMap::default());
            // A walk through every sequence of steps: its states, and the trees between them.
            let (mut path, mut children, mut on_path) =
                (Vec::new(), Vec::new(), IdVec::filled(false, count));
            let mut pending: Vec<_> = initial(&nta).map(|s| (0, (NONE, s))).collect();
            while let Some((depth, (child, s))) = pending.pop() {
                path.drain(depth..).for_each(|s: u32| on_path[s] = false);
                children.truncate(depth.saturating_sub(1));
                children.extend((depth > 0).then_some(child));
                path.push(s);
                if nta.accepts(s) && depth != 1 {
                    return Err(refuse("it has a forest that is not one tree"));
                } else if std::mem::replace(&mut on_path[s], true) {
                    return Err(refuse("it has no bound on the number of siblings"));
                } else if nta.accepts(s) {
                    ranked.states[child].accepting = true;
                }
                meter.spend((Work::ENTRY + Work::READ * depth) * (1 + outputs.get(s).len()))?;
                for &(label, target) in outputs.get(s) {
                    let name = self.alphabet.names().get(label.index());
                    let name =
                        name.ok_or_else(|| refuse("it allows labels that it does not name"))?;
                    let symbol = *known
                        .entry((label, depth))
                        .or_insert_with(|| symbols.push(Symbol::new(name, depth)));
                    ranked.add(symbol, children.iter().copied(), target);
                }
                pending.extend(steps.get(s).iter().rev().map(|&next| (depth + 1, next)));
            }
            Ok(RankedAutomaton::of(symbols.into_vec(), ranked))
        })
    }
}

impl RankedAutomaton {
    /// The forest automaton of the same language, whose horizontal states are the prefixes of the
    /// rules' lists of children. It is deterministic if this is.
    pub fn to_forest_automaton(&self, budget: &Budget) -> Result<ForestAutomaton> {
        budget.step("listing the rules", |meter| {
            let names = self.symbols.iter().map(Symbol::name);
            let alphabet = if self.symbols.is_empty() {
                Alphabet::open(names)
            } else {
                Alphabet::closed(names)
            };
            let labels = self.symbols.iter().filter_map(|symbol| alphabet.named(symbol.name()));
            let labels: IdVec<_, _> = labels.map(symbol_of).collect();
            let mut nta = Nta::new(
                self.nta.states.iter().map(|state| State::vertical(state.name.clone())).collect(),
            );
            let (empty, mut prefixes) =
                (nta.add_state(State::new("s0", false)), FxHashMap::default());
            nta.add(EMPTY, [], empty);
            let mut extend = |nta: &mut Nta, prefix: u32, child: u32| {
                *prefixes.entry((prefix, child)).or_insert_with(|| {
                    let name = format!("s{}", nta.states.next_id() - empty);
                    let longer =
                        nta.add_state(State::new(name, prefix == empty && self.is_final(child)));
                    nta.add(APPEND, [prefix, child], longer);
                    longer
                })
            };
            for rule in self.rules() {
                meter.spend(Work::ENTRY * (1 + rule.children.len()))?;
                let all = rule
                    .children
                    .iter()
                    .fold(empty, |prefix, &child| extend(&mut nta, prefix, child));
                nta.add(labels[rule.symbol], [all], rule.target);
            }
            (0..empty).filter(|&q| self.is_final(q)).for_each(|q| _ = extend(&mut nta, empty, q));
            Ok(ForestAutomaton::of(&alphabet, nta))
        })
    }

    /// The minimal forest automaton of the language, in the form that formulas compile to.
    pub fn compile(&self, budget: &Budget) -> Result<Automaton> {
        // Minimising first spares many prefixes, but it takes time exponential in the arity.
        let narrow = self.rules().all(|rule| rule.children.len() <= 2);
        if narrow { self.minimize(budget)? } else { self.clone() }
            .to_forest_automaton(budget)?
            .compile(budget)
    }
}
