//! What the Timbuk and VTF readers share: declarations, and the checks on a rule.
//!
//! Tools often write empty lists of symbols and states. Then the rules say what there is. If a list
//! is not empty, it must be complete. A symbol with a declared arity has no other.

use smallvec::SmallVec;

use crate::automata::explicit::{Nta, State};
use crate::automata::ranked::{RankedAutomaton, Symbol};
use crate::formats::rules::names::Names;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::text::scanner::{Scanner, Shown, Token};

pub(super) struct Reader {
    pub name: String,
    pub states: Names,
    pub finals: Vec<u32>,
    pub nta: Nta,
    labels: Names,
    /// By label, its symbols.
    ranks: IdVec<u32, SmallVec<[u32; 2]>>,
    symbols: IdVec<u32, Symbol>,
    /// How many symbols were declared with their arities. They come first.
    declared: usize,
}

impl Reader {
    /// Takes the names of the statements that declare symbols and states.
    pub fn new(symbols: &'static str, states: &'static str) -> Reader {
        Reader {
            name: "A".to_owned(),
            states: Names::new("state", states),
            finals: Vec::new(),
            nta: Nta::default(),
            labels: Names::new("symbol", symbols),
            ranks: IdVec::default(),
            symbols: IdVec::default(),
            declared: 0,
        }
    }

    /// Reads `f:2`, or `f` to leave the arity to the rules, and says whether it had an arity.
    pub fn declare_symbol(&mut self, scanner: &mut Scanner<'_>) -> Result<bool> {
        let (name, arity) = scanner.suffixed("a symbol")?;
        let label = self.labels.declare(&name.name());
        let Some(token) = arity else { return Ok(false) };
        // No file could use a longer symbol, and completion makes a list of that length.
        let arity = token.text.parse().ok().filter(|&arity: &usize| arity < 1 << 24);
        let arity = arity.ok_or_else(|| {
            let error = scanner.error(token, "expected the symbol's number of children");
            error.with_help("declare a symbol as in `f:2`")
        })?;
        if self.find(label, arity).is_none() {
            self.add_symbol(label, arity);
            self.declared = self.symbols.len();
        }
        Ok(true)
    }

    /// Reads `q` or `q:0`.
    pub fn state_name<'a>(scanner: &mut Scanner<'a>) -> Result<Token<'a>> {
        let whole = scanner.next;
        Ok(match scanner.suffixed("a state")? {
            (name, Some(rank)) if rank.text == "0" => name,
            (_, Some(rank)) if rank.text.is_empty() => {
                return Err(scanner.error(rank, "expected `0` after a state's colon"));
            }
            _ => whole,
        })
    }

    fn find(&self, label: u32, arity: usize) -> Option<u32> {
        let ranks = self.ranks.get(label)?;
        ranks.iter().copied().find(|&symbol| self.symbols[symbol].arity == arity)
    }

    fn add_symbol(&mut self, label: u32, arity: usize) -> u32 {
        let symbol = self.symbols.push(Symbol::new(self.labels.get(label), arity));
        self.ranks.grown_to(label, SmallVec::new()).push(symbol);
        symbol
    }

    /// The symbol that `token` names in a rule with `arity` children.
    #[inline]
    pub fn symbol(&mut self, scanner: &Scanner<'_>, token: Token<'_>, arity: usize) -> Result<u32> {
        let label = self.labels.resolve(scanner, token)?;
        match (self.find(label, arity), self.ranks.get(label).and_then(|all| all.first())) {
            (Some(symbol), _) => Ok(symbol),
            (None, Some(&other)) if other.index() < self.declared => {
                Err(self.wrong_arity(scanner, token, other, arity))
            }
            (None, _) => Ok(self.add_symbol(label, arity)),
        }
    }

    #[cold]
    fn wrong_arity(
        &self,
        scanner: &Scanner<'_>,
        token: Token<'_>,
        known: u32,
        found: usize,
    ) -> Error {
        let Symbol { name, arity } = &self.symbols[known];
        let children = if *arity == 1 { "child" } else { "children" };
        let message = format!("{} takes {arity} {children}, but has {found} here", Shown(name));
        let help =
            format!("if it takes both numbers, declare `{name}:{arity}` and `{name}:{found}`");
        scanner.error(token, message).with_help(help)
    }

    pub fn finish(mut self) -> RankedAutomaton {
        self.nta.states = self.states.iter().map(|name| State::new(name, false)).collect();
        self.finals.iter().for_each(|&state| self.nta.states[state].accepting = true);
        RankedAutomaton {
            name: self.name,
            ..RankedAutomaton::of(self.symbols.into_vec(), self.nta)
        }
    }
}
