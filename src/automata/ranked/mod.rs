//! Nondeterministic automata on ranked trees.

mod operations;
mod subtrees;

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::explicit::{Nta, Rule, Run, State, SymbolId};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Event, Forest, Label};
use crate::kernel::ids::Id;

/// A label with a number of children. One label may have several.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    pub(crate) name: String,
    pub(crate) arity: usize,
}

impl Symbol {
    /// The symbol `name:arity`.
    pub fn new(name: impl Into<String>, arity: usize) -> Symbol {
        Symbol { name: name.into(), arity }
    }

    /// The label.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of children.
    pub fn arity(&self) -> usize {
        self.arity
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", Label(&self.name), self.arity)
    }
}

/// A nondeterministic bottom-up automaton on ranked trees, with rules `f(q1, …, qk) -> q`.
///
/// Its language is a set of forests that each have one tree. Symbols and states are numbered from
/// 0. Cloning is cheap.
///
/// ```
/// use weald::Budget;
/// use weald::automata::{RankedAutomaton, Symbol};
///
/// // Trees of `f` above `a`: the rules are `a -> q` and `f(q, q) -> q`.
/// let symbols = vec![Symbol::new("a", 0), Symbol::new("f", 2)];
/// let rules = [(0, vec![], 0), (1, vec![0, 0], 0)];
/// let automaton = RankedAutomaton::new(symbols, [("q", true)], rules)?;
/// assert!(automaton.accepts(&"f(a + f(a + a))".parse()?, &Budget::new())?);
/// assert!(!automaton.accepts(&"f(a)".parse()?, &Budget::new())?);
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RankedAutomaton {
    pub(crate) name: String,
    /// Distinct.
    pub(crate) symbols: Arc<[Symbol]>,
    pub(crate) nta: Arc<Nta>,
}

impl RankedAutomaton {
    /// An automaton from its symbols, its states (each a name and whether it is final), and its
    /// rules (each a symbol, the children and the target).
    pub fn new<C: AsRef<[u32]>>(
        symbols: Vec<Symbol>,
        states: impl IntoIterator<Item = (impl Into<String>, bool)>,
        rules: impl IntoIterator<Item = (u32, C, u32)>,
    ) -> Result<RankedAutomaton> {
        let mut seen = FxHashSet::default();
        if let Some(symbol) = symbols.iter().find(|&symbol| !seen.insert(symbol)) {
            return Err(Error::input(format!("the symbol {symbol} is listed twice")));
        }
        let states = states.into_iter().map(|(name, accepts)| State::new(name.into(), accepts));
        let mut nta = Nta::new(states.collect());
        for (index, (symbol, children, target)) in rules.into_iter().enumerate() {
            let children = children.as_ref();
            if symbols.get(symbol.index()).map(Symbol::arity) != Some(children.len()) {
                return Err(Error::input(format!("rule {index} has no symbol of its arity")));
            }
            if children.iter().chain([&target]).any(|&state| state >= nta.states.next_id()) {
                return Err(Error::input(format!("rule {index} has a state that is not listed")));
            }
            nta.add(symbol, children.iter().copied(), target);
        }
        Ok(RankedAutomaton::of(symbols, nta))
    }

    pub(crate) fn of(symbols: impl Into<Arc<[Symbol]>>, nta: Nta) -> RankedAutomaton {
        RankedAutomaton { name: "A".to_owned(), symbols: symbols.into(), nta: nta.shared() }
    }

    /// The symbols.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub(crate) fn symbol(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[symbol.index()]
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.nta.states.len()
    }

    /// The states' names, which are distinct.
    pub fn state_names(&self) -> Vec<String> {
        self.nta.distinct_names()
    }

    /// Whether `state` is a final state.
    pub fn is_final(&self, state: u32) -> bool {
        self.nta.states.get(state).is_some_and(|state| state.accepting)
    }

    /// The number of rules.
    pub fn rule_count(&self) -> usize {
        self.nta.rule_count()
    }

    /// The rules, each once.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        self.nta.rules()
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.nta.is_deterministic()
    }

    /// Whether `forest` is one tree that the automaton accepts. It is not determinised for this.
    pub fn accepts(&self, forest: &Forest, budget: &Budget) -> Result<bool> {
        budget.step("running the automaton", |meter| {
            let symbols = self.symbols.iter().map(|symbol| (symbol.name(), symbol.arity));
            let symbols: FxHashMap<_, u32> = symbols.zip(0..).collect();
            let (mut run, mut sets) = (Run::new(&self.nta, meter)?, Vec::new());
            for event in forest.events() {
                let Event::Close(node) = event else { continue };
                let (label, arity) =
                    (forest.label(node).unwrap_or_default(), forest.children(node).count());
                let Some(&symbol) = symbols.get(&(label, arity)) else { return Ok(false) };
                let set = run.node(symbol, &sets[sets.len() - arity..], meter)?;
                sets.splice(sets.len() - arity.., [set]);
            }
            Ok(matches!(sets[..], [root] if run.accepts(root)))
        })
    }
}
