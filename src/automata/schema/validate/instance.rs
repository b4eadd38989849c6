//! Validating a document that weald has made itself, to say where it fails under another grammar.

use std::fmt::Write;

use super::{Fault, Problem, Validation};
use crate::automata::schema::grammar::Grammar;
use crate::automata::schema::instance::{Instance, Item, Tag};
use crate::automata::schema::pattern::Pattern;
use crate::automata::schema::value::Sample;
use crate::automata::schema::view::Naming;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

/// Where a validation stopped.
pub(crate) struct Stop<'a> {
    pub fault: Box<Fault>,
    /// The grammar that the fault's patterns belong to.
    pub grammar: Grammar,
    /// The tags that lead to the element at fault, each with its number among its namesakes.
    pub trail: Vec<(&'a Tag, usize)>,
}

impl Stop<'_> {
    pub fn path(&self, naming: &Naming) -> String {
        self.trail.iter().fold(String::new(), |mut path, (tag, ordinal)| {
            _ = write!(path, "/{}[{ordinal}]", naming.label(&tag.name, false));
            path
        })
    }

    /// The attribute at fault, as a leaf of the document's own grammar.
    pub fn attribute(&self) -> Option<Pattern> {
        let (Problem::Attribute(name) | Problem::Value { attribute: name, .. }) =
            &self.fault.problem
        else {
            return None;
        };
        let attributes = &self.trail.last()?.0.attributes;
        attributes.iter().find(|given| given.name == *name).map(|given| given.leaf)
    }
}

/// Calls `work` with a sample's text and the meaning of its prefix.
fn spelled<T>(sample: &Sample, work: impl FnOnce(&str, &dyn Fn(&str) -> Option<String>) -> T) -> T {
    match sample.namespace.as_deref() {
        None | Some("") => work(&sample.text, &|_| None),
        Some(namespace) => {
            work(&format!("prefix:{}", sample.text), &|_| Some(namespace.to_owned()))
        }
    }
}

impl Instance {
    pub fn first_violation(
        &self,
        grammar: &Grammar,
        meter: &mut Meter,
    ) -> Result<Option<Stop<'_>>, Limit> {
        let mut validation = Validation::new(grammar);
        // The children so far of the document and of each open element.
        let mut rows: Vec<Vec<&Tag>> = vec![Vec::new()];
        for item in &self.items {
            meter.spend(Work::ALLOCATION)?;
            let taken = match item {
                Item::Open(tag) => {
                    rows.last_mut().into_iter().for_each(|row| row.push(tag));
                    rows.push(Vec::new());
                    open(&mut validation, tag)
                }
                Item::Text { value, .. } if value.text.is_empty() => Ok(()),
                Item::Text { value, .. } => {
                    spelled(value, |text, prefixes| validation.text(text, prefixes))
                }
                Item::Aside { .. } => Ok(()),
                Item::Close => validation.end().map(|()| _ = rows.pop()),
            };
            if let Err(fault) = taken {
                rows.pop();
                let step = |row: &Vec<_>| {
                    let tag: &Tag = *row.last()?;
                    Some((tag, row.iter().filter(|other: &&&Tag| other.name == tag.name).count()))
                };
                let trail = rows.iter().filter_map(step).collect();
                return Ok(Some(Stop { fault, grammar: validation.grammar, trail }));
            }
        }
        Ok(None)
    }
}

fn open(validation: &mut Validation, tag: &Tag) -> Result<(), Box<Fault>> {
    let name = validation.name(&tag.name.namespace, &tag.name.local);
    validation.start(name)?;
    for given in &tag.attributes {
        let name = validation.name(&given.name.namespace, &given.name.local);
        spelled(&given.value, |text, prefixes| validation.attribute(name, text, prefixes))?;
    }
    validation.end_attributes()
}
