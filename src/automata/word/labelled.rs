//! Automata on words: the paths of a path language, and the siblings that a forest automaton reads.

use crate::automata::forest::Alphabet;
use crate::automata::forest::named::{ForestAutomaton, initial, of_sort, steps};
use crate::kernel::ids::{Id, IdVec};

/// States and letters are numbered from 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub initial: Vec<u32>,
    /// By state.
    pub accepting: Vec<bool>,
    /// Each is a state, a letter and a state.
    pub edges: Vec<[u32; 3]>,
}

/// A nondeterministic automaton on strings of labels.
///
/// ```
/// use weald::automata::StringAutomaton;
/// use weald::{Budget, Source};
///
/// let words = StringAutomaton::from_regex(&Source::new("path", "a b*"), None, &Budget::new())?;
/// assert!(words.accepts(["a", "b", "b"]));
/// assert!(!words.accepts(["b"]));
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StringAutomaton {
    pub(crate) alphabet: Alphabet,
    /// Distinct.
    pub(crate) names: Vec<String>,
    pub(crate) nfa: Nfa,
}

impl StringAutomaton {
    /// The letters.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.names.len()
    }

    /// The number of transitions.
    pub fn rule_count(&self) -> usize {
        self.nfa.edges.len()
    }

    /// Whether it accepts the word with these letters.
    pub fn accepts(&self, word: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
        let mut current = IdVec::filled(false, self.state_count());
        self.nfa.initial.iter().for_each(|&state| current[state] = true);
        for letter in word {
            let letter = self.alphabet.index(letter.as_ref()).map(u32::new);
            let before = std::mem::replace(&mut current, IdVec::filled(false, self.state_count()));
            for &[from, read, to] in &self.nfa.edges {
                current[to] |= before[from] && letter == Some(read);
            }
        }
        current.iter().zip(&self.nfa.accepting).any(|(&reached, &accepts)| reached && accepts)
    }
}

impl ForestAutomaton {
    /// The horizontal automaton, whose letters are the names of the vertical states.
    pub fn horizontal(&self) -> StringAutomaton {
        let (nta, all) = (&*self.nta, IdVec::from(self.nta.distinct_names()));
        let name = |state: u32| &all[state];
        let alphabet = Alphabet::closed(of_sort(nta, true).map(name));
        let alphabet = if alphabet.is_empty() { Alphabet::open([""; 0]) } else { alphabet };
        let mut numbers: IdVec<_, _> =
            all.iter().map(|name| u32::new(alphabet.named(name).unwrap_or(0))).collect();
        of_sort(nta, false).zip(0..).for_each(|(state, at)| numbers[state] = at);
        let number = |state: u32| numbers[state];
        let nfa = Nfa {
            initial: initial(nta).map(number).collect(),
            accepting: of_sort(nta, false).map(|state| nta.accepts(state)).collect(),
            edges: steps(nta).map(|step| step.map(number)).collect(),
        };
        StringAutomaton { alphabet, names: of_sort(nta, false).map(name).cloned().collect(), nfa }
    }
}
