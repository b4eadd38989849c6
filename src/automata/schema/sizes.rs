//! How few elements each pattern can do with, and how few a document needs around each element.
//!
//! Both are found smallest first on the patterns as they are, so a count is a multiplication. They
//! give a smallest document, the elements that no document has, and a guide for searches.

use std::rc::Rc;

use super::form::{Form, Forms};
use super::grammar::Grammar;
use super::instance::{Freedom, Tag};
use super::pattern::{ElementId, Node, Pattern, Patterns};
use super::shared::Piece;
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::smallest::{Offer, SmallestFirst, Ties};
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;

/// Numbers of elements saturate. `None` is for what cannot be had at all.
pub(crate) struct Sizes {
    pub forms: IdVec<ElementId, Rc<[Form]>>,
    least: IdVec<Pattern, Option<u64>>,
    /// By element, the least size of its tree.
    pub inside: IdVec<ElementId, Option<u64>>,
    /// By element, the least number of other elements in a document that has it.
    pub around: IdVec<ElementId, Option<u64>>,
    pub terms: Terms<Piece>,
    /// A smallest document.
    pub smallest: Option<Term>,
}

/// Elements, and then the attributes that refer to something, and all attributes.
type Cost = [u64; 3];

fn sum(a: Cost, b: Cost) -> Cost {
    [0, 1, 2].map(|at| a[at].saturating_add(b[at]))
}

impl Sizes {
    pub fn new(grammar: &mut Grammar, meter: &mut Meter) -> Result<Sizes> {
        let mut known = Forms::default();
        let forms =
            grammar.elements.iter().map(|own| known.of(&mut grammar.patterns, own.content, meter));
        let forms = forms.collect::<Result<_>>()?;
        let leaves: IdVec<ElementId, Pattern> =
            grammar.elements.ids().map(|id| grammar.patterns.element(id)).collect();
        let (least, inside, around, terms) = Default::default();
        let mut sizes = Sizes { forms, least, inside, around, terms, smallest: None };
        sizes.find_least(grammar, &leaves, meter)?;
        sizes.inside = leaves.iter().map(|&leaf| sizes.least[leaf]).collect();
        sizes.find_around(grammar, meter)?;
        Ok(sizes)
    }

    /// The fewest elements that match a pattern without attributes, which may be a new one.
    pub fn least(&mut self, patterns: &Patterns, pattern: Pattern) -> Option<u64> {
        while self.least.len() <= pattern.index() {
            let node = patterns.node(self.least.next_id());
            let mut parts = node.parts().iter().map(|&part| self.least[part]);
            let least = match *node {
                Node::Choice(_) => parts.flatten().min(),
                Node::Repeat { min: 0, .. } => Some(0),
                Node::Repeat { item, min, .. } => {
                    self.least[item].map(|one| one.saturating_mul(min))
                }
                _ => parts.try_fold(0u64, |sum, part| Some(sum.saturating_add(part?))),
            };
            self.least.push(least);
        }
        self.least[pattern]
    }

    fn find_least(
        &mut self,
        grammar: &mut Grammar,
        leaves: &IdVec<ElementId, Pattern>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (patterns, count) = (&grammar.patterns, grammar.patterns.len());
        let plain = || Pattern::range(count).filter(|&own| !patterns.traits(own).attributes);
        let parts = |whole| patterns.node(whole).parts().iter().map(move |&part| (part, whole));
        let wholes = Buckets::new(count, || plain().flat_map(parts));
        let owners = Buckets::new(count, || {
            let forms = self.forms.entries();
            forms.flat_map(|(id, forms)| forms.iter().map(move |&form| (form.children, (id, form))))
        });
        let mut missing: IdVec<Pattern, usize> =
            Pattern::range(count).map(|own| patterns.node(own).parts().len()).collect();
        let mut search = SmallestFirst::new(Ties::LeastKey);
        for own in plain() {
            if patterns.is_nullable(own)
                || matches!(patterns.node(own), Node::Value(_) | Node::Data(_))
            {
                search.offer(own.index(), [0; 3], Term::EMPTY);
            }
        }
        let mut best = IdVec::<Pattern, Option<(Cost, Term)>>::filled(None, count);
        while let Some(Offer { key, cost, way: term, .. }) = search.settle() {
            let pattern = Pattern::new(key);
            best[pattern] = Some((cost, term));
            for &whole in wholes.get(pattern) {
                meter.spend(Work::ENTRY)?;
                missing[whole] -= 1;
                let (cost, term) = match *grammar.patterns.node(whole) {
                    _ if best[whole].is_some() => continue,
                    Node::Choice(_) => (cost, term),
                    Node::Repeat { min, .. } => {
                        (cost.map(|one| one.saturating_mul(min)), self.terms.copies(term, min))
                    }
                    _ if missing[whole] > 0 => continue,
                    ref node => node
                        .parts()
                        .iter()
                        .filter_map(|&part| best[part])
                        .fold(([0; 3], Term::EMPTY), |all, part| {
                            (sum(all.0, part.0), self.terms.sum(all.1, part.1))
                        }),
                };
                search.offer(whole.index(), cost, term);
            }
            for &(element, form) in owners.get(pattern) {
                if let Some((own, tree)) = self.tree(grammar, element, form, term, meter)? {
                    search.offer(leaves[element].index(), sum(cost, own), tree);
                }
            }
        }
        self.smallest = best[grammar.start].map(|(_, term)| term);
        self.least = best.iter().map(|best| best.map(|([elements, ..], _)| elements)).collect();
        Ok(())
    }

    /// An element in one of its forms above `children`, and what it costs without them.
    fn tree(
        &mut self,
        grammar: &mut Grammar,
        element: ElementId,
        form: Form,
        children: Term,
        meter: &mut Meter,
    ) -> Result<Option<(Cost, Term)>, Limit> {
        let attributes = grammar.required_attributes(form.attributes, &Freedom::FULL, meter)?;
        let name = grammar.elements[element].names.example(1, |_| true);
        let (Some(attributes), Some(name)) = (attributes, name) else { return Ok(None) };
        let text =
            (children == Term::EMPTY && !grammar.patterns.is_nullable(form.children)).then(|| {
                let leaves = grammar.patterns.value_leaves(form.children);
                grammar.plainest(&leaves, |_| true).unwrap_or_default()
            });
        let references = attributes.iter().map(|given| u64::from(given.value.is_reference())).sum();
        let cost = [1, references, attributes.iter().map(|_| 1).sum()];
        let tag = Tag { element, name, allowed: form.attributes, attributes, node: None };
        Ok(Some((cost, self.terms.element(Rc::new(tag), children, text))))
    }

    fn find_around(&mut self, grammar: &Grammar, meter: &mut Meter) -> Result<(), Limit> {
        self.around = IdVec::filled(None, grammar.elements.len());
        let mut search = SmallestFirst::new(Ties::LeastKey);
        search.offer(grammar.start.index(), 0u64, ());
        while let Some(Offer { key, cost: around, .. }) = search.settle() {
            let (pattern, node) = (Pattern::new(key), grammar.patterns.node(Pattern::new(key)));
            let Some(whole) = self.least[pattern] else { continue };
            meter.spend(Work::ENTRY * (1 + node.parts().len()))?;
            if let &Node::Element(element) = node {
                self.around[element] = Some(around);
                for form in &*self.forms[element] {
                    search.offer(form.children.index(), around.saturating_add(1), ());
                }
            }
            for &part in node.parts() {
                let others = match node {
                    Node::Choice(_) => 0,
                    _ => whole.saturating_sub(self.least[part].unwrap_or(u64::MAX)),
                };
                search.offer(part.index(), around.saturating_add(others), ());
            }
        }
        Ok(())
    }
}
