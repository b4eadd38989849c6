//! Going through an element's attributes in the order of their names.
//!
//! Attributes have no order, so any fixed order will do, and then each set of them is met once. A
//! pattern is an interleaving of independent factors. A factor joins the state at its first name and
//! is spent after its last, so that fifty optional attributes make one state, not 2^50.

use rustc_hash::FxHashMap;

use super::derive::{Memo, Sort};
use super::grammar::{Attribute, Grammar};
use super::name::Name;
use super::pattern::{AttributeId, Node, Pattern, Patterns};

impl Patterns {
    /// The declaration of a leaf that is an attribute.
    pub fn attribute_id(&self, leaf: Pattern) -> AttributeId {
        if let &Node::Attribute(id) = self.node(leaf) { id } else { AttributeId::NONE }
    }
}

impl Grammar {
    pub fn attribute_of(&self, leaf: Pattern) -> &Attribute {
        &self.attributes[self.patterns.attribute_id(leaf)]
    }

    /// The leaves of `pattern` that allow an attribute with this name.
    pub fn attributes_named(&self, pattern: Pattern, name: &Name) -> Vec<Pattern> {
        let mut leaves = self.patterns.leaves(pattern, Sort::Attribute);
        leaves.retain(|&leaf| self.attribute_of(leaf).names.contains(name));
        leaves
    }

    /// `pattern` with each attribute replaced. `replace` is given the leaf and its declaration.
    pub fn substitute_attributes(
        &mut self,
        pattern: Pattern,
        memo: &mut Memo,
        mut replace: impl FnMut(&mut Patterns, Pattern, &Attribute) -> Pattern,
    ) -> Pattern {
        let Grammar { patterns, attributes, .. } = self;
        patterns.substitute(pattern, Sort::Attribute, memo, &mut |patterns, leaf| {
            replace(patterns, leaf, &attributes[patterns.attribute_id(leaf)])
        })
    }
}

/// A way through one pattern, for attributes with certain names. A *state* is a pattern; the first
/// is [`Walk::start`], and the attributes so far are all that it needs if the last is nullable.
pub(crate) struct Walk {
    pub start: Pattern,
    /// By the number of a name, the factors that have no earlier name.
    arriving: Vec<Pattern>,
    /// By leaf, the number of its last name.
    last: FxHashMap<Pattern, usize>,
}

impl Walk {
    /// `attributes` is that of a form.
    pub fn new(grammar: &mut Grammar, attributes: Pattern, names: &[Name]) -> Walk {
        let numbers: FxHashMap<&Name, usize> = names.iter().zip(0..).collect();
        let (mut first, mut last) = (FxHashMap::default(), FxHashMap::default());
        let possible =
            grammar.substitute_attributes(attributes, &mut Memo::default(), |_, leaf, own| {
                let allowed = |name: &Name| own.names.contains(name);
                let bounds = match own.names.single() {
                    Some(name) => numbers.get(name).map(|&number| (number, number)),
                    None => names.iter().position(allowed).zip(names.iter().rposition(allowed)),
                };
                let Some((from, to)) = bounds else { return Pattern::NOT_ALLOWED };
                first.insert(leaf, from);
                last.insert(leaf, to);
                leaf
            });
        let patterns = &mut grammar.patterns;
        let factors = match patterns.node(possible) {
            Node::Interleave(factors) => factors.to_vec(),
            _ => vec![possible],
        };
        let mut walk =
            Walk { start: Pattern::EMPTY, arriving: vec![Pattern::EMPTY; names.len()], last };
        for factor in factors {
            let leaves = patterns.leaves(factor, Sort::Attribute);
            let slot = match leaves.iter().map(|leaf| first[leaf]).min() {
                Some(number) => &mut walk.arriving[number],
                None => &mut walk.start,
            };
            *slot = patterns.interleave([*slot, factor]);
        }
        walk
    }

    /// The state in which the attribute with name number `name` may be taken.
    pub fn enter(&self, patterns: &mut Patterns, state: Pattern, name: usize) -> Pattern {
        patterns.interleave([state, self.arriving[name]])
    }

    /// The state once that attribute has been taken or left out.
    pub fn leave(&self, patterns: &mut Patterns, state: Pattern, name: usize) -> Pattern {
        patterns.substitute(state, Sort::Attribute, &mut Memo::default(), &mut |_, leaf| {
            if self.last[&leaf] <= name { Pattern::NOT_ALLOWED } else { leaf }
        })
    }
}
