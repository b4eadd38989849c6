//! Minimisation of a deterministic nominal automaton, by partition refinement over a finite pool
//! of atoms (*Tree automata as algebras*, section 4).
//!
//! With at most k atoms a state, two states and the partner of an application have at most 3k
//! between them. So whatever tells two states of a pool of 3k atoms apart can be renamed, step by
//! step, into the pool, and the coarsest congruence there is the Nerode equivalence.
//!
//! The classes are then read back as orbits. A class holds an atom if replacing that atom by a fresh
//! one changes the class, and its symmetries are the reorderings that do not.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::automaton::{Atoms, NominalAutomaton, Orbit, OrbitId, Pattern, Rule, State, select};
use super::explore::{placements, representative};
use super::{Atom, Step};
use crate::automata::symbolic::{HORIZONTAL, Machine, Table, VERTICAL};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::Ref;
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::{self, Id, IdVec};
use crate::kernel::numbering::Numbering;
use crate::kernel::signature::Shape;
use crate::kernel::work::{Space, Work};

impl NominalAutomaton {
    /// The equivalent deterministic automaton with the fewest orbits, and the fewest atoms in each.
    /// It has no state from which nothing is accepted. Fails if this one is not deterministic.
    ///
    /// With at most k atoms a state, time and memory are at least quadratic in the number of
    /// states over 3k atoms.
    pub fn minimize(&self, budget: &Budget) -> Result<NominalAutomaton> {
        const STEP: &str = "minimising the nominal automaton";
        let orbits = self.reachable(budget)?;
        budget.begin(STEP);
        let meter = &mut budget.meter();
        let work = |meter: &mut Meter| {
            let pool = Pool::new(self, &orbits, meter)?;
            pool.quotient(&pool.classes(meter)?, meter)
        };
        work(meter).map_err(|error| error.during(STEP))
    }
}

/// The number of being stuck, which comes before the states.
const STUCK: u32 = 0;

/// The finite automaton of the reachable states whose atoms are in the pool.
struct Pool<'a> {
    automaton: &'a NominalAutomaton,
    atoms: usize,
    /// Orbit by orbit, each starting with the state whose atoms are 0, 1, 2, …
    /// A state's number is 1 more than its number here.
    states: Numbering<State>,
    /// A row for each state: applied to each state, and then with each atom bound.
    steps: Arc<Vec<u32>>,
}

impl<'a> Pool<'a> {
    fn new(
        automaton: &'a NominalAutomaton,
        orbits: &[OrbitId],
        meter: &mut Meter,
    ) -> Result<Pool<'a>, Limit> {
        let arity = |orbit: OrbitId| automaton.orbits[orbit].arity();
        let atoms = orbits.iter().fold(1, |most, &orbit| most.max(3 * arity(orbit)));

        let mut pool =
            Pool { automaton, atoms, states: Numbering::default(), steps: Arc::default() };
        // By atom and state, the state after that atom and the next have changed places.
        let mut swaps = IdVec::<Atom, _>::filled(vec![STUCK], atoms - 1);
        // By state, an earlier one and the swap that leads here from it.
        let mut origins = Vec::new();
        for &orbit in orbits {
            let mut done = pool.states.values.len();
            pool.add(State { orbit, atoms: Atom::range(arity(orbit)).collect() });
            origins.push(None);
            while let Some(state) = pool.states.values.get(done).cloned() {
                done += 1;
                if done.is_multiple_of(1024) {
                    // Gives up as soon as the table is sure not to fit.
                    meter.budget().reserve(Space::ID * done * done)?;
                }
                for (swap, low) in swaps.iter_mut().zip(0u32..) {
                    meter.spend(Work::ENTRY * automaton.orbit(&state).group.len())?;
                    let other = |&atom: &Atom| {
                        if atom == low { low + 1 } else { atom - Atom::from(atom == low + 1) }
                    };
                    let atoms: Atoms = state.atoms.iter().map(other).collect();
                    swap.push(pool.add(automaton.state(orbit, &atoms)));
                    origins.resize(pool.states.values.len(), Some((done, low)));
                }
            }
        }
        let (size, width) = (pool.size(), pool.width());
        let mut steps = meter.budget().filled(STUCK, size.saturating_mul(width))?;
        for ((state, origin), row) in pool.states.values.iter().zip(origins).zip(1..) {
            for (cell, bound) in steps[row * width + size..][..atoms].iter_mut().zip(0..) {
                *cell = pool.result(Step::Lam(bound, state), meter)?;
            }
            meter.spend(Work::READ * size)?;
            for column in 1..size {
                // Steps commute with renaming, so only an orbit's first row needs the rules.
                steps[row * width + column] = match origin {
                    None => {
                        pool.result(Step::App(state, &pool.states.values[column - 1]), meter)?
                    }
                    Some((from, low)) => {
                        let swap = &swaps[low];
                        swap[steps[from * width + swap[column] as usize] as usize]
                    }
                };
            }
        }
        Ok(Pool { steps: Arc::new(steps), ..pool })
    }

    fn size(&self) -> usize {
        self.states.values.len() + 1
    }

    fn width(&self) -> usize {
        self.size() + self.atoms
    }

    fn add(&mut self, state: State) -> u32 {
        self.states.number(state) + 1
    }

    fn number(&self, state: &State) -> u32 {
        self.states.known(state) + 1
    }

    fn result(&self, step: Step<&State>, meter: &mut Meter) -> Result<u32, Limit> {
        Ok(self
            .automaton
            .results(step, meter)?
            .first()
            .map_or(STUCK, |(state, _)| self.number(state)))
    }

    /// Each state's class in the coarsest congruence that respects finality.
    fn classes(&self, meter: &mut Meter) -> Result<IdVec<u32, u32>, Limit> {
        let size = self.size();
        // As a forest automaton, each state is a tree, and each abstraction one more.
        let mut machine = Machine::blank(Shape::Forest);
        (machine.sizes[HORIZONTAL], machine.sizes[VERTICAL]) = (size, self.width());
        machine.start[HORIZONTAL] = ids::State::from_raw(STUCK);
        let finals = self.states.values.iter().map(|state| self.automaton.orbit(state).is_final);
        machine.accepting = [false].into_iter().chain(finals).collect();
        machine.diagrams[VERTICAL].roots = ids::State::range(size).map(Ref::leaf).collect();
        let cells = self.steps.iter().copied().map(ids::State::from_raw).collect();
        machine.table = Table::full(self.width(), cells).into();
        let (_, classes) = machine.minimize_by(|state| machine.accepting[state].into(), meter)?;
        Ok(classes.into_iter().map(ids::State::raw).collect())
    }

    /// The orbits of the classes other than that of being stuck, and each class as a state of one.
    fn orbits(
        &self,
        classes: &IdVec<u32, u32>,
        meter: &mut Meter,
    ) -> Result<(NominalAutomaton, FxHashMap<u32, State>), Limit> {
        let old = self.automaton;
        let class_of = |orbit, atoms: &[Atom]| classes[self.number(&old.state(orbit, atoms))];
        let (mut new, mut named) =
            (NominalAutomaton::new(IdVec::default(), vec![]), FxHashMap::default());
        for members in self.states.values.chunk_by(|a, b| a.orbit == b.orbit) {
            let State { orbit, atoms } = &members[0];
            let class = class_of(*orbit, atoms);
            if class == classes[STUCK] || named.contains_key(&class) {
                continue;
            }
            let matters = |&place: &u32| {
                let mut other = atoms.clone();
                other[place as usize] = atoms.len() as Atom;
                class_of(*orbit, &other) != class
            };
            let kept: Atoms = atoms.iter().copied().filter(matters).collect();
            let source = old.orbit(&members[0]);
            let mut smaller =
                Orbit { is_final: source.is_final, ..Orbit::new(source.name.clone(), kept.len()) };
            for order in placements(kept.len(), kept.len()) {
                meter.spend(Work::ENTRY * source.group.len())?;
                if order.iter().all(|&place| (place as usize) < kept.len()) {
                    let mut other = atoms.clone();
                    kept.iter()
                        .zip(select(&kept, &order))
                        .for_each(|(&place, atom)| other[place as usize] = atom);
                    if class_of(*orbit, &other) == class {
                        smaller.add_symmetry(order, meter)?;
                    }
                }
            }
            let smaller = new.orbits.push(smaller);
            for member in members {
                let state = new.state(smaller, &select(&member.atoms, &kept));
                named.insert(classes[self.number(member)], state);
            }
        }
        Ok((new, named))
    }

    /// The automaton of the classes, with one rule for each orbit of steps that are not stuck.
    fn quotient(&self, classes: &IdVec<u32, u32>, meter: &mut Meter) -> Result<NominalAutomaton> {
        let (new, named) = self.orbits(classes, meter)?;
        let members: FxHashMap<&State, usize> = (0..self.size())
            .zip(classes)
            .filter_map(|(number, class)| Some((named.get(class)?, number)))
            .collect();
        let member = |state: &State| members[&new.state(state.orbit, &state.atoms)];
        let mut rules = Vec::new();
        let mut add = |step: Step<&State>, result: u32| {
            let pattern = |state: &&State| Pattern {
                orbit: Some(state.orbit),
                variables: state.atoms.iter().copied().map(Some).collect(),
            };
            if let Some(result) = named.get(&classes[result]).cloned() {
                rules.push(Rule {
                    left: step.map(pattern),
                    result,
                    is_fallback: false,
                    span: None,
                });
            }
        };
        add(Step::Var(0), self.result(Step::Var(0), meter)?);
        let orbits = || new.orbits.entries().map(|(number, orbit)| (number, orbit.arity()));
        let mut seen = FxHashSet::default();
        for ((orbit, known), (other, wanted)) in
            orbits().flat_map(|p| orbits().map(move |q| (p, q)))
        {
            let left = State { orbit, atoms: Atom::range(known).collect() };
            for atoms in placements(known, wanted) {
                let right = State { orbit: other, atoms };
                let pair = smallvec![Some(left.clone()), Some(right.clone())];
                if seen.insert(representative(&[&new, &new], &pair, meter)?.0) {
                    let cell = member(&left) * self.width() + member(&right);
                    add(Step::App(&left, &right), self.steps[cell]);
                }
            }
        }
        for (orbit, arity) in orbits() {
            let mut seen = FxHashSet::default();
            // The bound atom is 0. It takes each place in turn, and then none.
            for place in Atom::range(arity + 1) {
                let atoms = Atom::range(arity)
                    .map(|at| if at == place { 0 } else { at + Atom::from(at < place) });
                let body = State { orbit, atoms: atoms.collect() };
                let group = &new.orbit(&body).group;
                if seen.insert(group.iter().map(|order| order.get(place as usize)).min()) {
                    add(
                        Step::Lam(0, &body),
                        self.steps[member(&body) * self.width() + self.size()],
                    );
                }
            }
        }
        Ok(NominalAutomaton::new(new.orbits, rules))
    }
}
