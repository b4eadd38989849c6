//! What makes a forest a document, where no schema says so.
//!
//! Each rule is a small sentence of its own, and is true outright unless the expressions can see
//! the nodes that it is about.

use super::bounds::renamed;
use super::state::Lowering;
use crate::logic::{Atom, Formula};
use crate::syntax::xpath::links::Links;
use crate::syntax::xpath::node::Kinds;
use crate::syntax::xpath::vocabulary::Vocabulary;

impl Lowering<'_> {
    /// The rules. `_` is an element, but unless `strict` it may stand among attributes where that
    /// changes nothing: to a formula, an attribute that it does not name looks like that.
    pub fn document_rules(&mut self, vocabulary: &Vocabulary, strict: bool) -> Vec<Formula> {
        self.store.set_span(None);
        let (x, y) = (self.from, self.via);
        let mut rules = self.root_rules();

        let has_values = !self.plan.literals.is_empty();
        let leaves = if has_values { Kinds::REMARKS } else { Kinds::REMARKS | Kinds::VALUED };
        let leaf = self.of_kinds(y, leaves);
        rules.push(self.no_pair(Atom::Child, [Formula::constant(true), leaf]));
        if has_values {
            let plain = [Atom::Leaf, Atom::First].map(|atom| self.store.atom(atom, &[x]));
            let pair = [!self.store.and(plain), self.of_kinds(y, Kinds::VALUED)];
            rules.push(self.no_pair(Atom::Child, pair));
        }

        let (classes, strict) = (self.classes, strict || self.plan.counts_attributes);
        let child = self.in_class(x, |class| {
            class.sample.kind != Kinds::ATTRIBUTE && (strict || class.label != classes[0].label)
        });
        let pair = [child, self.of_kinds(y, Kinds::ATTRIBUTE)];
        rules.push(self.no_pair(Atom::Later, pair));

        let pair = [x, y].map(|node| self.of_kinds(node, Kinds::TEXT));
        rules.push(self.no_pair(Atom::Next, pair));

        for own in classes.iter().filter(|class| class.sample.kind == Kinds::ATTRIBUTE) {
            if vocabulary.variant(self.plan, &own.sample, 2).is_none() {
                let pair = [x, y].map(|node| self.in_class(node, |class| class.label == own.label));
                rules.push(self.no_pair(Atom::Later, pair));
            }
        }
        rules.retain(|rule| rule.as_constant() != Some(true));
        rules
    }

    /// Rules under which the IDs that are seen can be unique, and references can resolve. If
    /// `spare`, some ID has a value that the expressions do not mention.
    pub(in crate::syntax::xpath) fn link_rules(
        &mut self,
        links: &Links,
        spare: bool,
    ) -> Vec<Formula> {
        let (to, plan) = (self.to, self.plan);
        let [id, reference] = [&links.ids, &links.references].map(|names| {
            self.in_class(to, |class| {
                class.sample.kind == Kinds::ATTRIBUTE && names.contains(&class.sample.local)
            })
        });
        let (mut rules, mut is_spare) = (Vec::new(), vec![id.clone()]);
        for literal in &plan.literals {
            let [_, valued] = self.valued(literal);
            let [id, reference] =
                [&id, &reference].map(|own| self.store.and([own.clone(), valued.sure.clone()]));
            let pair = [self.from, self.via].map(|node| renamed(&id, to, node));
            rules.push(self.no_pair(Atom::Before, pair));
            let resolves = [self.store.exists(&[to], id), !self.store.exists(&[to], reference)];
            rules.push(self.store.or(resolves));
            is_spare.push(!valued.sure);
        }
        let is_spare = self.store.and(is_spare);
        rules.extend(spare.then(|| self.store.exists(&[to], is_spare)));
        rules
    }

    /// The top has one element, and beside it only comments and processing instructions.
    fn root_rules(&mut self) -> Vec<Formula> {
        let (x, y) = (self.from, self.via);
        let root = self.store.atom(Atom::Root, &[x]);
        let [is_element, is_valued] = [Kinds::ELEMENT, Kinds::VALUED].map(|kinds| {
            let kind = self.of_kinds(x, kinds);
            self.store.and([root.clone(), kind])
        });
        let pair = [is_element.clone(), self.of_kinds(y, Kinds::ELEMENT)];
        let one = self.no_pair(Atom::Later, pair);
        vec![self.store.exists(&[x], is_element), one, !self.store.exists(&[x], is_valued)]
    }

    /// "No two nodes that `atom` relates satisfy the two formulas". The first is about `from` and
    /// the second about `via`.
    fn no_pair(&mut self, atom: Atom, pair: [Formula; 2]) -> Formula {
        let nodes = [self.from, self.via];
        let related = self.store.atom(atom, &nodes);
        let all = self.store.and(pair.into_iter().chain([related]));
        !self.store.exists(&nodes, all)
    }
}
