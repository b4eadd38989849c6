//! A valid document in the making: each element and attribute knows its declaration.
//!
//! What a grammar does not express is put right here: IDs become unique, and references get an ID
//! to refer to.

use rustc_hash::FxHashSet;

use super::datatype::Role;
use super::derive::Sort;
use super::grammar::Grammar;
use super::name::Name;
use super::pattern::{ElementId, Node, Pattern};
use super::value::Sample;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::stack;
use crate::kernel::work::Work;

/// How many values of a type are tried for one that is not taken.
const TRIES: usize = 1000;

/// In document order. A `node` is the node of a forest that something stands for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Open(Tag),
    Text {
        value: Sample,
        node: Option<usize>,
    },
    /// `#comment` or `?target`.
    Aside {
        label: String,
        node: usize,
    },
    Close,
}

#[derive(Clone, Debug)]
pub(crate) struct Tag {
    pub element: ElementId,
    pub name: Name,
    /// The attributes of the element's form.
    pub allowed: Pattern,
    pub attributes: Vec<Given>,
    pub node: Option<usize>,
}

/// An attribute of a tag.
#[derive(Clone, Debug)]
pub(crate) struct Given {
    pub leaf: Pattern,
    pub name: Name,
    pub value: Sample,
    pub node: Option<usize>,
}

/// What may be changed in a document without changing the answer that it bears out.
pub(crate) struct Freedom<'a> {
    pub may_add: &'a dyn Fn(&Name) -> bool,
    pub may_use: &'a dyn Fn(&str) -> bool,
}

impl Freedom<'_> {
    pub const FULL: Freedom<'static> = Freedom { may_add: &|_| true, may_use: &|_| true };
}

impl Grammar {
    /// The plainest value that one of `leaves` accepts and that passes `test`.
    pub fn plainest(&self, leaves: &[Pattern], test: impl Fn(&str) -> bool) -> Option<Sample> {
        let of = |&leaf| self.patterns.samples(leaf).take(TRIES).find(|sample| test(&sample.text));
        leaves.iter().filter_map(of).min_by_key(|own| (own.is_reference(), own.text.is_empty()))
    }

    /// As few attributes as `pattern` can do with, or `None` if they cannot be found.
    pub fn required_attributes(
        &mut self,
        pattern: Pattern,
        freedom: &Freedom,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Given>>, Limit> {
        /// Enough new names for a wildcard to find one that is free.
        const FRESH: usize = 4;
        meter.spend(Work::ALLOCATION)?;
        if self.patterns.is_nullable(pattern) {
            return Ok(Some(Vec::new()));
        }
        let node = self.patterns.node(pattern).clone();
        let parts = node.parts().iter().map(|&part| self.required_attributes(part, freedom, meter));
        let parts: Vec<_> = stack::guarded(|| parts.collect::<Result<_, _>>())?;
        Ok(match node {
            Node::NotAllowed => None,
            Node::Attribute(id) => {
                let leaves = self.patterns.value_leaves(self.attributes[id].value);
                let value = self.plainest(&leaves, |_| true).unwrap_or_default();
                let name = self.attributes[id].names.example(FRESH, freedom.may_add);
                name.map(|name| vec![Given { leaf: pattern, name, value, node: None }])
            }
            Node::Choice(_) => parts.into_iter().flatten().min_by_key(|all| {
                (all.iter().filter(|given| given.value.is_reference()).count(), all.len())
            }),
            _ => parts.into_iter().collect::<Option<Vec<_>>>().map(|parts| parts.concat()),
        })
    }

    /// An ID attribute with the value `id` that `tag` could have besides its own.
    fn extra_id(&mut self, tag: &Tag, id: &str, freedom: &Freedom) -> Option<Given> {
        let mut rest = tag.allowed;
        for given in &tag.attributes {
            if given.value.role() == Some(Role::Id) {
                return None;
            }
            rest = self.patterns.after(rest, Sort::Attribute, &[given.leaf]);
        }
        self.patterns.leaves(rest, Sort::Attribute).into_iter().find_map(|leaf| {
            let own = self.attribute_of(leaf);
            let name = own.names.single().filter(|name| (freedom.may_add)(name))?.clone();
            let value = self.patterns.sample_of(own.value, id.to_owned());
            let fits = value.role() == Some(Role::Id)
                && self.patterns.leaf_accepts_sample(own.value, &value)
                && tag.attributes.iter().all(|given| given.name != name);
            let rest = fits.then(|| self.patterns.after(rest, Sort::Attribute, &[leaf]))?;
            self.patterns.is_nullable(rest).then_some(Given { leaf, name, value, node: None })
        })
    }
}

impl Instance {
    fn values(&mut self) -> impl Iterator<Item = &mut Sample> {
        self.items.iter_mut().flat_map(|item| {
            let (attributes, text) = match item {
                Item::Open(tag) => (&mut tag.attributes[..], None),
                Item::Text { value, .. } => (&mut [][..], Some(value)),
                _ => (&mut [][..], None),
            };
            attributes.iter_mut().map(|given| &mut given.value).chain(text)
        })
    }

    /// Makes IDs unique, and references resolve if any element can carry an ID. Says whether
    /// they all do.
    pub fn link(&mut self, grammar: &mut Grammar, freedom: &Freedom) -> bool {
        // Keys are not decided. Distinct values are likelier to meet them, and equal ones their references.
        let keys = &grammar.omissions;
        if !keys.is_empty() && !keys.iter().any(|key| key.definition.starts_with("keyref")) {
            self.distinguish(None, freedom);
        }
        let mut ids = self.distinguish(Some(Role::Id), freedom);
        let is_idref = |value: &Sample| matches!(value.role(), Some(Role::IdRef | Role::IdRefs));
        let mut references: Vec<Sample> =
            self.values().filter(|value| is_idref(value)).map(|value| value.clone()).collect();
        references.sort_by_key(|value| !value.is_pinned);
        // Tags that cannot take one ID are not asked again for the next.
        let mut next = 0;
        for reference in &references {
            if !reference.is_pinned && target(reference, &ids, freedom).is_some() {
                continue;
            }
            for id in reference.text.split_ascii_whitespace() {
                while !ids.iter().any(|known| known == id) && next < self.items.len() {
                    if let Item::Open(tag) = &mut self.items[next]
                        && let Some(given) = grammar.extra_id(tag, id, freedom)
                    {
                        tag.attributes.push(given);
                        ids.push(id.to_owned());
                    }
                    next += 1;
                }
            }
        }
        let mut all_resolve = true;
        for value in self.values() {
            let others = match value.role() {
                Some(Role::IdRef | Role::IdRefs) => &ids,
                Some(Role::Entity) => &grammar.unparsed_entities,
                _ => continue,
            };
            if let Some(text) = target(value, others, freedom).filter(|_| !value.is_pinned) {
                value.text.clone_from(text);
            }
            let is_known = |word| others.iter().any(|other| other == word);
            all_resolve &= value.text.split_ascii_whitespace().all(is_known);
        }
        all_resolve
    }

    /// Changes each value with this role that is the same as an earlier one, and gives them all.
    fn distinguish(&mut self, role: Option<Role>, freedom: &Freedom) -> Vec<String> {
        let mut values: Vec<&mut Sample> =
            self.values().filter(|value| value.role() == role).collect();
        values.sort_by_key(|value| !value.is_pinned);
        let mut taken = FxHashSet::default();
        for (number, value) in values.iter_mut().enumerate() {
            let must_change = taken.contains(&value.text)
                && (role.is_some() || !(value.is_pinned || value.text.is_empty()));
            if let Some(datatype) = value.datatype.as_ref().filter(|_| must_change) {
                let numbered = [format!("{}{}", value.text, number + 1)];
                let numbered =
                    numbered.into_iter().filter(|text| datatype.accepts(text, &|_| None));
                let others = datatype.texts().filter(|text| !text.trim_ascii().is_empty());
                let is_free = |text: &String| !taken.contains(text) && (freedom.may_use)(text);
                if let Some(text) = numbered.chain(others.take(TRIES)).find(is_free) {
                    value.text = text;
                }
            }
            taken.insert(value.text.clone());
        }
        values.into_iter().map(|value| value.text.clone()).collect()
    }
}

/// One of `candidates` that `reference` can be changed to.
fn target<'a>(
    reference: &Sample,
    candidates: &'a [String],
    freedom: &Freedom,
) -> Option<&'a String> {
    let datatype = reference.datatype.as_ref()?;
    candidates.iter().find(|text| (freedom.may_use)(text) && datatype.accepts(text, &|_| None))
}
