//! A list of rules of any arities, stored end to end.

use super::duplicates::{first_equal, hash_of};
use crate::kernel::buckets::Buckets;
use crate::kernel::ids::{IdVec, id_type};

/// The number of a state. It is a bare integer, because a [`Rule`] shows its states to users.
pub(crate) type StateId = u32;
/// The number of a symbol, likewise.
pub(crate) type SymbolId = u32;

id_type! {
/// The place of a rule in its list.
pub(crate) struct RuleId;
}

/// A rule `symbol(children) -> target`. Symbols and states are given by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Rule<'a> {
    /// The symbol at the node.
    pub symbol: u32,
    /// The states of its children.
    pub children: &'a [u32],
    /// The state of the node.
    pub target: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Rules {
    /// For each rule the target, the symbol and then the children.
    words: Vec<u32>,
    /// Rule `i` is `words[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// Whether it is known that no rule is repeated.
    distinct: bool,
}

impl Default for Rules {
    fn default() -> Rules {
        Rules { words: Vec::new(), bounds: vec![0], distinct: true }
    }
}

impl Rules {
    #[inline]
    pub fn push(
        &mut self,
        symbol: SymbolId,
        children: impl IntoIterator<Item = StateId>,
        target: StateId,
    ) {
        self.words.extend([target, symbol]);
        self.words.extend(children);
        self.bounds.push(self.words.len());
        self.distinct = false;
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of symbols and states in all the rules.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    #[inline]
    fn words(&self, id: RuleId) -> &[u32] {
        &self.words[self.bounds[id.index()]..self.bounds[id.index() + 1]]
    }

    /// The symbol and the children.
    #[inline]
    pub fn left_side(&self, id: RuleId) -> &[u32] {
        &self.words(id)[1..]
    }

    #[inline]
    pub fn get(&self, id: RuleId) -> Rule<'_> {
        let words = self.words(id);
        Rule { symbol: words[1], children: &words[2..], target: words[0] }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = RuleId> + Clone + use<> {
        RuleId::range(self.len())
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        self.ids().map(|id| self.get(id))
    }

    /// For each of `states`, each rule and position where it is a child.
    pub fn uses(&self, states: usize) -> Buckets<(RuleId, u32), StateId> {
        Buckets::new(states, || {
            self.iter().zip(self.ids()).flat_map(|(rule, id)| {
                rule.children.iter().zip(0..).map(move |(&child, at)| (child, (id, at)))
            })
        })
    }

    /// For each rule, the first with the same words after the first `skip`.
    fn first_equal(&self, skip: usize) -> IdVec<RuleId, RuleId> {
        let words = |id| &self.words(id)[skip..];
        first_equal(
            self.len(),
            |at| hash_of(words(at).iter().copied()),
            |a, b| words(a) == words(b),
        )
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.first_equal(1).into_iter().eq(self.ids())
    }

    /// The rules to `keep`, in order.
    pub fn filtered(&self, keep: impl Fn(RuleId) -> bool) -> Rules {
        let mut kept = Rules { distinct: self.distinct, ..Rules::default() };
        for id in self.ids().filter(|&id| keep(id)) {
            kept.words.extend_from_slice(self.words(id));
            kept.bounds.push(kept.words.len());
        }
        kept
    }

    /// Keeps only the first of equal rules.
    pub fn dedup(&mut self) {
        if !std::mem::replace(&mut self.distinct, true) {
            let first = self.first_equal(0);
            if !first.iter().copied().eq(self.ids()) {
                *self = self.filtered(|id| first[id] == id);
            }
        }
    }
}
