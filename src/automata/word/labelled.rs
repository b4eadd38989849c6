//! Automata on words: the paths of a path language, and the siblings that a forest automaton reads.

use crate::automata::forest::Alphabet;
use crate::automata::forest::named::{ForestAutomaton, LABELS, initial, of_sort, steps};
use crate::formats::handwritten::reading;
use crate::formats::handwritten::regex::ANY;
use crate::formats::handwritten::statements::{Labels, OWN};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::text::Source;
use crate::text::scanner::{Kind, Scanner};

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
    /// The automaton of a regular expression over labels, such as `(a | c) a+ b*`.
    ///
    /// `.` is any label, and `_` any that is not named. Without `alphabet`, the labels are those
    /// that the expression names, and `_`.
    pub fn from_regex(
        source: &Source,
        alphabet: Option<&Alphabet>,
        budget: &Budget,
    ) -> Result<WordAutomaton> {
        reading(source, budget, |meter| {
            let (scanner, mut labels) = (&mut Scanner::new(source, &OWN)?, Labels::given(alphabet));
            let label = &mut |scanner: &Scanner<'_>, token: crate::text::scanner::Token<'_>| {
                labels.resolve(scanner, token).map_err(|error| {
                    let help = "put spaces between labels, and each of them in the alphabet";
                    error.with_help(help)
                })
            };
            let mut nfa = crate::formats::handwritten::regex::read(scanner, label, meter)?;
            while scanner.eat(Kind::LineEnd)? {}
            scanner.expect(Kind::End, "a label or an operator")?;
            let (alphabet, symbols) = labels.finish();
            for [from, letter, to] in std::mem::take(&mut nfa.edges) {
                let one = || symbols[letter as usize] - LABELS;
                let letters =
                    if letter == ANY { 0..alphabet.len() as u32 } else { one()..one() + 1 };
                meter.spend(letters.len())?;
                nfa.edges.extend(letters.map(|letter| [from, letter, to]));
            }
            let names = (0..nfa.accepting.len()).map(|state| format!("p{state}")).collect();
            Ok(WordAutomaton { alphabet, names, nfa })
        })
    }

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
