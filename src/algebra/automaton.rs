//! Forest automata whose states form a monoid, and their conversion to and from a BUDFA.
//!
//! They are section 2.1 of Delignat-Lavaud, *An automaton model for forest algebras*. One is a
//! forest algebra with a morphism into it, less the vertical monoid, which is far costlier.

use super::monoid::{AppliedFirst, Element, Generator, Monoid, all_below};
use super::tables::{product, trim};
use crate::automata::forest::{Alphabet, Automaton, Tables};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::{Event, Forest, Label};
use crate::kernel::ids::{Horizontal, IdVec, Vertical};
use crate::kernel::numbering::Numbering;
use crate::kernel::work::{Space, Work};

/// A forest automaton over a monoid of states, written additively.
///
/// The empty forest has the identity as its value, `f + g` has the sum of their values, and `a(f)`
/// has the image of the value of `f` under the *rooting* of `a`.
///
/// ```
/// use weald::algebra::MonoidAutomaton;
/// use weald::{Language, Options};
///
/// let options = Options::new();
/// let automaton = "alphabet a, b; exists x: L_a(x)".parse::<Language>()?.compile(&options)?;
/// let syntactic = MonoidAutomaton::syntactic(&automaton, options.budget())?;
/// assert_eq!(syntactic.states().size(), 2);
/// assert!(syntactic.accepts(&"b(a)".parse()?)?);
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonoidAutomaton {
    pub(super) alphabet: Alphabet,
    pub(super) states: Monoid,
    pub(super) rootings: Vec<Vec<u32>>,
    pub(super) accepting: IdVec<Element, bool>,
}

impl MonoidAutomaton {
    /// Checks and wraps the parts. There is a rooting for each label, in the alphabet's order.
    /// Each rooting, like `accepting`, has an entry for each state.
    pub fn new(
        alphabet: Alphabet,
        states: Monoid,
        rootings: Vec<Vec<u32>>,
        accepting: Vec<bool>,
    ) -> Result<MonoidAutomaton> {
        let size = states.size();
        let problem = if alphabet.is_empty() {
            "the alphabet has no label"
        } else if rootings.len() != alphabet.len() {
            "there must be one rooting for each label"
        } else if !rootings.iter().all(|map| map.len() == size && all_below(map, size)) {
            "a rooting must take each state to a state"
        } else if accepting.len() != size {
            "each state must be said to accept or not"
        } else {
            return Ok(MonoidAutomaton { alphabet, states, rootings, accepting: accepting.into() });
        };
        Err(Error::input(problem))
    }

    /// The automaton over the horizontal monoid of the syntactic algebra of a language.
    ///
    /// It is an error if there are free variables.
    pub fn syntactic(automaton: &Automaton, budget: &Budget) -> Result<MonoidAutomaton> {
        MonoidAutomaton::from_tables(&automaton.tables(budget)?, budget)
    }

    /// The automaton over the transition monoid of γ. States that no forest reaches are left out,
    /// so every element is the value of a forest.
    pub fn from_tables(tables: &Tables, budget: &Budget) -> Result<MonoidAutomaton> {
        budget.step("enumerating H", |meter| {
            Ok(MonoidAutomaton::transition(&trim(tables, meter)?, meter)?.0)
        })
    }

    /// For tables with no unreachable state. Also gives where each element takes the initial state.
    pub(super) fn transition(
        tables: &Tables,
        meter: &mut Meter,
    ) -> Result<(MonoidAutomaton, IdVec<Element, Horizontal>), Limit> {
        let (columns, words) = tables.columns(meter)?;
        let states = columns.monoid(AppliedFirst::Left, meter)?;
        meter
            .budget()
            .reserve(Space::ID * states.size().saturating_mul(tables.alphabet.len() + 2))?;
        // An element is numbered after the prefix of its word.
        let mut reached = IdVec::filled(tables.start(), states.size());
        for x in states.elements() {
            meter.spend(Work::CELL * columns.maps.len())?;
            for (letter, next) in states.letters().zip(columns.images(reached[x].raw())) {
                reached[states.after(x, letter)] = Horizontal::from_raw(next);
            }
        }
        let spelled = |word: &Vec<Generator>| word.iter().fold(0, |x, &at| states.after(x, at));
        let trees: IdVec<Vertical, Element> = words.iter().map(spelled).collect();
        let mut rootings = Vec::new();
        for label in tables.labels() {
            meter.spend(Work::READ * reached.len())?;
            rootings.push(reached.iter().map(|&s| trees[tables.lambda(s, label)]).collect());
        }
        let accepting = reached.iter().map(|&state| tables.accepts(state)).collect();
        let alphabet = tables.alphabet.clone();
        Ok((MonoidAutomaton { alphabet, states, rootings, accepting }, reached))
    }

    /// β_k, whose value is the set of `depth`-types of a forest's roots. It accepts nothing.
    ///
    /// A state has bit t set if it holds type number t. The (k+1)-type with label number a, whose
    /// children have the set x of k-types, is number a·n + x, where n is the number of such sets.
    pub fn root_types(
        alphabet: &Alphabet,
        depth: usize,
        budget: &Budget,
    ) -> Result<MonoidAutomaton> {
        budget.step("listing the sets of types", |meter| {
            let types = count_types(alphabet, depth).filter(|&types| types < 31);
            let states = Monoid::subsets(types.ok_or(Limit::Size)? as u32, budget)?;
            // Each set of types one level less deep, and the number of those shallower sets.
            let (mut shallower, mut sets) = (vec![0u32], 0);
            for _ in 0..depth {
                let types = alphabet.len() * shallower.len();
                let cut = |t: usize| match sets {
                    0 => 0,
                    _ => {
                        1 << (t / shallower.len() * sets + shallower[t % shallower.len()] as usize)
                    }
                };
                let mut next = budget.filled(0, 1 << types)?;
                for set in 1..next.len() {
                    meter.spend(Work::EDGE)?;
                    next[set] = next[set & (set - 1)] | cut(set.trailing_zeros() as usize);
                }
                (sets, shallower) = (shallower.len(), next);
            }
            budget.reserve(Space::ID * states.size() * alphabet.len())?;
            let rooting = |label: usize| {
                let tree = |&set: &u32| u32::from(sets > 0) << (label * sets + set as usize);
                shallower.iter().map(tree).collect()
            };
            let (rootings, accepting) =
                ((0..alphabet.len()).map(rooting).collect(), vec![false; states.size()]);
            MonoidAutomaton::new(alphabet.clone(), states, rootings, accepting)
        })
    }

    /// The labels.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The monoid of states.
    pub fn states(&self) -> &Monoid {
        &self.states
    }

    /// For each label, the image of each state.
    pub fn rootings(&self) -> &[Vec<u32>] {
        &self.rootings
    }

    /// For each state, whether it accepts.
    pub fn accepting(&self) -> &[bool] {
        &self.accepting
    }

    /// The state of a forest. It is an error if a label is not in the alphabet.
    pub fn value(&self, forest: &Forest) -> Result<u32> {
        let (mut value, mut outer) = (self.states.identity(), Vec::new());
        for event in forest.events() {
            match event {
                Event::Open(_) => outer.push(std::mem::replace(&mut value, self.states.identity())),
                Event::Close(node) => {
                    let tree = self.rootings[self.label(forest, node)?][value as usize];
                    value = self.states.times(outer.pop().unwrap_or_default(), tree);
                }
            }
        }
        Ok(value)
    }

    pub(super) fn label(&self, forest: &Forest, node: usize) -> Result<usize> {
        let name = forest.label(node).unwrap_or_default();
        let outside = || Error::input(format!("the label {} is not in the alphabet", Label(name)));
        self.alphabet.index(name).ok_or_else(outside)
    }

    /// Whether the state of a forest accepts.
    pub fn accepts(&self, forest: &Forest) -> Result<bool> {
        Ok(self.accepting[self.value(forest)?])
    }

    /// A BUDFA with the same language. Its horizontal states are the states of this automaton, and
    /// its vertical states are those that a rooting gives.
    pub fn to_tables(&self, budget: &Budget) -> Result<Tables> {
        budget.step("tabulating an automaton", |meter| Ok(self.tables(meter)?))
    }

    pub(super) fn tables(&self, meter: &mut Meter) -> Result<Tables, Limit> {
        let (size, mut trees) = (self.states.size(), Numbering::default());
        let mut output = meter.budget().filled(0, size.saturating_mul(self.rootings.len()))?;
        for (x, row) in output.chunks_mut(self.rootings.len()).enumerate() {
            meter.spend(Work::LOOKUP * row.len())?;
            row.iter_mut().zip(&self.rootings).for_each(|(to, map)| *to = trees.number(map[x]));
        }
        let width = trees.values.len();
        let mut step = meter.budget().filled(0, size.saturating_mul(width))?;
        for (column, &tree) in trees.values.iter().enumerate() {
            let mut word: Vec<Generator> = self.states.letters_backwards(tree).collect();
            word.reverse();
            for (x, row) in self.states.elements().zip(step.chunks_mut(width)) {
                meter.spend(Work::READ + Work::READ * word.len())?;
                row[column] = word.iter().fold(x, |sum, &letter| self.states.after(sum, letter));
            }
        }
        let (alphabet, accepting) = (self.alphabet.clone(), self.accepting.to_vec());
        let initial = self.states.identity();
        Ok(Tables { alphabet, initial, accepting, step: step.into(), output })
    }

    /// This automaton with the accepting states that give it the language of `other`, or `None` if
    /// two forests have the same state here and `other` accepts just one.
    ///
    /// It is an error if `other` has another alphabet, or has free variables.
    pub fn recognizing(&self, other: &Automaton, budget: &Budget) -> Result<Option<Self>> {
        let language = other.tables(budget)?;
        if language.alphabet != self.alphabet {
            return Err(Error::input("the two automata must have the same alphabet"));
        }
        budget.step("comparing two automata", |meter| {
            let (both, pairs) = product([&language, &self.tables(meter)?], meter)?;
            let verdicts = || pairs.iter().map(|pair| pair[1].raw()).zip(&both.accepting);
            let mut accepting = IdVec::filled(false, self.states.size());
            verdicts().for_each(|(state, &accepts)| accepting[state] |= accepts);
            let agree = verdicts().all(|(state, &accepts)| accepting[state] == accepts);
            Ok(agree.then(|| MonoidAutomaton { accepting, ..self.clone() }))
        })
    }
}

/// The number of `depth`-types, if it fits. There is no 0-type.
pub(super) fn count_types(alphabet: &Alphabet, depth: usize) -> Option<usize> {
    let deeper = |types: usize, _| {
        1usize.checked_shl(types.try_into().ok()?)?.checked_mul(alphabet.len().max(1))
    };
    (0..depth).try_fold(0, deeper)
}
