//! The reachable orbits of one automaton or of the product of two: emptiness and equivalence.
//!
//! Renaming a term renames the states that it reaches, so one member of each orbit is enough, and
//! two of them need be tried together only once for each way in which their atoms can coincide.
//! Orbits are settled in the order of their smallest terms (Knuth's form of Dijkstra's algorithm),
//! so a witness has the fewest nodes possible.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::automaton::{Atoms, Automaton, Rule, State, select};
use super::show::show_step;
use super::term::Term;
use super::{Atom, Step, nth_name};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Result};
use crate::kernel::options::Options;
use crate::kernel::work::Work;

/// A term that bears out an answer, with the fewest nodes possible.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The term, unless it is larger than [`Options::with_max_witness`] allows.
    pub term: Option<Term>,
    /// Its number of nodes.
    pub nodes: BigUint,
}

impl Automaton {
    /// A smallest accepted term, or `None` if the automaton accepts none.
    pub fn example(&self, options: &Options) -> Result<Option<Witness>> {
        let mut search = Search::new(&[self], false, options.budget());
        let found = search.run("looking for an accepted term", |accepts| accepts[0])?;
        found.map(|entry| search.witness(entry, options)).transpose()
    }

    /// A smallest term that just one of two deterministic automata accepts, and whether that is
    /// this one; or `None` if they are equivalent. Fails if either is not deterministic.
    pub fn distinguish(
        &self,
        other: &Automaton,
        options: &Options,
    ) -> Result<Option<(Witness, bool)>> {
        self.reachable(options.budget())?;
        other.reachable(options.budget())?;
        let mut search = Search::new(&[self, other], true, options.budget());
        let found =
            search.run("comparing the nominal automata", |accepts| accepts[0] != accepts[1])?;
        found
            .map(|entry| Ok((search.witness(entry, options)?, search.accepts(entry)[0])))
            .transpose()
    }

    /// The orbits that some term reaches, in increasing order. Fails if a term reaches two states.
    pub(crate) fn reachable(&self, budget: &Budget) -> Result<Vec<u32>> {
        let mut search = Search::new(&[self], true, budget);
        search.run("checking that the automaton is deterministic", |_| false)?;
        let states = search.entries.iter().flat_map(|entry| entry.tuple.iter().flatten());
        let mut orbits: Vec<u32> = states.map(|state| state.orbit).collect();
        orbits.sort_unstable();
        Ok(orbits)
    }

    fn conflict(&self, step: Step<&State>, results: &[(State, &Rule)]) -> Error {
        let (first, second) = (&results[0], &results[1]);
        let message = format!(
            "the automaton is not deterministic: `{}` gives both `{}` and `{}`",
            show_step(&step.map(|state| self.show_state(state))),
            self.show_state(&first.0),
            self.show_state(&second.0),
        );
        let (Some(one), Some(other)) = (&first.1.span, &second.1.span) else {
            return Error::input(message);
        };
        let cause = if one.start == other.start {
            "this rule matches in two ways".to_owned()
        } else {
            format!("the other rule is on line {}", one.position().line())
        };
        other.error(message).with_help(format!("{cause}; only runs and emptiness allow a choice"))
    }
}

/// A state of each automaton, or `None` where it is stuck.
pub(crate) type Tuple = SmallVec<[Option<State>; 2]>;

/// The member of a tuple's orbit that stands for it, whose atoms are 0, 1, 2, …, and what each of
/// those is called in `tuple`.
pub(crate) fn representative(
    automata: &[&Automaton],
    tuple: &Tuple,
    meter: &mut Meter,
) -> Result<(Tuple, Atoms)> {
    let mut best: Vec<(Tuple, Atoms)> = vec![Default::default()];
    for (automaton, state) in automata.iter().zip(tuple) {
        let Some(state) = state else {
            best.iter_mut().for_each(|(start, _)| start.push(None));
            continue;
        };
        let group = &automaton.orbit(state).group;
        let mut longer: Vec<(Tuple, Atoms)> = Vec::new();
        for ((start, names), order) in
            best.iter().flat_map(|each| group.iter().map(move |order| (each, order)))
        {
            meter.spend(Work::ALLOCATION)?;
            let (mut start, mut names) = (start.clone(), names.clone());
            let atoms =
                select(&state.atoms, order).into_iter().map(|atom| number(&mut names, atom));
            start.push(Some(State { orbit: state.orbit, atoms: atoms.collect() }));
            if longer.first().is_some_and(|least| start < least.0) {
                longer.clear();
            }
            if longer.first().is_none_or(|least| start == least.0) {
                longer.push((start, names));
            }
        }
        best = longer;
    }
    Ok(best.swap_remove(0))
}

/// The place of an item in a list, to which it is added if it is new.
pub(crate) fn number<T: PartialEq>(list: &mut SmallVec<[T; 4]>, item: T) -> u32 {
    let place = list.iter().position(|known| *known == item).unwrap_or(list.len());
    if place == list.len() {
        list.push(item);
    }
    place as u32
}

/// Each way to choose `wanted` distinct atoms beside `0..known`, up to the names of the new ones.
pub(crate) fn placements(known: usize, wanted: usize) -> impl Iterator<Item = Atoms> {
    let mut stack = vec![Atoms::new()];
    std::iter::from_fn(move || {
        loop {
            let start = stack.pop()?;
            if start.len() == wanted {
                return Some(start);
            }
            let fresh = start.iter().fold(known as Atom, |fresh, &atom| fresh.max(atom + 1));
            let atoms = (0..known as Atom).chain([fresh]).filter(|atom| !start.contains(atom));
            stack.extend(atoms.rev().map(|atom| start.iter().copied().chain([atom]).collect()));
        }
    })
}

/// An orbit of tuples, with the smallest term known to reach it.
struct Entry {
    tuple: Tuple,
    nodes: BigUint,
    /// The term's root. A child is an entry, with the atoms that stand for its 0, 1, 2, …
    root: Step<(usize, Atoms)>,
    /// The atoms of `root` that stand for the tuple's 0, 1, 2, …
    atoms: Atoms,
}

struct Search<'a> {
    automata: Vec<&'a Automaton>,
    /// Whether a step with two results is an error. It must be if there are two automata.
    deterministic: bool,
    entries: Vec<Entry>,
    numbers: FxHashMap<Tuple, usize>,
    queue: BinaryHeap<Reverse<(BigUint, usize)>>,
    meter: Meter,
}

impl<'a> Search<'a> {
    fn new(automata: &[&'a Automaton], deterministic: bool, budget: &Budget) -> Search<'a> {
        let (entries, numbers, queue) = Default::default();
        Search {
            automata: automata.to_vec(),
            deterministic,
            entries,
            numbers,
            queue,
            meter: budget.meter(),
        }
    }

    fn accepts(&self, entry: usize) -> SmallVec<[bool; 2]> {
        let states = self.automata.iter().zip(&self.entries[entry].tuple);
        states
            .map(|(automaton, state)| state.as_ref().is_some_and(|q| automaton.orbit(q).is_final))
            .collect()
    }

    /// The first entry in which `goal` likes the automata's answers.
    fn run(&mut self, step: &'static str, goal: fn(&[bool]) -> bool) -> Result<Option<usize>> {
        self.meter.budget().begin(step);
        self.settle(goal).map_err(|error| error.during(step))
    }

    fn settle(&mut self, goal: fn(&[bool]) -> bool) -> Result<Option<usize>> {
        self.take(Step::Var(0))?;
        let mut settled = Vec::new();
        while let Some(Reverse((nodes, entry))) = self.queue.pop() {
            if nodes > self.entries[entry].nodes {
                continue;
            } else if goal(&self.accepts(entry)) {
                return Ok(Some(entry));
            }
            let own: Atoms = (0..self.entries[entry].atoms.len() as Atom).collect();
            for bound in 0..=own.len() as Atom {
                self.take(Step::Lam(bound, (entry, own.clone())))?;
            }
            for &other in &settled {
                self.apply(entry, other)?;
                self.apply(other, entry)?;
            }
            self.apply(entry, entry)?;
            settled.push(entry);
        }
        Ok(None)
    }

    fn apply(&mut self, left: usize, right: usize) -> Result<()> {
        self.meter.spend(Work::ENTRY)?;
        let (p, q) = (&self.entries[left], &self.entries[right]);
        let has_rule =
            |(automaton, states): (&&Automaton, (&Option<State>, &Option<State>))| match states {
                (Some(p), Some(q)) => automaton.candidates(Step::App(p, q)).next().is_some(),
                _ => false,
            };
        if !self.automata.iter().zip(p.tuple.iter().zip(&q.tuple)).any(has_rule) {
            return Ok(());
        }
        let own: Atoms = (0..p.atoms.len() as Atom).collect();
        placements(own.len(), q.atoms.len())
            .try_for_each(|atoms| self.take(Step::App((left, own.clone()), (right, atoms))))
    }

    /// Records where a step leads.
    fn take(&mut self, root: Step<(usize, Atoms)>) -> Result<()> {
        let mut tuples: SmallVec<[Tuple; 1]> = smallvec![Tuple::new()];
        for (side, automaton) in self.automata.iter().enumerate() {
            self.meter.spend(Work::ALLOCATION)?;
            let children = root.map(|(entry, atoms)| {
                let state = self.entries[*entry].tuple[side].as_ref()?;
                Some(State { orbit: state.orbit, atoms: select(atoms, &state.atoms) })
            });
            let step = match &children {
                Step::Var(atom) => Some(Step::Var(*atom)),
                Step::App(Some(p), Some(q)) => Some(Step::App(p, q)),
                Step::Lam(atom, Some(body)) => Some(Step::Lam(*atom, body)),
                _ => None,
            };
            let results = step.map(|step| automaton.results(step, &mut self.meter));
            let mut results = results.transpose()?.unwrap_or_default();
            match step {
                _ if results.len() < 2 => tuples[0].push(results.pop().map(|(state, _)| state)),
                Some(step) if self.deterministic => return Err(automaton.conflict(step, &results)),
                _ => {
                    tuples = results.into_iter().map(|(state, _)| smallvec![Some(state)]).collect()
                }
            }
        }
        for tuple in tuples.iter().filter(|tuple| tuple.iter().any(Option::is_some)) {
            let (tuple, atoms) = representative(&self.automata, tuple, &mut self.meter)?;
            let nodes =
                root.children().map(|child| &self.entries[child.0].nodes).sum::<BigUint>() + 1u8;
            let number = *self.numbers.entry(tuple.clone()).or_insert(self.entries.len());
            if self.entries.get(number).is_none_or(|known| nodes < known.nodes) {
                self.queue.push(Reverse((nodes.clone(), number)));
                let entry = Entry { tuple, nodes, root: root.clone(), atoms };
                match self.entries.get_mut(number) {
                    Some(known) => *known = entry,
                    None => self.entries.push(entry),
                }
            }
        }
        Ok(())
    }

    /// Unfolds an entry's term from the root down. An atom that a step binds or forgets gets a name
    /// that is used nowhere else, so nothing is captured.
    fn witness(&self, entry: usize, options: &Options) -> Result<Witness> {
        let size = self.entries[entry].nodes.clone();
        let Some(count) =
            usize::try_from(&size).ok().filter(|&count| count as u64 <= options.max_witness)
        else {
            return Ok(Witness { term: None, nodes: size });
        };
        let mut nodes = options.budget().filled(Step::Var(0), count)?;
        let mut used = self.entries[entry].atoms.len() as Atom;
        let mut stack = vec![(entry, (0..used).collect::<Atoms>(), count - 1)];
        while let Some((entry, given, place)) = stack.pop() {
            let Entry { root, atoms, .. } = &self.entries[entry];
            let mut names: FxHashMap<Atom, Atom> = atoms.iter().copied().zip(given).collect();
            let mut name = |atom: Atom| {
                *names.entry(atom).or_insert_with(|| {
                    used += 1;
                    used - 1
                })
            };
            let size_of =
                |child: usize| usize::try_from(&self.entries[child].nodes).unwrap_or(count);
            let mut start = place + 1 - size_of(entry);
            let below = stack.len();
            let node = root.map(|(child, atoms)| {
                start += size_of(*child);
                stack.push((*child, atoms.iter().map(|&atom| name(atom)).collect(), start - 1));
                start - 1
            });
            stack[below..].reverse();
            nodes[place] = node.rename(name);
        }
        let names = (0..used as usize).map(|atom| nth_name("xyzuvw", atom)).collect();
        Ok(Witness { term: Some(Term { nodes, names }), nodes: size })
    }
}
