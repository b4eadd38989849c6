//! Derivatives: what is left of a pattern after one element, attribute or text.
//!
//! They are worked out on demand, so a large count or interleaving costs only as much as a question
//! visits. [`Patterns::after`] is Brzozowski's derivative, as in James Clark's algorithm for RELAX
//! NG. [`Steps`] lists Antimirov's partial derivatives, which are a nondeterministic automaton.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pattern::{Node, Pattern, Patterns, Traits};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::stack;
use crate::kernel::work::Work;

/// What a pass over patterns has made of each.
pub(crate) type Memo = FxHashMap<Pattern, Pattern>;

/// What a derivative is taken by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Attribute,
    Element,
    Text,
}

impl Sort {
    fn occurs(self, traits: Traits) -> bool {
        match self {
            Sort::Attribute => traits.attributes,
            Sort::Element => traits.elements,
            Sort::Text => traits.text || traits.data,
        }
    }
}

impl Patterns {
    /// The options of a choice, or else the pattern alone.
    pub fn options(&self, pattern: Pattern) -> Vec<Pattern> {
        match self.node(pattern) {
            Node::NotAllowed => Vec::new(),
            Node::Choice(options) => options.to_vec(),
            _ => vec![pattern],
        }
    }

    /// `pattern` with each leaf of one sort replaced.
    pub fn substitute(
        &mut self,
        pattern: Pattern,
        sort: Sort,
        memo: &mut Memo,
        leaf: &mut impl FnMut(&mut Patterns, Pattern) -> Pattern,
    ) -> Pattern {
        if !sort.occurs(self.traits(pattern)) {
            return pattern;
        } else if self.node(pattern).parts().is_empty() {
            return leaf(self, pattern);
        } else if let Some(&known) = memo.get(&pattern) {
            return known;
        }
        let node = self.node(pattern).clone();
        let parts = node.parts().iter().map(|&part| self.substitute(part, sort, memo, leaf));
        let parts: Vec<Pattern> = stack::guarded(|| parts.collect());
        let result = if parts == node.parts() { pattern } else { self.rebuild(&node, &parts) };
        memo.insert(pattern, result);
        result
    }

    /// The leaves of one sort that can come first, in order and each once. Any attribute can.
    pub fn firsts(&self, pattern: Pattern, sort: Sort) -> Vec<Pattern> {
        self.leaves_of(pattern, sort, sort != Sort::Attribute)
    }

    /// All the leaves of one sort, in order and each once.
    pub fn leaves(&self, pattern: Pattern, sort: Sort) -> Vec<Pattern> {
        self.leaves_of(pattern, sort, false)
    }

    fn leaves_of(&self, pattern: Pattern, sort: Sort, only_first: bool) -> Vec<Pattern> {
        let (mut leaves, mut pending, mut seen) = (Vec::new(), vec![pattern], Memo::default());
        while let Some(next) = pending.pop() {
            match self.node(next) {
                _ if !sort.occurs(self.traits(next)) => {}
                node if node.parts().is_empty() => leaves.push(next),
                _ if !self.is_flat(next) && seen.insert(next, next).is_some() => {}
                &Node::Group([first, _]) if only_first && !self.is_nullable(first) => {
                    pending.push(first);
                }
                node => pending.extend(node.parts()),
            }
        }
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }

    /// Whether it is too small to be worth remembering, as an optional attribute is.
    fn is_flat(&self, pattern: Pattern) -> bool {
        let parts = self.node(pattern).parts();
        parts.len() <= 2 && parts.iter().all(|&part| self.node(part).parts().is_empty())
    }

    /// What is left of `pattern` after something that matches just these sorted `leaves`.
    pub fn after(&mut self, pattern: Pattern, sort: Sort, leaves: &[Pattern]) -> Pattern {
        self.derive(pattern, sort, leaves, &mut Memo::default())
    }

    fn derive(&mut self, pattern: Pattern, sort: Sort, by: &[Pattern], memo: &mut Memo) -> Pattern {
        if !sort.occurs(self.traits(pattern)) {
            return Pattern::NOT_ALLOWED;
        } else if self.node(pattern).parts().is_empty() {
            return match by.binary_search(&pattern) {
                Ok(_) if pattern == Pattern::TEXT => Pattern::TEXT,
                Ok(_) => Pattern::EMPTY,
                Err(_) => Pattern::NOT_ALLOWED,
            };
        } else if let Some(&known) = memo.get(&pattern) {
            return known;
        }
        let (node, mut options) = (self.node(pattern).clone(), Vec::new());
        for (index, &part) in node.parts().iter().enumerate() {
            let rest = stack::guarded(|| self.derive(part, sort, by, memo));
            if rest != Pattern::NOT_ALLOWED {
                options.push(self.with_rest(&node, index, rest, sort));
            }
            if matches!(node, Node::Group(_)) && sort != Sort::Attribute && !self.is_nullable(part)
            {
                break;
            }
        }
        let result = self.choice(options);
        if !self.is_flat(pattern) {
            memo.insert(pattern, result);
        }
        result
    }

    /// What is left of `node` once `rest` is left of the part with this index.
    fn with_rest(&mut self, node: &Node, index: usize, rest: Pattern, sort: Sort) -> Pattern {
        match *node {
            Node::Group([_, second]) if index == 0 => self.group(rest, second),
            Node::Group([first, _]) if sort == Sort::Attribute => self.group(first, rest),
            Node::Interleave(ref parts) => {
                let others = parts[..index].iter().chain(&parts[index + 1..]);
                self.interleave(others.copied().chain([rest]))
            }
            Node::Repeat { item, min, max } => {
                let again = self.repeat(item, min.saturating_sub(1), max.map(|max| max - 1));
                self.group(rest, again)
            }
            _ => rest,
        }
    }
}

/// A leaf that can come first, and one thing that can be left after it.
pub(crate) type Step = (Pattern, Pattern);

/// The steps of patterns that have no attributes.
#[derive(Default)]
pub(crate) struct Steps {
    known: FxHashMap<Pattern, Arc<[Step]>>,
}

impl Steps {
    /// The steps of `pattern`, sorted.
    pub fn of(
        &mut self,
        patterns: &mut Patterns,
        pattern: Pattern,
        meter: &mut Meter,
    ) -> Result<Arc<[Step]>, Limit> {
        if let Some(known) = self.known.get(&pattern) {
            return Ok(known.clone());
        }
        let (node, mut steps) = (patterns.node(pattern).clone(), Vec::new());
        steps.extend(leaf_step(&node, pattern));
        for (index, &part) in node.parts().iter().enumerate() {
            let (leaf, inner);
            let own = if patterns.node(part).parts().is_empty() {
                leaf = leaf_step(patterns.node(part), part);
                leaf.as_slice()
            } else {
                inner = stack::guarded(|| self.of(patterns, part, meter))?;
                &inner[..]
            };
            // Most steps of a part leave the same, so the last result is kept.
            let mut last = (Pattern::NONE, Pattern::NONE);
            for &(leaf, rest) in own {
                if rest != last.0 {
                    last = (rest, patterns.with_rest(&node, index, rest, Sort::Element));
                }
                steps.push((leaf, last.1));
            }
            meter.spend(Work::ENTRY * (1 + own.len()))?;
            if matches!(node, Node::Group(_)) && !patterns.is_nullable(part) {
                break;
            }
        }
        steps.sort_unstable();
        steps.dedup();
        Ok(self.known.entry(pattern).or_insert(steps.into()).clone())
    }

    /// The steps of a pattern that [`Steps::of`] has been asked about.
    pub fn known(&self, pattern: Pattern) -> &[Step] {
        self.known.get(&pattern).map_or(&[], |steps| steps)
    }
}

/// The one step of an element or of text.
fn leaf_step(node: &Node, pattern: Pattern) -> Option<Step> {
    match node {
        Node::Text => Some((pattern, Pattern::TEXT)),
        Node::Element(_) => Some((pattern, Pattern::EMPTY)),
        _ => None,
    }
}

/// Those of the sorted `steps` that take `leaf`.
pub(crate) fn steps_by(steps: &[Step], leaf: Pattern) -> &[Step] {
    let rest = &steps[steps.partition_point(|step| step.0 < leaf)..];
    &rest[..rest.iter().take_while(|step| step.0 == leaf).count()]
}
