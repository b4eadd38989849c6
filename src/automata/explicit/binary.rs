//! The form of an automaton in which no rule has more than two children.
//!
//! Algorithms on sets of states try every choice of a set for each child, which is exponential in
//! the arity. So the children of a longer rule, but for the last, are first glued together from the
//! left, through one new state for each distinct prefix.

use rustc_hash::FxHashMap;

use super::{NONE, Nta};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

/// The symbol that adds a child to a prefix.
pub(super) const GLUE: u32 = u32::MAX;

/// A rule. A child that it lacks is [`NONE`], and if it has one child, that is the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Short {
    pub symbol: u32,
    pub children: [u32; 2],
    pub target: u32,
}

impl Short {
    /// Whether the two have the same left side.
    pub fn same_side(&self, other: &Short) -> bool {
        (self.symbol, self.children) == (other.symbol, other.children)
    }
}

pub(super) struct Binary {
    /// By state. The automaton's own states come first, and then the prefixes.
    pub accepting: Vec<bool>,
    /// Sorted.
    pub rules: Vec<Short>,
}

impl Binary {
    /// The useful rules of `nta`, with each symbol renamed.
    pub fn new(nta: &Nta, rename: impl Fn(u32) -> u32, meter: &mut Meter) -> Result<Binary, Limit> {
        Binary::among(nta, &nta.useful(), rename, meter)
    }

    /// The rules among the states to `keep`.
    pub fn among(
        nta: &Nta,
        keep: &[bool],
        rename: impl Fn(u32) -> u32,
        meter: &mut Meter,
    ) -> Result<Binary, Limit> {
        let mut accepting: Vec<bool> = nta.states.iter().map(|state| state.accepting).collect();
        let (mut rules, mut prefixes) = (Vec::new(), FxHashMap::default());
        for rule in nta.rules() {
            meter.spend(Work::ENTRY * (1 + rule.children.len()))?;
            if !rule.children.iter().chain([&rule.target]).all(|&state| keep[state as usize]) {
                continue;
            }
            let mut glue = |prefix: u32, &child: &u32| {
                *prefixes.entry([prefix, child]).or_insert_with(|| {
                    let target = accepting.len() as u32;
                    accepting.push(false);
                    rules.push(Short { symbol: GLUE, children: [prefix, child], target });
                    target
                })
            };
            let children = match *rule.children {
                [] => [NONE, NONE],
                [only] => [only, NONE],
                [first, ref middle @ .., last] => [middle.iter().fold(first, &mut glue), last],
            };
            rules.push(Short { symbol: rename(rule.symbol), children, target: rule.target });
        }
        rules.sort_unstable_by_key(|&Short { symbol, children: [left, right], target }| {
            [symbol, left, right, target].iter().fold(0, |key, &part| key << 32 | u128::from(part))
        });
        rules.dedup();
        Ok(Binary { accepting, rules })
    }

    /// By state, the rules that have it as the child on this side, in order.
    pub fn by_child(&self, side: usize) -> Buckets<Short> {
        Buckets::new(self.accepting.len(), || {
            let rules = self.rules.iter().map(move |&rule| (rule.children[side], rule));
            rules.filter(|&(child, _)| child != NONE)
        })
    }

    /// The rules with no child.
    pub fn leaves(&self) -> Vec<Short> {
        self.rules.iter().copied().filter(|rule| rule.children[0] == NONE).collect()
    }
}
