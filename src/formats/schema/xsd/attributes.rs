//! The attributes that a complex type has, and wildcards.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::components::{Components, Item, Key, Kind};
use crate::automata::schema::name::{Name, NameClass};
use crate::kernel::error::Result;
use crate::kernel::stack::guarded;

/// A set of namespaces, and how the names in them are validated.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Wildcard<'a> {
    /// Whether the set is all but those listed.
    negated: bool,
    listed: BTreeSet<&'a str>,
    /// `strict`, `lax` or `skip`.
    pub processing: &'a str,
}

impl<'a> Wildcard<'a> {
    pub fn read(components: &Components<'a>, item: Item<'a>) -> Result<Wildcard<'a>> {
        let namespace = |word: &'a str| match word {
            "##targetNamespace" => Ok(item.target),
            "##local" => Ok(""),
            _ if word.starts_with("##") => {
                let help = "write `##any`, `##other`, or a list of `##targetNamespace`, `##local` and namespaces";
                Err(components.error(item, format!("`{word}` cannot stand in this list"), help))
            }
            _ => Ok(word),
        };
        let (negated, listed) = match item.node.get("namespace").unwrap_or("##any") {
            "##any" => (true, BTreeSet::new()),
            "##other" => (true, [item.target, ""].into()),
            list => (false, list.split_ascii_whitespace().map(namespace).collect::<Result<_>>()?),
        };
        Ok(Wildcard {
            negated,
            listed,
            processing: item.node.get("processContents").unwrap_or("strict"),
        })
    }

    pub fn contains(&self, namespace: &str) -> bool {
        self.listed.contains(namespace) != self.negated
    }

    /// The union or the intersection, which is processed as this one is.
    fn combine(&self, other: &Wildcard<'a>, operator: fn(bool, bool) -> bool) -> Wildcard<'a> {
        let negated = operator(self.negated, other.negated);
        let stands_out = |namespace: &&str| {
            operator(self.contains(namespace), other.contains(namespace)) != negated
        };
        let listed = self.listed.union(&other.listed).copied().filter(stands_out).collect();
        Wildcard { negated, listed, processing: self.processing }
    }

    /// Its names, without `excluded`, or `None` if it has none. The class is one that RELAX NG can write.
    pub fn names_except(&self, excluded: &[Key<'a>]) -> Option<NameClass> {
        let names = |keep: &dyn Fn(&str) -> bool| -> Vec<NameClass> {
            let kept = excluded.iter().filter(|(namespace, _)| keep(namespace));
            kept.map(|&(namespace, local)| Name::new(namespace, local).into()).collect()
        };
        let without = |class: NameClass, others: Vec<NameClass>| {
            if others.is_empty() { class } else { class.except(NameClass::Choice(others)) }
        };
        let whole = |namespace: &str| NameClass::Namespace(namespace.into());
        if self.negated {
            let mut others = names(&|namespace| self.contains(namespace));
            others.extend(self.listed.iter().copied().map(whole));
            return Some(without(NameClass::Any, others));
        }
        let classes = self
            .listed
            .iter()
            .map(|&own| without(whole(own), names(&|namespace| namespace == own)));
        (!self.listed.is_empty()).then(|| NameClass::Choice(classes.collect()))
    }
}

/// One attribute of a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Use<'a> {
    /// The `attribute` element in the type or the group.
    pub item: Item<'a>,
    /// The same, or the global one that it refers to.
    pub declaration: Item<'a>,
}

#[derive(Clone, Default)]
pub(super) struct Attributes<'a> {
    pub uses: BTreeMap<Key<'a>, Use<'a>>,
    prohibited: BTreeSet<Key<'a>>,
    pub wildcard: Option<(Wildcard<'a>, Item<'a>)>,
}

impl<'a> Attributes<'a> {
    /// Adds what a type inherits from its base.
    pub fn inherit(&mut self, base: &Attributes<'a>, extends: bool) {
        for (key, inherited) in
            base.uses.iter().filter(|(key, _)| extends || !self.prohibited.contains(key))
        {
            self.uses.entry(*key).or_insert(*inherited);
        }
        if extends && let Some((inherited, item)) = &base.wildcard {
            self.add_wildcard(inherited, *item, |own, inherited| own || inherited);
        }
    }

    fn add_wildcard(
        &mut self,
        other: &Wildcard<'a>,
        item: Item<'a>,
        operator: fn(bool, bool) -> bool,
    ) {
        match &mut self.wildcard {
            Some((own, _)) => *own = own.combine(other, operator),
            None => self.wildcard = Some((other.clone(), item)),
        }
    }

    fn add(&mut self, components: &Components<'a>, key: Key<'a>, new: Use<'a>) -> Result<()> {
        if self.uses.entry(key).or_insert(new).declaration == new.declaration {
            return Ok(());
        }
        let first = components.span(self.uses[&key].item).position();
        let message = format!("the attribute `{}` is already declared at {first}", key.1);
        Err(components.error(new.item, message, "remove one of them"))
    }
}

/// The attribute groups that have been read. `None` marks one that is being read.
#[derive(Default)]
pub(super) struct AttributeGroups<'a>(FxHashMap<Item<'a>, Option<Rc<Attributes<'a>>>>);

impl<'a> AttributeGroups<'a> {
    /// The attributes that the children of `parent` declare.
    pub fn within(
        &mut self,
        components: &Components<'a>,
        parent: Item<'a>,
    ) -> Result<Attributes<'a>> {
        let mut attributes = Attributes::default();
        if let Some(item) = components.only(parent, &["anyAttribute"])? {
            attributes.wildcard = Some((Wildcard::read(components, item)?, item));
        }
        for item in parent.children() {
            if item.node.name == "attribute" {
                let (key, declaration) = if item.node.get("ref").is_some() {
                    let global = components.referent(item, "ref", Kind::Attribute)?;
                    (global.key(), global)
                } else {
                    (components.local_key(item, "attributeFormDefault")?, item)
                };
                if item.node.get("use") == Some("prohibited") {
                    attributes.prohibited.insert(key);
                } else {
                    attributes.add(components, key, Use { item, declaration })?;
                }
            } else if item.node.name == "attributeGroup" {
                let group = self
                    .group(components, components.referent(item, "ref", Kind::AttributeGroup)?)?;
                group
                    .uses
                    .iter()
                    .try_for_each(|(&key, &new)| attributes.add(components, key, new))?;
                if let Some((wildcard, item)) = &group.wildcard {
                    attributes.add_wildcard(wildcard, *item, |own, other| own && other);
                }
            }
        }
        Ok(attributes)
    }

    pub fn group(
        &mut self,
        components: &Components<'a>,
        group: Item<'a>,
    ) -> Result<Rc<Attributes<'a>>> {
        if let Some(known) = self.0.get(&group) {
            return known.clone().ok_or_else(|| components.circular(group));
        }
        self.0.insert(group, None);
        let attributes = Rc::new(guarded(|| self.within(components, group))?);
        self.0.insert(group, Some(attributes.clone()));
        Ok(attributes)
    }
}
