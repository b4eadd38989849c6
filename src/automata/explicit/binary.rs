//! The form of an automaton in which no rule has more than two children.
//!
//! Algorithms on sets of states try every choice of a set for each child, which is exponential in
//! the arity. So the children of a longer rule, but for the last, are first glued together from the
//! left, through one new state for each distinct prefix.

use rustc_hash::FxHashMap;

use super::{NONE, Nta, StateId, SymbolId};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::work::Work;

/// The symbol that adds a child to a prefix.
pub(super) const GLUE: SymbolId = SymbolId::MAX;

/// A rule. A child that it lacks is [`NONE`], and if it has one child, that is the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BinaryRule {
    pub symbol: SymbolId,
    pub children: [StateId; 2],
    pub target: StateId,
}

impl BinaryRule {
    pub fn has_left_side_of(&self, other: &BinaryRule) -> bool {
        (self.symbol, self.children) == (other.symbol, other.children)
    }
}

pub(super) struct Binary {
    /// By state. The automaton's own states come first, and then the prefixes.
    pub accepting: IdVec<StateId, bool>,
    /// Sorted.
    pub rules: Vec<BinaryRule>,
}

impl Binary {
    /// The useful rules of `nta`, with each symbol renamed.
    pub fn new(
        nta: &Nta,
        rename: impl Fn(SymbolId) -> SymbolId,
        meter: &mut Meter,
    ) -> Result<Binary, Limit> {
        Binary::among(nta, &nta.useful(), rename, meter)
    }

    /// The rules among the states to `keep`.
    pub fn among(
        nta: &Nta,
        keep: &IdVec<StateId, bool>,
        rename: impl Fn(SymbolId) -> SymbolId,
        meter: &mut Meter,
    ) -> Result<Binary, Limit> {
        let mut accepting: IdVec<StateId, bool> =
            nta.states.iter().map(|state| state.accepting).collect();
        let (mut rules, mut prefixes) = (Vec::new(), FxHashMap::default());
        for rule in nta.rules() {
            meter.spend(Work::ENTRY * (1 + rule.children.len()))?;
            if !rule.children.iter().chain([&rule.target]).all(|&state| keep[state]) {
                continue;
            }
            let mut glue = |prefix: StateId, &child: &StateId| {
                *prefixes.entry([prefix, child]).or_insert_with(|| {
                    let target = accepting.push(false);
                    rules.push(BinaryRule { symbol: GLUE, children: [prefix, child], target });
                    target
                })
            };
            let children = match *rule.children {
                [] => [NONE, NONE],
                [only] => [only, NONE],
                [first, ref middle @ .., last] => [middle.iter().fold(first, &mut glue), last],
            };
            rules.push(BinaryRule { symbol: rename(rule.symbol), children, target: rule.target });
        }
        rules.sort_unstable_by_key(|&BinaryRule { symbol, children: [left, right], target }| {
            [symbol, left, right, target].iter().fold(0, |key, &part| key << 32 | u128::from(part))
        });
        rules.dedup();
        Ok(Binary { accepting, rules })
    }

    /// By state, the rules that have it as the child on this side, in order.
    pub fn by_child(&self, side: usize) -> Buckets<BinaryRule> {
        Buckets::new(self.accepting.len(), || {
            let rules = self.rules.iter().map(move |&rule| (rule.children[side], rule));
            rules.filter(|&(child, _)| child != NONE)
        })
    }

    /// The rules with no child.
    pub fn leaves(&self) -> Vec<BinaryRule> {
        self.rules.iter().copied().filter(|rule| rule.children[0] == NONE).collect()
    }
}
