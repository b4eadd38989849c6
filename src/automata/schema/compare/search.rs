//! The search for a smallest document of the old grammar that the new one refuses.
//!
//! A *tree* is known by an old element that accepts it and the set of all new elements that do. Only
//! the least such sets matter. A *row* is the children so far of one old element, known by what is
//! left of its pattern and of each of its namesakes'. Both are settled in the order of the smallest
//! old document that they can be part of, as in A*, so nothing larger than the witness is looked at.

use std::cmp::Reverse;
use std::rc::Rc;

use super::pair::{Candidate, Pair};
use super::rests::{Accepting, RestTable, Rests};
use crate::automata::schema::derive::Steps;
use crate::automata::schema::form::Form;
use crate::automata::schema::instance::Tag;
use crate::automata::schema::pattern::{ElementId, Pattern};
use crate::automata::schema::sizes::Sizes;
use crate::automata::schema::value::Sample;
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::{Id, IdVec, id_type};
use crate::kernel::numbering::Numbering;
use crate::kernel::smallest::{Offer, SmallestFirst, Ties};
use crate::kernel::witness::Term;
use crate::kernel::work::Work;

id_type! {
    /// An old element with a name and attributes.
    struct TagId;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// An old element whose tags are still to be worked out.
    Element(ElementId),
    Row(Row),
    Tree(ElementId, Accepting),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Row {
    tag: TagId,
    own: Pattern,
    others: Rests,
    /// Without an element among them, the children are one text, which is compared as a value.
    has_element: bool,
}

/// Some children.
#[derive(Clone, Copy)]
struct Children {
    term: Term,
    ends_in_text: bool,
    /// The number of attributes and texts.
    extras: u64,
}

/// The size of the smallest document. Among equals, what is deepest and longest goes first, so that
/// one of many equally good orders is followed to its end. Last comes the number of extras.
type Priority = (u64, Reverse<u64>, Reverse<u64>, u64);

/// Some children, and a tree to go after them or `Term::EMPTY`. They are joined only when settled.
type Way = (Children, Term);

pub(super) struct Search<'a, 'm> {
    pair: &'a mut Pair<'m>,
    sizes: &'a mut Sizes,
    steps: Steps,
    table: RestTable,
    keys: Numbering<Key>,
    queue: SmallestFirst<Priority, Way>,
    tags: IdVec<TagId, Rc<Tag>>,
    /// By old element, its settled trees, and the settled rows that it can go on with.
    trees: IdVec<ElementId, Vec<(Accepting, Children)>>,
    waiting: IdVec<ElementId, Vec<(Row, Children, Pattern)>>,
}

impl<'a, 'm> Search<'a, 'm> {
    /// The document, as a term of `sizes`, which are the old grammar's.
    pub fn run(pair: &'a mut Pair<'m>, sizes: &'a mut Sizes) -> Result<Option<Term>> {
        let count = pair.old.elements.len();
        let (steps, table, keys, tags) = Default::default();
        let (trees, waiting) = (IdVec::filled(Vec::new(), count), IdVec::filled(Vec::new(), count));
        let queue = SmallestFirst::new(Ties::FirstOffered);
        let mut search = Search { pair, sizes, steps, table, keys, queue, tags, trees, waiting };
        let nothing = Children { term: Term::EMPTY, ends_in_text: false, extras: 0 };
        for element in ElementId::range(count) {
            let to_come = search.sizes.inside[element];
            search.offer(Key::Element(element), element, to_come, (nothing, Term::EMPTY));
        }
        let roots = search.pair.new.patterns.options(search.pair.new.start);
        while let Some(Offer { key, way: (mut children, last), .. }) = search.queue.settle() {
            if last != Term::EMPTY {
                let terms = &mut search.sizes.terms;
                let last = if children.ends_in_text { terms.after_text(last) } else { last };
                (children.term, children.ends_in_text) = (terms.sum(children.term, last), false);
            }
            match search.keys.values[key] {
                Key::Element(element) => search.open(element)?,
                Key::Row(row) => search.extend(row, children)?,
                Key::Tree(element, accepting) => {
                    let is_root = |leaf| roots.binary_search(leaf).is_ok();
                    if search.sizes.around[element] == Some(0)
                        && !search.table.members(accepting).iter().any(is_root)
                    {
                        return Ok(Some(children.term));
                    }
                    search.add_tree(element, accepting, children)?;
                }
            }
        }
        Ok(None)
    }

    /// Offers a way to a part of `element`, which needs `to_come` elements more.
    fn offer(&mut self, key: Key, element: ElementId, to_come: Option<u64>, way: Way) {
        let (Some(around), Some(to_come)) = (self.sizes.around[element], to_come) else { return };
        let size = self.sizes.terms.size(way.0.term).saturating_add(self.sizes.terms.size(way.1));
        let whole = around.saturating_add(size).saturating_add(to_come);
        let priority = (whole, Reverse(around), Reverse(size), way.0.extras);
        self.queue.offer(self.keys.number(key).index(), priority, way);
    }

    fn offer_row(&mut self, row: Row, way: Way) {
        let to_come = self.sizes.least(&self.pair.old.patterns, row.own);
        let to_come = to_come.map(|children| children.saturating_add(1));
        self.offer(Key::Row(row), self.tags[row.tag].element, to_come, way);
    }

    fn offer_tree(
        &mut self,
        tag: TagId,
        accepting: Accepting,
        children: Children,
        text: Option<Sample>,
    ) {
        let element = self.tags[tag].element;
        let term = self.sizes.terms.element(self.tags[tag].clone(), children.term, text);
        let tree = Children { term, ends_in_text: false, ..children };
        self.offer(Key::Tree(element, accepting), element, Some(0), (tree, Term::EMPTY));
    }

    /// Makes an element's tags, and starts on their children.
    fn open(&mut self, element: ElementId) -> Result<()> {
        for (name, namesakes) in self.pair.namesakes(element) {
            let candidates = self.pair.candidates(&namesakes)?;
            for &form in &*self.sizes.forms[element].clone() {
                for outcome in self.pair.attributes(form, &candidates)? {
                    let alive = candidates.iter().zip(outcome.accepted).filter(|pair| pair.1);
                    let alive: Vec<Candidate> = alive.map(|(&candidate, _)| candidate).collect();
                    let (name, attributes) = (name.clone(), outcome.attributes);
                    let tag =
                        Tag { element, name, allowed: form.attributes, attributes, node: None };
                    self.start(tag, form, &alive)?;
                }
            }
        }
        Ok(())
    }

    fn start(&mut self, tag: Tag, form: Form, alive: &[Candidate]) -> Result<(), Limit> {
        let extras = tag.attributes.iter().map(|_| 1).sum();
        let none = Children { term: Term::EMPTY, ends_in_text: false, extras };
        let texts = self.pair.texts(&tag.name, form, alive)?;
        let tag = self.tags.push(Rc::new(tag));
        for class in &texts.worst {
            let accepting = alive.iter().zip(&class.accepted).filter(|pair| *pair.1);
            let accepting =
                accepting.map(|(other, _)| self.pair.new.patterns.element(other.element));
            let accepting = self.table.set(accepting.collect());
            let extras = extras + u64::from(!class.sample.text.is_empty());
            self.offer_tree(
                tag,
                accepting,
                Children { extras, ..none },
                Some(class.sample.clone()),
            );
        }
        if self.pair.old.patterns.traits(form.children).elements {
            let others = alive.iter().map(|other| (other.element, other.form.children));
            let others = self.table.rests(others.collect());
            let own = self.table.in_enough_orders(self.pair, form.children, others);
            self.offer_row(Row { tag, own, others, has_element: false }, (none, Term::EMPTY));
        }
        Ok(())
    }

    /// Ends a settled row if it can end, and goes on with it in every way.
    fn extend(&mut self, row: Row, children: Children) -> Result<(), Limit> {
        if row.has_element && self.pair.old.patterns.is_nullable(row.own) {
            let accepting = self.table.finished(&mut self.pair.new.patterns, row.others);
            self.offer_tree(
                row.tag,
                accepting,
                children,
                children.ends_in_text.then(|| Sample::of("text")),
            );
        }
        for &(leaf, own) in
            &*self.steps.of(&mut self.pair.old.patterns, row.own, self.pair.meter)?
        {
            if leaf == Pattern::TEXT {
                let text = self.table.set(vec![Pattern::TEXT]);
                let others = self.table.after(self.pair, row.others, text, own);
                let longer =
                    Children { ends_in_text: true, extras: children.extras + 1, ..children };
                self.offer_row(Row { own, others, ..row }, (longer, Term::EMPTY));
                continue;
            }
            let child = self.pair.old.patterns.element_id(leaf);
            self.waiting[child].push((row, children, own));
            for index in 0..self.trees[child].len() {
                self.append((row, children, own), self.trees[child][index])?;
            }
        }
        Ok(())
    }

    fn add_tree(
        &mut self,
        element: ElementId,
        accepting: Accepting,
        tree: Children,
    ) -> Result<(), Limit> {
        if self.trees[element].iter().any(|&(known, _)| self.table.is_subset(known, accepting)) {
            return Ok(());
        }
        self.trees[element].push((accepting, tree));
        (0..self.waiting[element].len())
            .try_for_each(|index| self.append(self.waiting[element][index], (accepting, tree)))
    }

    fn append(
        &mut self,
        (row, children, own): (Row, Children, Pattern),
        (accepting, tree): (Accepting, Children),
    ) -> Result<(), Limit> {
        self.pair.meter.spend(Work::ALLOCATION.times(2))?;
        let others = self.table.after(self.pair, row.others, accepting, own);
        let children = Children { extras: children.extras.saturating_add(tree.extras), ..children };
        self.offer_row(Row { own, others, has_element: true, ..row }, (children, tree.term));
        Ok(())
    }
}
