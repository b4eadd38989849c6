//! What is left of the new grammar's patterns after some children, and two ways to keep that small.
//!
//! An `all` group has a derivative for each subset of its members. But if the new patterns do not
//! care about order, one order of the old children will do. And what the old pattern can no longer
//! give may be struck from the new ones. With both, two groups of fifty make fifty states.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pair::Pair;
use crate::automata::schema::derive::{Memo, Sort};
use crate::automata::schema::name::Name;
use crate::automata::schema::pattern::{ElementId, Node, Pattern, Patterns};
use crate::kernel::ids::id_type;
use crate::kernel::numbering::IdNumbering;
use crate::kernel::stack;

id_type! {
    /// Some new elements, each with what is left of its children's pattern.
    pub(super) struct Rests;
    /// The new elements that accept some tree, as leaves. Text is the set of `TEXT` alone.
    pub(super) struct Accepting;
}

#[derive(Default)]
pub(super) struct RestTable {
    rests: IdNumbering<Rests, Vec<(ElementId, Pattern)>>,
    sets: IdNumbering<Accepting, Vec<Pattern>>,
    after: FxHashMap<(Pattern, Accepting), Pattern>,
}

impl RestTable {
    pub fn rests(&mut self, mut rests: Vec<(ElementId, Pattern)>) -> Rests {
        rests.retain(|&(_, rest)| rest != Pattern::NOT_ALLOWED);
        self.rests.number(rests)
    }

    pub fn set(&mut self, mut leaves: Vec<Pattern>) -> Accepting {
        leaves.sort_unstable();
        leaves.dedup();
        self.sets.number(leaves)
    }

    pub fn members(&self, set: Accepting) -> &[Pattern] {
        &self.sets.values[set.index()]
    }

    pub fn is_subset(&self, few: Accepting, many: Accepting) -> bool {
        self.members(few).iter().all(|leaf| self.members(many).binary_search(leaf).is_ok())
    }

    /// The elements that need no more children.
    pub fn finished(&mut self, patterns: &mut Patterns, rests: Rests) -> Accepting {
        let mut finished = self.rests.values[rests.index()].clone();
        finished.retain(|&(_, rest)| patterns.is_nullable(rest));
        self.set(finished.into_iter().map(|(element, _)| patterns.element(element)).collect())
    }

    /// What is left after one more child, when `own` is left of the old pattern.
    pub fn after(
        &mut self,
        pair: &mut Pair,
        rests: Rests,
        child: Accepting,
        own: Pattern,
    ) -> Rests {
        let mut next = self.rests.values[rests.index()].clone();
        let leaves = &self.sets.values[child.index()];
        let sort = if *leaves == [Pattern::TEXT] { Sort::Text } else { Sort::Element };
        for (_, rest) in &mut next {
            let derive = || pair.new.patterns.after(*rest, sort, leaves);
            *rest = *self.after.entry((*rest, child)).or_insert_with(derive);
            *rest = pair.without_the_impossible(*rest, own);
        }
        if next == self.rests.values[rests.index()] { rests } else { self.rests(next) }
    }

    /// `own`, or just some of its orders if the others must fare alike with `rests`.
    pub fn in_enough_orders(&self, pair: &mut Pair, own: Pattern, rests: Rests) -> Pattern {
        let rests = self.rests.values[rests.index()].iter().map(|&(_, rest)| rest);
        pair.in_enough_orders(own, rests)
    }
}

impl Pair<'_> {
    pub fn in_enough_orders(
        &mut self,
        own: Pattern,
        others: impl IntoIterator<Item = Pattern>,
    ) -> Pattern {
        if self.old.patterns.traits(own).unordered
            && others.into_iter().all(|other| ignores_order(&self.new.patterns, other))
        {
            in_one_order(&mut self.old.patterns, own, &mut Memo::default())
        } else {
            own
        }
    }

    /// A new pattern with an interleaving, without the elements that the old `own` cannot give.
    pub fn without_the_impossible(&mut self, other: Pattern, own: Pattern) -> Pattern {
        if !self.new.patterns.traits(other).unordered {
            return other;
        }
        let to_come = self.old.patterns.elements(own).into_iter();
        let to_come: Option<FxHashSet<&Name>> =
            to_come.map(|id| self.old.elements[id].names.single()).collect();
        let Some(to_come) = to_come else { return other };
        let elements = &self.new.elements;
        self.new.patterns.substitute(
            other,
            Sort::Element,
            &mut Memo::default(),
            &mut |patterns, leaf| {
                let name = elements[patterns.element_id(leaf)].names.single();
                if name.is_none_or(|name| to_come.contains(name)) {
                    leaf
                } else {
                    Pattern::NOT_ALLOWED
                }
            },
        )
    }
}

/// Whether the shape of a pattern shows that it matches every reordering of what it matches.
fn ignores_order(patterns: &Patterns, pattern: Pattern) -> bool {
    let (mut pending, mut seen) = (vec![pattern], FxHashSet::default());
    while let Some(next) = pending.pop() {
        match patterns.node(next) {
            Node::Group(_) => return false,
            &Node::Repeat { item, .. } => {
                if patterns
                    .options(item)
                    .iter()
                    .any(|&option| !patterns.node(option).parts().is_empty())
                {
                    return false;
                }
            }
            node => pending.extend(node.parts().iter().filter(|&&part| seen.insert(part))),
        }
    }
    true
}

/// `pattern` with sequences in place of interleavings.
fn in_one_order(patterns: &mut Patterns, pattern: Pattern, memo: &mut Memo) -> Pattern {
    if !patterns.traits(pattern).unordered {
        return pattern;
    } else if let Some(&known) = memo.get(&pattern) {
        return known;
    }
    let node = patterns.node(pattern).clone();
    let parts = node.parts().iter().map(|&part| in_one_order(patterns, part, memo));
    let parts: Vec<Pattern> = stack::guarded(|| parts.collect());
    let ordered = match node {
        Node::Interleave(_) => patterns.sequence(parts),
        _ => patterns.rebuild(&node, &parts),
    };
    *memo.entry(pattern).or_insert(ordered)
}
