//! Orbits, rules and runs.
//!
//! A rule is an equality pattern: its variables stand for distinct atoms. Its result mentions only
//! atoms of its left side, and never a bound one. So a state holds free variables of its subterm
//! only, a subterm reaches finitely many states, and the names of bound variables cannot matter.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::term::Term;
use super::{Atom, Step};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{Id, IdVec, id_type};
use crate::kernel::work::Work;
use crate::text::Span;

id_type! {
/// An orbit of one automaton.
pub(crate) struct OrbitId;
}

pub(crate) type Atoms = SmallVec<[Atom; 4]>;

/// The atoms at the places that `order` lists.
pub(super) fn select(atoms: &[Atom], order: &[u32]) -> Atoms {
    order.iter().map(|&place| atoms[place as usize]).collect()
}

/// All the states that differ only in the names of their atoms.
#[derive(Clone, Debug)]
pub(crate) struct Orbit {
    pub name: String,
    pub is_final: bool,
    /// Generators of `group`.
    pub symmetries: Vec<Atoms>,
    /// Every reordering of the atoms that leaves a state the same, the identity first.
    pub group: Vec<Atoms>,
}

impl Orbit {
    pub fn new(name: String, arity: usize) -> Orbit {
        Orbit {
            name,
            is_final: false,
            symmetries: vec![],
            group: vec![Atom::range(arity).collect()],
        }
    }

    pub fn arity(&self) -> usize {
        self.group[0].len()
    }

    pub fn add_symmetry(&mut self, order: Atoms, meter: &mut Meter) -> Result<(), Limit> {
        meter.spend(Work::READ * self.group.len())?;
        if self.group.contains(&order) {
            return Ok(());
        }
        self.symmetries.push(order);
        let mut seen: FxHashSet<Atoms> = self.group.iter().cloned().collect();
        let mut done = 0;
        while let Some(element) = self.group.get(done).cloned() {
            meter.spend(Work::ENTRY * self.symmetries.len())?;
            let products = self.symmetries.iter().map(|order| select(&element, order));
            self.group.extend(products.filter(|product| seen.insert(product.clone())));
            done += 1;
        }
        Ok(())
    }
}

/// An orbit with distinct atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct State {
    pub orbit: OrbitId,
    pub atoms: Atoms,
}

/// A state whose atoms are a rule's variables. `None` is `_`, for any state or for any atom.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub orbit: Option<OrbitId>,
    pub variables: Vec<Option<u32>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub left: Step<Pattern>,
    pub result: State,
    /// Whether it applies only where no ordinary rule does.
    pub is_fallback: bool,
    pub span: Option<Span>,
}

/// The atoms of a rule's first variables. They are numbered in order of appearance, so that the
/// next one to be bound is always the next in line.
type Binding = SmallVec<[Atom; 8]>;

/// An orbit-finite bottom-up automaton on λ-terms. A term that reaches no state is rejected.
///
/// `Display` and `FromStr` use the text format of `.nom` files.
///
/// ```
/// use weald::Budget;
/// use weald::automata::nominal::NominalAutomaton;
///
/// let variables: NominalAutomaton = "weald-nominal 1
///     states just(a);  final just;  var(a) -> just(a);"
///     .parse()?;
/// assert_eq!(variables.run(&"y".parse()?, &Budget::new())?.states, ["just(y)"]);
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NominalAutomaton {
    pub(crate) orbits: IdVec<OrbitId, Orbit>,
    pub(crate) rules: Vec<Rule>,
    /// The rules by their children's orbits, with atom 0.
    index: FxHashMap<Step<Option<OrbitId>>, Vec<usize>>,
}

/// Where an automaton ends on a term.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// Whether one of the states is final.
    pub accepted: bool,
    /// The states reached, such as `pair(x, y)`, whose atoms are free variables of the term.
    pub states: Vec<String>,
}

impl NominalAutomaton {
    pub(crate) fn new(orbits: IdVec<OrbitId, Orbit>, rules: Vec<Rule>) -> NominalAutomaton {
        let mut index = FxHashMap::<_, Vec<_>>::default();
        for (number, rule) in rules.iter().enumerate() {
            index.entry(rule.left.map(|child| child.orbit).rename(|_| 0)).or_default().push(number);
        }
        NominalAutomaton { orbits, rules, index }
    }

    /// The number of orbits of states.
    pub fn orbit_count(&self) -> usize {
        self.orbits.len()
    }

    /// The number of rules.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// The most atoms that a state holds.
    pub fn dimension(&self) -> usize {
        self.orbits.iter().map(Orbit::arity).max().unwrap_or(0)
    }

    pub(super) fn orbit(&self, state: &State) -> &Orbit {
        &self.orbits[state.orbit]
    }

    /// The one way to write a state that `==` relies on: the least under its orbit's symmetries.
    pub(super) fn state(&self, orbit: OrbitId, atoms: &[Atom]) -> State {
        let orders = self.orbits[orbit].group.iter();
        State { orbit, atoms: orders.map(|order| select(atoms, order)).min().unwrap_or_default() }
    }

    /// The rules that fit the orbits of a step, whatever its atoms.
    pub(super) fn candidates(&self, step: Step<&State>) -> impl Iterator<Item = &Rule> {
        let keys: SmallVec<[_; 4]> = match step.map(|state| Some(state.orbit)) {
            Step::Var(_) => smallvec![Step::Var(0)],
            Step::Lam(_, body) => smallvec![Step::Lam(0, body), Step::Lam(0, None)],
            Step::App(p, q) => {
                smallvec![
                    Step::App(p, q),
                    Step::App(p, None),
                    Step::App(None, q),
                    Step::App(None, None)
                ]
            }
        };
        let numbers = keys.into_iter().filter_map(|key| self.index.get(&key)).flatten();
        numbers.map(|&number| &self.rules[number])
    }

    /// The ways to extend a binding so that a pattern is this state, whose orbit fits.
    fn matches(
        &self,
        pattern: &Pattern,
        state: &State,
        known: &Binding,
    ) -> impl Iterator<Item = Binding> {
        let group = &self.orbit(state).group;
        let orders = if pattern.orbit.is_some() { &group[..] } else { &group[..1] };
        orders.iter().filter_map(move |order| {
            let mut binding = known.clone();
            for (variable, &place) in pattern.variables.iter().zip(order) {
                let atom = state.atoms[place as usize];
                match variable.map(|variable| binding.get(variable as usize)) {
                    Some(None) if !binding.contains(&atom) => binding.push(atom),
                    Some(bound) if bound != Some(&atom) => return None,
                    _ => {}
                }
            }
            Some(binding)
        })
    }

    /// The distinct results of a step, each with a rule that gives it.
    pub(super) fn results(
        &self,
        step: Step<&State>,
        meter: &mut Meter,
    ) -> Result<SmallVec<[(State, &Rule); 2]>, Limit> {
        let mut results = SmallVec::<[(State, &Rule); 2]>::new();
        for fallback in [false, true] {
            for rule in self.candidates(step).filter(|rule| rule.is_fallback == fallback) {
                let mut bindings: SmallVec<[Binding; 2]> =
                    smallvec![step.atom().into_iter().collect()];
                for (pattern, state) in rule.left.children().zip(step.children()) {
                    meter.spend(Work::LOOKUP * bindings.len() * self.orbit(state).group.len())?;
                    bindings = bindings
                        .iter()
                        .flat_map(|known| self.matches(pattern, state, known))
                        .collect();
                    bindings.sort_unstable();
                    bindings.dedup();
                }
                for binding in bindings {
                    meter.spend(
                        Work::EDGE * self.orbit(&rule.result).group.len()
                            + Work::READ * results.len(),
                    )?;
                    let state =
                        self.state(rule.result.orbit, &select(&binding, &rule.result.atoms));
                    if results.iter().all(|known| known.0 != state) {
                        results.push((state, rule));
                    }
                }
            }
            if !results.is_empty() {
                break;
            }
        }
        Ok(results)
    }

    /// Runs on a term, keeping the set of states that each subterm reaches. This is the subset
    /// construction, built only as far as the term needs it.
    pub fn run(&self, term: &Term, budget: &Budget) -> Result<Run> {
        budget.begin("running the nominal automaton");
        let states = self.reached(term, &mut budget.meter());
        let states =
            states.map_err(|limit| Error::from(limit).during("running the nominal automaton"))?;
        let show = |state: &State| {
            self.show(state.orbit, state.atoms.iter().map(|&atom| term.names[atom].clone()))
        };
        Ok(Run {
            accepted: states.iter().any(|state| self.orbit(state).is_final),
            states: states.iter().map(show).collect(),
        })
    }

    /// Whether some run on the term ends in a final state.
    pub fn accepts(&self, term: &Term, budget: &Budget) -> Result<bool> {
        self.run(term, budget).map(|run| run.accepted)
    }

    fn reached(&self, term: &Term, meter: &mut Meter) -> Result<Vec<State>, Limit> {
        let mut sets: Vec<Vec<State>> = meter.budget().filled(Vec::new(), term.size())?;
        for (node, shape) in term.nodes.iter().enumerate() {
            let mut reached = FxHashSet::default();
            let mut take = |step: Step<&State>| {
                reached.extend(self.results(step, meter)?.into_iter().map(|(state, _)| state));
                meter.spend(Work::LOOKUP)
            };
            match &shape.map(|&child| std::mem::take(&mut sets[child])) {
                Step::Var(atom) => take(Step::Var(*atom))?,
                Step::Lam(atom, body) => body.iter().try_for_each(|q| take(Step::Lam(*atom, q)))?,
                Step::App(left, right) => {
                    left.iter()
                        .try_for_each(|p| right.iter().try_for_each(|q| take(Step::App(p, q))))?;
                }
            }
            sets[node].extend(reached);
        }
        let mut states = sets.pop().unwrap_or_default();
        states.sort_unstable();
        Ok(states)
    }
}
