//! Automata on words: the paths of a path language, and the siblings that a forest automaton reads.

use crate::automata::forest::Alphabet;
use crate::automata::forest::named::{ForestAutomaton, initial, of_sort, steps};

/// States and letters are numbered from 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub initial: Vec<u32>,
    /// By state.
    pub accepting: Vec<bool>,
    /// Each is a state, a letter and a state.
    pub edges: Vec<[u32; 3]>,
}

/// A nondeterministic automaton on words.
#[derive(Clone, Debug)]
pub struct WordAutomaton {
    pub(crate) alphabet: Alphabet,
    /// Distinct.
    pub(crate) names: Vec<String>,
    pub(crate) nfa: Nfa,
}

impl WordAutomaton {
    /// The letters.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.names.len()
    }

    /// The number of transitions.
    pub fn rules(&self) -> usize {
        self.nfa.edges.len()
    }

    /// Whether it accepts the word with these letters.
    pub fn accepts(&self, word: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
        let mut current = vec![false; self.states()];
        self.nfa.initial.iter().for_each(|&state| current[state as usize] = true);
        for letter in word {
            let letter = self.alphabet.index(letter.as_ref());
            let before = std::mem::replace(&mut current, vec![false; self.states()]);
            for &[from, read, to] in &self.nfa.edges {
                current[to as usize] |= before[from as usize] && letter == Some(read as usize);
            }
        }
        current.iter().zip(&self.nfa.accepting).any(|(&reached, &accepts)| reached && accepts)
    }
}

impl ForestAutomaton {
    /// The horizontal automaton, whose letters are the names of the vertical states.
    pub fn horizontal(&self) -> WordAutomaton {
        let (nta, all) = (&*self.nta, self.nta.distinct_names());
        let name = |state: u32| &all[state as usize];
        let alphabet = Alphabet::closed(of_sort(nta, true).map(name));
        let alphabet = if alphabet.is_empty() { Alphabet::open([""; 0]) } else { alphabet };
        let mut numbers: Vec<u32> =
            all.iter().map(|name| alphabet.named(name).unwrap_or(0) as u32).collect();
        of_sort(nta, false).zip(0..).for_each(|(state, at)| numbers[state as usize] = at);
        let number = |state: u32| numbers[state as usize];
        let nfa = Nfa {
            initial: initial(nta).map(number).collect(),
            accepting: of_sort(nta, false).map(|state| nta.accepts(state)).collect(),
            edges: steps(nta).map(|step| step.map(number)).collect(),
        };
        WordAutomaton { alphabet, names: of_sort(nta, false).map(name).cloned().collect(), nfa }
    }
}
