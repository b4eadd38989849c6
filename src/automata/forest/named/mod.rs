//! Bottom-up forest automata with named states, deterministic (BUDFA) or not (BUNFA).
//!
//! The definitions are those of Delignat-Lavaud, *An automaton model for forest algebras*. Inside,
//! an automaton is a tree automaton on the terms that build forests: [`EMPTY`] reaches the initial
//! states, [`APPEND`] is γ, and a unary symbol for each label is λ.

mod build;
mod compile;
mod convert;
mod encoding;
pub(crate) mod guarded;
mod operations;

use std::sync::Arc;

pub use self::build::Paths;
use super::Alphabet;
use crate::automata::explicit::{Nta, Rule, Run, StateId, SymbolId};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::forest::{Event, Forest};
use crate::kernel::ids::Id;

/// The constant for the empty forest.
pub(crate) const EMPTY: SymbolId = 0;
/// The symbol for a forest and one more tree.
pub(crate) const APPEND: SymbolId = 1;
/// Label number n is the symbol `LABELS + n`.
pub(crate) const LABELS: SymbolId = 2;

/// The symbol of the label that an alphabet gives this number.
pub(crate) fn symbol_of(label: usize) -> SymbolId {
    LABELS + SymbolId::new(label)
}

/// A bottom-up forest automaton as a person writes it: with named states, perhaps
/// nondeterministic, and perhaps with rules missing.
///
/// *Horizontal* states are for forests and *vertical* states for trees. The empty forest has the
/// initial states. A *step* `s + q -> t` appends a tree to a forest, and an *output* `a(s) -> q`
/// puts a root above one. A forest is accepted if it has a final state. Cloning is cheap.
///
/// ```
/// use weald::automata::ForestAutomaton;
/// use weald::{Alphabet, Budget};
///
/// let budget = Budget::new();
/// let trees = ForestAutomaton::trees(&Alphabet::closed(["a", "b"]))?;
/// assert!(trees.accepts(&"a(b + b)".parse()?, &budget)?);
/// assert!(trees.complement(&budget)?.accepts(&"a + b".parse()?, &budget)?);
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ForestAutomaton {
    pub(crate) alphabet: Alphabet,
    pub(crate) nta: Arc<Nta>,
}

impl ForestAutomaton {
    pub(crate) fn of(alphabet: &Alphabet, nta: Nta) -> ForestAutomaton {
        ForestAutomaton { alphabet: alphabet.clone(), nta: nta.shared() }
    }

    pub(crate) fn is_clone_of(&self, other: &ForestAutomaton) -> bool {
        Arc::ptr_eq(&self.nta, &other.nta) && self.alphabet == other.alphabet
    }

    /// The labels.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of horizontal states.
    pub fn horizontal_state_count(&self) -> usize {
        self.nta.states.len() - self.vertical_state_count()
    }

    /// The number of vertical states.
    pub fn vertical_state_count(&self) -> usize {
        self.nta.states.iter().filter(|state| state.vertical).count()
    }

    /// The number of steps and outputs.
    pub fn rule_count(&self) -> usize {
        self.nta.rule_count() - initial(&self.nta).count()
    }

    /// Whether there is at most one initial state, and no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.nta.is_deterministic()
    }

    /// Whether it accepts `forest`. It is not determinised for this, and it rejects a forest with a
    /// label outside its alphabet.
    pub fn accepts(&self, forest: &Forest, budget: &Budget) -> Result<bool> {
        budget.step("running the automaton", |meter| {
            let mut run = Run::new(&self.nta, meter)?;
            let start = run.node(EMPTY, &[], meter)?;
            let (mut set, mut outer) = (start, Vec::new());
            for event in forest.events() {
                let Event::Close(node) = event else {
                    outer.push(std::mem::replace(&mut set, start));
                    continue;
                };
                let label = forest.label(node).and_then(|label| self.alphabet.index(label));
                let Some(label) = label else { return Ok(false) };
                let tree = run.node(symbol_of(label), &[set], meter)?;
                set = run.node(APPEND, &[outer.pop().unwrap_or(start), tree], meter)?;
            }
            Ok(run.accepts(set))
        })
    }
}

pub(crate) fn initial(nta: &Nta) -> impl Iterator<Item = StateId> + Clone {
    nta.rules().filter(|rule| rule.symbol == EMPTY).map(|rule| rule.target)
}

/// Each `s + q -> t`, as `[s, q, t]`.
pub(crate) fn steps(nta: &Nta) -> impl Iterator<Item = [u32; 3]> + Clone {
    let parts = |rule: Rule<'_>| [rule.children[0], rule.children[1], rule.target];
    nta.rules().filter(|rule| rule.symbol == APPEND).map(parts)
}

/// Each `a(s) -> q`, as `[s, a, q]`.
pub(crate) fn outputs(nta: &Nta) -> impl Iterator<Item = [u32; 3]> + Clone {
    let parts = |rule: Rule<'_>| [rule.children[0], rule.symbol - LABELS, rule.target];
    nta.rules().filter(|rule| rule.symbol >= LABELS).map(parts)
}

/// The numbers of the vertical states, or of the horizontal ones.
pub(crate) fn of_sort(nta: &Nta, vertical: bool) -> impl Iterator<Item = StateId> + Clone {
    nta.states.ids().filter(move |&q| nta.states[q].vertical == vertical)
}
