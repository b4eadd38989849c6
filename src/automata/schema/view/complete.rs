//! The way back from a view: a whole valid document for a forest.
//!
//! One pass upwards finds the symbols that each node can have, and one downwards picks among them.
//! Each element then gets what the view left out: required attributes, values and text.

use rustc_hash::FxHashMap;

use super::labels::{Naming, Shown, TEXT, Visible};
use super::lower::{Label, Lowered};
use crate::automata::schema::derive::{Sort, Steps, steps_by};
use crate::automata::schema::form::Form;
use crate::automata::schema::grammar::Grammar;
use crate::automata::schema::instance::{Freedom, Given, Instance, Item, Tag};
use crate::automata::schema::name::{Name, NameClass};
use crate::automata::schema::pattern::{ElementId, Pattern};
use crate::automata::schema::value::{Sample, is_blank};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::{Event, Forest};
use crate::kernel::stack;
use crate::kernel::work::Work;

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub lowered: &'a Lowered,
    pub steps: &'a Steps,
    pub visible: &'a Visible,
}

struct Completion<'a> {
    source: Source<'a>,
    grammar: Grammar,
    naming: &'a Naming,
    forest: &'a Forest,
    meter: &'a mut Meter,
    /// By symbol, its leaf, or `NONE` if no document has it.
    leaves: Vec<Pattern>,
    /// By node, the leaves of the symbols that it can have.
    possible: Vec<Vec<Pattern>>,
}

pub(super) fn complete(
    source: Source,
    grammar: Grammar,
    naming: &Naming,
    forest: &Forest,
    meter: &mut Meter,
) -> Result<Instance> {
    let patterns = &source.lowered.patterns;
    let mut leaves = vec![Pattern::NONE; source.lowered.symbols.len()];
    for leaf in Pattern::range(patterns.len()) {
        if let Some(slot) = leaves.get_mut(patterns.element_id(leaf).index()) {
            *slot = leaf;
        }
    }
    let possible = vec![Vec::new(); forest.len()];
    let mut completion = Completion { source, grammar, naming, forest, meter, leaves, possible };
    completion.find_symbols()?;
    let instance = completion.instance()?;
    instance.ok_or_else(|| Error::input("no document of the schema has this forest"))
}

impl<'a> Completion<'a> {
    /// `None` for `_`.
    fn label(&self, node: usize) -> Option<&'a str> {
        self.forest.label(node).filter(|label| self.source.lowered.alphabet.named(label).is_some())
    }

    fn find_symbols(&mut self) -> Result<(), Limit> {
        let symbols = &self.source.lowered.symbols;
        let mut by_label = FxHashMap::<Option<&str>, Vec<ElementId>>::default();
        for (id, symbol) in symbols.entries() {
            let labels = symbol.labels.iter().map(Label::as_deref);
            labels.for_each(|label| by_label.entry(label).or_default().push(id));
        }
        for node in (0..self.forest.len()).rev() {
            let children: Vec<usize> = self.forest.children(node).collect();
            for &id in by_label.get(&self.label(node)).into_iter().flatten() {
                if self.path(symbols[id].content, &children)?.is_some() {
                    self.possible[node].push(self.leaves[id.index()]);
                }
            }
        }
        Ok(())
    }

    /// A symbol for each of `nodes` with which they match `content`, if there is a way.
    fn path(&mut self, content: Pattern, nodes: &[usize]) -> Result<Option<Vec<ElementId>>, Limit> {
        let Source { lowered, steps, .. } = self.source;
        // After each node, last first: what is left, by which leaf, and from where in the layer before.
        let mut layers = vec![vec![(content, Pattern::NONE, 0)]];
        for (done, &node) in nodes.iter().rev().enumerate() {
            let mut next = Vec::new();
            for (from, &(pattern, ..)) in layers[done].iter().enumerate() {
                for &leaf in &self.possible[node] {
                    self.meter.spend(Work::ALLOCATION)?;
                    let taken = steps_by(steps.known(pattern), leaf);
                    next.extend(taken.iter().map(|&(_, rest)| (rest, leaf, from)));
                }
            }
            next.sort_unstable();
            next.dedup_by_key(|&mut (rest, ..)| rest);
            layers.push(next);
        }
        let is_done = |&(rest, ..): &(Pattern, _, _)| lowered.patterns.is_nullable(rest);
        let Some(mut at) = layers[nodes.len()].iter().position(is_done) else { return Ok(None) };
        let symbols = layers[1..].iter().rev().map(|layer| {
            let (_, leaf, from) = layer[at];
            at = from;
            lowered.patterns.element_id(leaf)
        });
        Ok(Some(symbols.collect()))
    }

    fn instance(&mut self) -> Result<Option<Instance>> {
        let (forest, lowered) = (self.forest, self.source.lowered);
        let mut symbols = vec![ElementId::NONE; forest.len()];
        let roots: Vec<usize> = forest.roots().collect();
        let Some(path) = self.path(lowered.start, &roots)? else { return Ok(None) };
        roots.iter().zip(path).for_each(|(&root, symbol)| symbols[root] = symbol);
        let (mut items, mut open) = (Vec::new(), Vec::<Vec<Pattern>>::new());
        let mut events = forest.events();
        while let Some(event) = events.next() {
            let Event::Open(node) = event else {
                items.push(Item::Close);
                open.pop();
                continue;
            };
            if self.is_element(symbols[node]) {
                let Some((tag, form)) = self.element(node, &mut symbols)? else { return Ok(None) };
                items.push(Item::Open(tag));
                let is_content =
                    |child| self.is_element(symbols[child]) || self.is_text(child, symbols[child]);
                let is_bare = !forest.children(node).any(is_content);
                let leaves = self.grammar.patterns.value_leaves(form.children);
                if is_bare && !leaves.contains(&Pattern::EMPTY) {
                    let is_seen = self.source.visible.text;
                    let value = self.grammar.plainest(&leaves, |text| !is_seen || is_blank(text));
                    items.push(Item::Text { value: value.unwrap_or_default(), node: None });
                }
                let has_elements =
                    forest.children(node).any(|child| self.is_element(symbols[child]));
                open.push(if has_elements { vec![Pattern::TEXT] } else { leaves });
                continue;
            }
            let label = self.label(node).unwrap_or("@");
            if label == TEXT {
                let leaves = open.last().map_or(&[][..], |leaves| leaves);
                let value = self.value(node, leaves, true).unwrap_or_default();
                items.push(Item::Text { value, node: Some(node) });
            } else if !label.starts_with('@') {
                items.push(Item::Aside { label: label.to_owned(), node });
            }
            events.find(|&event| event == Event::Close(node));
        }
        let mut instance = Instance { items };
        self.with_freedom(|this, freedom| instance.link(&mut this.grammar, freedom));
        Ok(Some(instance))
    }

    fn is_element(&self, symbol: ElementId) -> bool {
        symbol.index() < self.grammar.elements.len()
    }

    fn is_text(&self, node: usize, symbol: ElementId) -> bool {
        !self.is_element(symbol) && self.label(node) == Some(TEXT)
    }

    /// Calls `work` with the freedom to change what the view does not see.
    fn with_freedom<T>(&mut self, work: impl FnOnce(&mut Self, &Freedom) -> T) -> T {
        let (source, naming) = (self.source, self.naming);
        let may_add = |name: &Name| !naming.shows(&source.visible.attributes, name);
        work(self, &Freedom { may_add: &may_add, may_use: &|text| !is_shown_value(source, text) })
    }

    /// The tag of an element, and its form. The symbols of its children are filled in.
    fn element(&mut self, node: usize, symbols: &mut [ElementId]) -> Result<Option<(Tag, Form)>> {
        let (element, children) = (symbols[node], Vec::from_iter(self.forest.children(node)));
        let mut best: Option<(Vec<Given>, Form, Vec<ElementId>)> = None;
        for &(form, content) in &self.source.lowered.symbols[element].forms {
            let Some(path) = self.path(content, &children)? else { continue };
            let is_attribute = |&(&child, &symbol): &(&usize, &ElementId)| {
                !self.is_element(symbol)
                    && self.label(child).is_none_or(|label| label.starts_with('@'))
            };
            let nodes = children.iter().zip(&path).filter(is_attribute).map(|(&child, _)| child);
            let nodes: Vec<usize> = nodes.collect();
            if let Some(attributes) = self.attributes(form.attributes, &nodes, &mut Vec::new())?
                && best.as_ref().is_none_or(|(known, ..)| attributes.len() < known.len())
            {
                best = Some((attributes, form, path));
            }
        }
        let Some((attributes, form, path)) = best else { return Ok(None) };
        children.iter().zip(path).for_each(|(&child, symbol)| symbols[child] = symbol);
        let name = self.name(node, &self.grammar.elements[element].names, false, &[]);
        let tag =
            |name| Tag { element, name, allowed: form.attributes, attributes, node: Some(node) };
        Ok(name.map(|name| (tag(name), form)))
    }

    /// A name in `class` for a node, other than those of `taken`.
    fn name(
        &self,
        node: usize,
        class: &NameClass,
        is_attribute: bool,
        taken: &[Given],
    ) -> Option<Name> {
        let is_free = |name: &Name| taken.iter().all(|given| given.name != *name);
        let alphabet = &self.source.lowered.alphabet;
        let Some(label) = self.label(node) else {
            let is_other =
                |name: &Name| alphabet.named(&self.naming.label(name, is_attribute)).is_none();
            let tries = taken.len() + self.source.visible.labels.len() + 1;
            return class.example(tries, |name| is_free(name) && is_other(name));
        };
        let name = match class.single() {
            Some(name) => {
                Some(name.clone()).filter(|name| self.naming.label(name, is_attribute) == label)
            }
            None => self.naming.name(label).filter(|name| class.contains(name)),
        }?;
        // The label of a wildcard's other names can be repeated.
        let numbered =
            (2u64..).map(|n| Name::new(name.namespace.clone(), format!("{}{n}", name.local)));
        [name.clone()].into_iter().chain(numbered).find(is_free)
    }

    /// All the attributes of a tag that has `given` already, and `nodes` still to take from `pattern`.
    fn attributes(
        &mut self,
        pattern: Pattern,
        nodes: &[usize],
        given: &mut Vec<Given>,
    ) -> Result<Option<Vec<Given>>, Limit> {
        let Some((&node, later)) = nodes.split_first() else {
            let hidden = self.with_freedom(|this, freedom| {
                this.grammar.required_attributes(pattern, freedom, this.meter)
            })?;
            return Ok(hidden.map(|hidden| given.iter().cloned().chain(hidden).collect()));
        };
        for leaf in self.grammar.patterns.leaves(pattern, Sort::Attribute) {
            self.meter.spend(Work::ALLOCATION)?;
            let own = self.grammar.attribute_of(leaf);
            let Some(name) = self.name(node, &own.names, true, given) else { continue };
            let leaves = self.grammar.patterns.value_leaves(self.grammar.attribute_of(leaf).value);
            let Some(value) = self.value(node, &leaves, false) else { continue };
            given.push(Given { leaf, name, value, node: Some(node) });
            let rest = self.grammar.patterns.after(pattern, Sort::Attribute, &[leaf]);
            if let Some(all) = stack::guarded(|| self.attributes(rest, later, given))? {
                return Ok(Some(all));
            }
            given.pop();
        }
        Ok(None)
    }

    /// A value for an attribute or text that matches one of `leaves`, and the node's child if it has one.
    fn value(&self, node: usize, leaves: &[Pattern], is_text: bool) -> Option<Sample> {
        let patterns = &self.grammar.patterns;
        if let Some(text) = self.forest.children(node).next().and_then(|child| self.label(child)) {
            let leaf = leaves.iter().find(|&&leaf| patterns.leaf_accepts(leaf, text, &|_| None))?;
            return Some(Sample { is_pinned: true, ..patterns.sample_of(*leaf, text.to_owned()) });
        }
        let is_other = |text: &str| !is_shown_value(self.source, text.trim_ascii());
        let fits = |text: &str| !(is_text && is_blank(text));
        self.grammar.plainest(leaves, |text| fits(text) && is_other(text)).or_else(|| {
            // A type has no other value, which the view could not know.
            let typed = leaves
                .iter()
                .copied()
                .filter(|&leaf| patterns.sample_of(leaf, String::new()).datatype.is_some());
            self.grammar.plainest(&Vec::from_iter(typed), fits)
        })
    }
}

/// Whether a value has a label of its own.
fn is_shown_value(source: Source, text: &str) -> bool {
    match &source.visible.values {
        Shown::Nothing => false,
        Shown::Only(values) => values.iter().any(|value| value == text),
        Shown::All => source.lowered.alphabet.named(text).is_some(),
    }
}
