//! A list of rules of any arities, stored end to end.

use super::classes::{first_equal, hash_of};
use crate::kernel::buckets::Buckets;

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
    pub fn push(&mut self, symbol: u32, children: impl IntoIterator<Item = u32>, target: u32) {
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
    fn words(&self, index: u32) -> &[u32] {
        &self.words[self.bounds[index as usize]..self.bounds[index as usize + 1]]
    }

    /// The symbol and the children.
    #[inline]
    pub fn left_side(&self, index: u32) -> &[u32] {
        &self.words(index)[1..]
    }

    #[inline]
    pub fn get(&self, index: u32) -> Rule<'_> {
        let words = self.words(index);
        Rule { symbol: words[1], children: &words[2..], target: words[0] }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    /// For each of `states`, each rule and position where it is a child.
    pub fn uses(&self, states: usize) -> Buckets<(u32, u32)> {
        Buckets::new(states, || {
            self.iter().zip(0..).flat_map(|(rule, index)| {
                rule.children.iter().zip(0..).map(move |(&child, at)| (child, (index, at)))
            })
        })
    }

    /// For each rule, the first with the same words after the first `skip`.
    fn first_equal(&self, skip: usize) -> Vec<u32> {
        let words = |index| &self.words(index)[skip..];
        first_equal(
            self.len(),
            |at| hash_of(words(at).iter().copied()),
            |a, b| words(a) == words(b),
        )
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.first_equal(1).into_iter().eq(0..self.len() as u32)
    }

    /// The rules to `keep`, in order.
    pub fn filtered(&self, keep: impl Fn(u32) -> bool) -> Rules {
        let mut kept = Rules { distinct: self.distinct, ..Rules::default() };
        for index in (0..self.len() as u32).filter(|&index| keep(index)) {
            kept.words.extend_from_slice(self.words(index));
            kept.bounds.push(kept.words.len());
        }
        kept
    }

    /// Keeps only the first of equal rules.
    pub fn dedup(&mut self) {
        if !std::mem::replace(&mut self.distinct, true) {
            let first = self.first_equal(0);
            if !first.iter().copied().eq(0..self.len() as u32) {
                *self = self.filtered(|index| first[index as usize] == index);
            }
        }
    }
}
