//! The reachable orbits of one automaton or of the product of two: emptiness and equivalence.
//!
//! Renaming a term renames the states that it reaches, so one member of each orbit is enough, and
//! two of them need be tried together only once for each way in which their atoms can coincide.
//! Orbits are settled in the order of their smallest terms (Knuth's form of Dijkstra's algorithm),
//! so a witness has the fewest nodes possible.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::automaton::{Atoms, NominalAutomaton, OrbitId, Rule, State, select};
use super::show::show_step;
use super::term::Term;
use super::{Atom, Step, nth_name};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::{Id, IdVec, id_type};
use crate::kernel::numbering::Numbering;
use crate::kernel::options::Options;
use crate::kernel::smallest::{Offer, Size, SmallestFirst, Ties};
use crate::kernel::witness::{self, Terms, Visit};
use crate::kernel::work::{Space, Work};

/// A term that bears out an answer, with the fewest nodes possible.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The term, unless it is larger than [`Options::with_max_witness`] allows.
    pub term: Option<Term>,
    /// Its number of nodes.
    pub nodes: BigUint,
}

impl NominalAutomaton {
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
        other: &NominalAutomaton,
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
    pub(super) fn reachable(&self, budget: &Budget) -> Result<Vec<OrbitId>> {
        let mut search = Search::new(&[self], true, budget);
        search.run("checking that the automaton is deterministic", |_| false)?;
        let states = search.entries.iter().flat_map(|entry| entry.tuple.iter().flatten());
        let mut orbits: Vec<OrbitId> = states.map(|state| state.orbit).collect();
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
pub(super) type Tuple = SmallVec<[Option<State>; 2]>;

/// The member of a tuple's orbit that stands for it, whose atoms are 0, 1, 2, …, and what each of
/// those is called in `tuple`.
pub(super) fn representative(
    automata: &[&NominalAutomaton],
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
pub(super) fn placements(known: usize, wanted: usize) -> impl Iterator<Item = Atoms> {
    let mut stack = vec![Atoms::new()];
    std::iter::from_fn(move || {
        loop {
            let start = stack.pop()?;
            if start.len() == wanted {
                return Some(start);
            }
            let fresh = start.iter().fold(Atom::new(known), |fresh, &atom| fresh.max(atom + 1));
            let atoms = Atom::range(known).chain([fresh]).filter(|atom| !start.contains(atom));
            stack.extend(atoms.rev().map(|atom| start.iter().copied().chain([atom]).collect()));
        }
    })
}

id_type! {
/// An orbit of tuples, in the order in which they are settled.
struct EntryId;
}

/// A node of a term. Each child is an entry, with the atoms that stand for its 0, 1, 2, …
type Root = Step<(EntryId, Atoms)>;

/// The root of a term that reaches a tuple, and which of its atoms stand for the tuple's 0, 1, 2, …
type Node = (Root, Atoms);

/// An orbit of tuples, with a smallest term that reaches it.
struct Entry {
    tuple: Tuple,
    /// How many atoms the tuple has.
    atoms: usize,
    nodes: Size,
    term: witness::Term,
}

struct Search<'a> {
    automata: Vec<&'a NominalAutomaton>,
    /// Whether a step with two results is an error. It must be if there are two automata.
    deterministic: bool,
    /// The tuples that have been met, whose numbers are the keys of `queue`.
    tuples: Numbering<Tuple>,
    queue: SmallestFirst<Size, Node>,
    entries: IdVec<EntryId, Entry>,
    terms: Terms<Node>,
    meter: Meter,
}

impl<'a> Search<'a> {
    fn new(automata: &[&'a NominalAutomaton], deterministic: bool, budget: &Budget) -> Search<'a> {
        let (tuples, entries, terms) = Default::default();
        let (automata, queue) = (automata.to_vec(), SmallestFirst::new(Ties::LeastKey));
        Search { automata, deterministic, tuples, queue, entries, terms, meter: budget.meter() }
    }

    fn accepts(&self, entry: EntryId) -> SmallVec<[bool; 2]> {
        let states = self.automata.iter().zip(&self.entries[entry].tuple);
        states
            .map(|(automaton, state)| state.as_ref().is_some_and(|q| automaton.orbit(q).is_final))
            .collect()
    }

    /// The first entry in which `goal` likes the automata's answers.
    fn run(&mut self, step: &'static str, goal: fn(&[bool]) -> bool) -> Result<Option<EntryId>> {
        self.meter.budget().begin(step);
        self.settle(goal).map_err(|error| error.during(step))
    }

    fn settle(&mut self, goal: fn(&[bool]) -> bool) -> Result<Option<EntryId>> {
        self.take(Step::Var(0))?;
        while let Some(Offer { key, cost: nodes, way: node, .. }) = self.queue.settle() {
            let (tuple, atoms) = (self.tuples.values[key].clone(), node.1.len());
            let children: Vec<_> =
                node.0.children().map(|child| self.entries[child.0].term).collect();
            let term = self.terms.tree(node, children);
            let entry = self.entries.push(Entry { tuple, atoms, nodes, term });
            if goal(&self.accepts(entry)) {
                return Ok(Some(entry));
            }
            for bound in Atom::range(atoms + 1) {
                self.take(Step::Lam(bound, (entry, Atom::range(atoms).collect())))?;
            }
            for other in EntryId::range(entry.index()) {
                self.apply(entry, other)?;
                self.apply(other, entry)?;
            }
            self.apply(entry, entry)?;
        }
        Ok(None)
    }

    fn apply(&mut self, left: EntryId, right: EntryId) -> Result<()> {
        self.meter.spend(Work::ENTRY)?;
        let (p, q) = (&self.entries[left], &self.entries[right]);
        let has_rule =
            |(automaton, states): (&&NominalAutomaton, (&Option<State>, &Option<State>))| {
                match states {
                    (Some(p), Some(q)) => automaton.candidates(Step::App(p, q)).next().is_some(),
                    _ => false,
                }
            };
        if !self.automata.iter().zip(p.tuple.iter().zip(&q.tuple)).any(has_rule) {
            return Ok(());
        }
        let own: Atoms = Atom::range(p.atoms).collect();
        placements(own.len(), q.atoms)
            .try_for_each(|atoms| self.take(Step::App((left, own.clone()), (right, atoms))))
    }

    /// Records where a step leads.
    fn take(&mut self, root: Root) -> Result<()> {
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
                root.children().fold(Size::ONE, |sum, child| &sum + &self.entries[child.0].nodes);
            self.queue.offer(self.tuples.number(tuple).index(), nodes, (root.clone(), atoms));
        }
        Ok(())
    }

    /// Unfolds an entry's term from the root down. An atom that a step binds or forgets gets a name
    /// that is used nowhere else, so nothing is captured.
    fn witness(&self, entry: EntryId, options: &Options) -> Result<Witness> {
        let Entry { atoms, nodes: size, term, .. } = &self.entries[entry];
        let count = usize::try_from(size.exact()).ok();
        let Some(count) = count.filter(|_| *size <= Size::Small(options.max_witness)) else {
            return Ok(Witness { term: None, nodes: size.exact() });
        };
        options.budget().reserve(Space::of::<Step<usize>>() * count)?;
        let mut names: IdVec<Atom, String> = (0..*atoms).map(variable_name).collect();
        // The atoms that each subterm still to come is given, with the next one last.
        let mut given: Vec<Atoms> = vec![names.ids().collect()];
        let (mut open, mut finished, mut nodes) =
            (Vec::new(), Vec::new(), Vec::with_capacity(count));
        for visit in self.terms.walk(*term) {
            if let Visit::Open((root, atoms)) = visit {
                let mut renamed: FxHashMap<Atom, Atom> =
                    atoms.iter().copied().zip(given.pop().unwrap_or_default()).collect();
                let mut rename = |atom: Atom| {
                    *renamed.entry(atom).or_insert_with(|| names.push(variable_name(names.len())))
                };
                let node = root
                    .map(|(_, atoms)| atoms.iter().map(|&atom| rename(atom)).collect::<Atoms>());
                given.extend(node.children().rev().cloned());
                open.push(node.rename(rename));
            } else if let Some(node) = open.pop() {
                let mut children =
                    finished.split_off(finished.len() - node.children().count()).into_iter();
                finished.push(nodes.len());
                nodes.push(node.map(|_| children.next().unwrap_or_default()));
            }
        }
        Ok(Witness { term: Some(Term { nodes, names }), nodes: size.exact() })
    }
}

fn variable_name(index: usize) -> String {
    nth_name("xyzuvw", index)
}
