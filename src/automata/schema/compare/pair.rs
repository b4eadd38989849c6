//! Two grammars side by side, and how the attributes of one fare in the other.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::values::{Classes, Doubts, Values, is_subset};
use crate::automata::schema::attributes::Walk;
use crate::automata::schema::derive::Sort;
use crate::automata::schema::form::{Form, Forms};
use crate::automata::schema::grammar::Grammar;
use crate::automata::schema::instance::Given;
use crate::automata::schema::name::Name;
use crate::automata::schema::pattern::{ElementId, Pattern};
use crate::automata::schema::representative::Representatives;
use crate::kernel::budget::Meter;
use crate::kernel::error::{Limit, Result};
use crate::kernel::work::Work;
use crate::text::Span;

/// Two new names in each namespace tell "all alike" from "any mixture" in a repeated wildcard.
const FRESH_ATTRIBUTES: usize = 2;

/// A form of an element of the new grammar.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub element: ElementId,
    pub form: Form,
}

/// Some attributes that the old grammar allows, and for each candidate whether it does.
#[derive(Clone)]
pub(super) struct Outcome {
    pub attributes: Vec<Given>,
    pub accepted: Vec<bool>,
}

pub(super) struct Pair<'m> {
    pub old: Grammar,
    pub new: Grammar,
    pub meter: &'m mut Meter,
    /// What could not be compared, by the file and offset of its declaration and its description.
    pub doubts: BTreeMap<(String, usize, String), Span>,
    /// Attributes that refer to something are not used.
    pub avoids_references: bool,
    values: Values,
    forms: Forms,
    /// The new elements with one name, by that name, and the others.
    named: FxHashMap<Name, Vec<ElementId>>,
    wildcards: Vec<ElementId>,
    element_names: Option<Vec<Name>>,
}

/// A point of the walks through attributes: the old state, the new states, and the way there.
type Point = (Pattern, Vec<Pattern>, Vec<Given>);

impl<'m> Pair<'m> {
    pub fn new(old: Grammar, new: Grammar, doubts: Doubts, meter: &'m mut Meter) -> Pair<'m> {
        let (mut named, mut wildcards) = (FxHashMap::<Name, Vec<_>>::default(), Vec::new());
        for (id, element) in new.elements.entries() {
            match element.names.single() {
                Some(name) => named.entry(name.clone()).or_default().push(id),
                None => wildcards.push(id),
            }
        }
        let (values, forms, doubts) = (Values::new(doubts), Forms::default(), BTreeMap::new());
        let (avoids_references, element_names) = (false, None);
        Pair {
            old,
            new,
            meter,
            doubts,
            avoids_references,
            values,
            forms,
            named,
            wildcards,
            element_names,
        }
    }

    /// The names of an old element that the new grammar can tell apart, each with the new elements
    /// that have it.
    pub fn namesakes(&mut self, element: ElementId) -> Vec<(Name, Vec<ElementId>)> {
        let class = &self.old.elements[element].names;
        let names = match class.single() {
            Some(name) => std::slice::from_ref(name),
            None => self.element_names.get_or_insert_with(|| {
                let elements = self.old.elements.iter().chain(&self.new.elements);
                Representatives::of(elements.map(|element| &element.names)).all(1)
            }),
        };
        let namesakes = |name: &Name| {
            let wildcards =
                self.wildcards.iter().filter(|&&id| self.new.elements[id].names.contains(name));
            (
                name.clone(),
                self.named.get(name).into_iter().flatten().chain(wildcards).copied().collect(),
            )
        };
        let mut all: Vec<(Name, Vec<_>)> =
            names.iter().filter(|name| class.contains(name)).map(namesakes).collect();
        all.sort_by(|a, b| a.1.cmp(&b.1));
        all.dedup_by(|a, b| a.1 == b.1);
        all
    }

    pub fn candidates(&mut self, elements: &[ElementId]) -> Result<Vec<Candidate>> {
        let mut candidates = Vec::new();
        for &element in elements {
            let content = self.new.elements[element].content;
            let forms = self.forms.of(&mut self.new.patterns, content, self.meter)?;
            candidates.extend(forms.iter().map(|&form| Candidate { element, form }));
        }
        Ok(candidates)
    }

    /// How the text of a childless element called `name` fares with some candidates.
    pub fn texts(
        &mut self,
        name: &Name,
        own: Form,
        others: &[Candidate],
    ) -> Result<Rc<Classes>, Limit> {
        let patterns = [&mut self.old.patterns, &mut self.new.patterns];
        let children = others.iter().map(|other| other.form.children).collect();
        let classes = self.values.classes(patterns, own.children, children, self.meter)?;
        for (index, question) in &classes.doubted {
            let declared = self.new.elements[others[*index].element].declared.clone();
            self.doubt(format!("the text of `{}`: {question}", name.local), declared);
        }
        Ok(classes)
    }

    fn doubt(&mut self, what: String, at: Span) {
        self.doubts.insert((at.source.name().to_owned(), at.start, what), at);
    }

    /// The worst that the attributes of an old form can fare with some candidates. There is an
    /// outcome for each least set of them that accepts, with as few attributes as possible.
    pub fn attributes(&mut self, own: Form, others: &[Candidate]) -> Result<Vec<Outcome>, Limit> {
        let names = self.attribute_names(own, others);
        let walk = Walk::new(&mut self.old, own.attributes, &names);
        let walks =
            others.iter().map(|other| Walk::new(&mut self.new, other.form.attributes, &names));
        let walks: Vec<Walk> = walks.collect();
        let mut layer: Vec<Point> =
            vec![(walk.start, walks.iter().map(|walk| walk.start).collect(), Vec::new())];
        for (number, name) in names.iter().enumerate() {
            let mut next: Vec<Point> = Vec::new();
            for (state, mut states, way) in layer {
                self.meter.spend(Work::ALLOCATION.times(8) * (1 + walks.len()))?;
                let state = walk.enter(&mut self.old.patterns, state, number);
                for (state, walk) in std::iter::zip(&mut states, &walks) {
                    *state = walk.enter(&mut self.new.patterns, *state, number);
                }
                let point = (state, states, way);
                self.take(&point, name, &mut next)?;
                next.push(point);
            }
            for (state, states, _) in &mut next {
                *state = walk.leave(&mut self.old.patterns, *state, number);
                for (state, walk) in states.iter_mut().zip(&walks) {
                    *state = walk.leave(&mut self.new.patterns, *state, number);
                }
            }
            next.retain(|(state, ..)| *state != Pattern::NOT_ALLOWED);
            next.sort_by(|a, b| (a.0, &a.1, weight(&a.2)).cmp(&(b.0, &b.1, weight(&b.2))));
            next.dedup_by(|a, b| (a.0, &a.1) == (b.0, &b.1));
            layer = next;
        }
        layer.retain(|(state, ..)| self.old.patterns.is_nullable(*state));
        layer.sort_by_key(|(_, _, way)| weight(way));
        let mut worst = Vec::<Outcome>::new();
        for (_, states, attributes) in layer {
            let accepted: Vec<bool> =
                states.iter().map(|&own| self.new.patterns.is_nullable(own)).collect();
            if !worst.iter().any(|known| is_subset(&known.accepted, &accepted)) {
                worst.push(Outcome { attributes, accepted });
            }
        }
        Ok(worst)
    }

    /// The names that the attributes of an old form can have, up to what can be told apart.
    fn attribute_names(&self, own: Form, others: &[Candidate]) -> Vec<Name> {
        let (old, new) = (&self.old, &self.new);
        let own = old.patterns.leaves(own.attributes, Sort::Attribute);
        let own: Vec<_> = own.into_iter().map(|leaf| &old.attribute_of(leaf).names).collect();
        let singles: Option<Vec<Name>> = own.iter().map(|class| class.single().cloned()).collect();
        let mut names = singles.unwrap_or_else(|| {
            let others = others
                .iter()
                .flat_map(|other| new.patterns.leaves(other.form.attributes, Sort::Attribute));
            let classes =
                others.map(|leaf| &new.attribute_of(leaf).names).chain(own.iter().copied());
            let mut names = Representatives::of(classes).all(FRESH_ATTRIBUTES);
            names.retain(|name| own.iter().any(|class| class.contains(name)) && !old.ignores(name));
            names
        });
        // Names that are declared together stay together, which keeps few factors open at once.
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        names
    }

    /// Adds the points that an attribute called `name` leads to.
    fn take(
        &mut self,
        (state, states, way): &Point,
        name: &Name,
        next: &mut Vec<Point>,
    ) -> Result<(), Limit> {
        let others = states.iter().flat_map(|&state| self.new.attributes_named(state, name));
        let mut others: Vec<Pattern> = others.collect();
        others.sort_unstable();
        others.dedup();
        for leaf in self.old.attributes_named(*state, name) {
            let values = others.iter().map(|&other| self.new.attribute_of(other).value).collect();
            let value = self.old.attribute_of(leaf).value;
            let patterns = [&mut self.old.patterns, &mut self.new.patterns];
            let classes = self.values.classes(patterns, value, values, self.meter)?;
            for (index, question) in &classes.doubted {
                let declared = self.new.attribute_of(others[*index]).declared.clone();
                self.doubt(format!("the attribute `{}`: {question}", name.local), declared);
            }
            let rest = self.old.patterns.after(*state, Sort::Attribute, &[leaf]);
            for class in &classes.worst {
                if self.avoids_references && class.sample.is_reference() {
                    continue;
                }
                let accepting = others.iter().zip(&class.accepted).filter(|pair| *pair.1);
                let accepting: Vec<Pattern> = accepting.map(|(&other, _)| other).collect();
                let after = |&state: &Pattern| match self.new.ignores(name) {
                    true => state,
                    false => self.new.patterns.after(state, Sort::Attribute, &accepting),
                };
                let given =
                    Given { leaf, name: name.clone(), value: class.sample.clone(), node: None };
                next.push((
                    rest,
                    states.iter().map(after).collect(),
                    way.iter().cloned().chain([given]).collect(),
                ));
            }
        }
        Ok(())
    }
}

/// Of two lists of attributes, a witness is better off with the lighter.
fn weight(attributes: &[Given]) -> (usize, usize) {
    (attributes.iter().filter(|given| given.value.is_reference()).count(), attributes.len())
}
