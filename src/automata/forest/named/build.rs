//! Ready-made forest automata: all single trees, and the forests with a path in a word language.

use super::{APPEND, EMPTY, ForestAutomaton, LABELS, symbol_of};
use crate::automata::explicit::{Nta, State};
use crate::automata::forest::Alphabet;
use crate::automata::word::labelled::StringAutomaton;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::work::Work;

/// Which paths of a forest count, and which way they are read.
///
/// A path is one or more nodes, each a child of the one before. By default any path counts, and its
/// labels are read from the top down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Paths {
    from_root: bool,
    to_leaf: bool,
    upward: bool,
}

impl Paths {
    /// Every path.
    pub fn any() -> Paths {
        Paths::default()
    }

    /// The paths from a root to a leaf.
    pub fn maximal() -> Paths {
        Paths::any().with_root(true).with_leaf(true)
    }

    /// Sets whether the top of the path must be a root.
    #[must_use]
    pub fn with_root(self, from_root: bool) -> Paths {
        Paths { from_root, ..self }
    }

    /// Sets whether the bottom of the path must be a leaf.
    #[must_use]
    pub fn with_leaf(self, to_leaf: bool) -> Paths {
        Paths { to_leaf, ..self }
    }

    /// Sets whether the labels are read from the bottom up.
    #[must_use]
    pub fn with_upward(self, upward: bool) -> Paths {
        Paths { upward, ..self }
    }
}

fn symbols(alphabet: &Alphabet) -> Result<std::ops::Range<u32>> {
    if alphabet.is_empty() {
        return Err(Error::input("the alphabet has no label"));
    }
    Ok(LABELS..symbol_of(alphabet.len()))
}

impl ForestAutomaton {
    /// The minimal automaton of the forests that are one tree.
    pub fn trees(alphabet: &Alphabet) -> Result<ForestAutomaton> {
        let mut nta = Nta::default();
        let [none, one, many] =
            ["none", "one", "many"].map(|name| nta.add_state(State::new(name, name == "one")));
        let tree = nta.add_state(State::vertical("tree"));
        nta.add(EMPTY, [], none);
        for (from, to) in [(none, one), (one, many), (many, many)] {
            nta.add(APPEND, [from, tree], to);
            symbols(alphabet)?.for_each(|symbol| nta.add(symbol, [from], tree));
        }
        Ok(ForestAutomaton::of(alphabet, nta))
    }

    /// An automaton of the forests in which one of these `paths` spells a word that `words` accepts.
    ///
    /// It guesses the path, so it is nondeterministic, and about as large as `words`.
    pub fn with_path(
        words: &StringAutomaton,
        paths: Paths,
        budget: &Budget,
    ) -> Result<ForestAutomaton> {
        budget.step("building the automaton", |meter| {
            let (labels, mut nta) = (symbols(&words.alphabet)?, Nta::default());
            let [any, empty] = ["any", "empty"].map(|name| nta.add_state(State::new(name, false)));
            let other = nta.add_state(State::vertical("other"));
            nta.add(EMPTY, [], any);
            nta.add(EMPTY, [], empty);
            nta.add(APPEND, [any, other], any);
            labels.clone().for_each(|symbol| nta.add(symbol, [any], other));
            // For a state of `words`: a forest with such a tree, and a tree whose root starts a path
            // that leads from that state to the end.
            let mut add = |name: &str| {
                let forest = nta.add_state(State::new(format!("has_{name}"), false));
                let tree = nta.add_state(State::vertical(name));
                nta.add(APPEND, [any, tree], forest);
                nta.add(APPEND, [forest, other], forest);
                (forest, tree)
            };
            let states: IdVec<u32, _> = words.names.iter().map(|name| add(name)).collect();
            let found = add("found");
            let mut ends = [IdVec::filled(false, states.len()), words.nfa.accepting.clone().into()];
            words.nfa.initial.iter().for_each(|&state| ends[0][state] = true);
            let (top, bottom) = (usize::from(paths.upward), usize::from(!paths.upward));
            for &[from, label, to] in &words.nfa.edges {
                meter.spend(Work::ALLOCATION)?;
                let (above, below) = ([from, to][top], [from, to][bottom]);
                nta.add(LABELS + label, [states[below].0], states[above].1);
                if ends[bottom][below] {
                    nta.add(
                        LABELS + label,
                        [if paths.to_leaf { empty } else { any }],
                        states[above].1,
                    );
                }
            }
            let starts = states.iter().zip(&ends[top]).filter(|pair| *pair.1).map(|pair| pair.0);
            for &(forest, _) in starts.chain([&found]) {
                meter.spend(Work::ENTRY * labels.len())?;
                nta.states[forest].accepting = true;
                if !paths.from_root {
                    labels.clone().for_each(|symbol| nta.add(symbol, [forest], found.1));
                }
            }
            Ok(ForestAutomaton::of(&words.alphabet, nta.trim(meter)?))
        })
    }
}
