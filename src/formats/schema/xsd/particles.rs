//! Lowers content models. Counts stay counts, and `all` is an interleaving.
//!
//! A reference to an element is a choice among its substitution group, and a wildcard a choice among
//! the global elements that it allows.

use std::num::IntErrorKind;

use super::attributes::Wildcard;
use super::components::{Item, Key, Kind};
use super::lowering::{Lowering, Waiting, one_name};
use super::vocabulary::PARTICLES;
use crate::automata::schema::name::NameClass;
use crate::automata::schema::pattern::Pattern;
use crate::kernel::error::Result;
use crate::kernel::stack::guarded;
use crate::kernel::work::Work;

impl<'a> Lowering<'a> {
    fn occurrences(&self, item: Item<'a>) -> Result<(u64, Option<u64>)> {
        let count = |attribute: &str| match item.node.get(attribute).unwrap_or("1") {
            "-0" => Ok(0),
            text => text.parse().or_else(|error: std::num::ParseIntError| match error.kind() {
                // No document is long enough to tell the difference.
                IntErrorKind::PosOverflow => Ok(u64::MAX),
                _ => {
                    let help = "write a whole number; `maxOccurs` can also be `unbounded`";
                    Err(self.components.error(
                        item,
                        format!("`{attribute}` cannot be `{text}`"),
                        help,
                    ))
                }
            }),
        };
        let min = count("minOccurs")?;
        if item.node.get("maxOccurs") == Some("unbounded") {
            return Ok((min, None));
        }
        let max = count("maxOccurs")?;
        if max < min {
            let message = format!("`minOccurs` is {min}, but `maxOccurs` is only {max}");
            return Err(self.components.error(
                item,
                message,
                "give both; each is 1 unless it is given",
            ));
        }
        Ok((min, Some(max)))
    }

    /// The pattern of a particle, or of the definition of a group.
    pub fn particle(&mut self, item: Item<'a>) -> Result<Pattern> {
        if let Some(&known) = self.known.particles.get(&item) {
            return known.ok_or_else(|| self.components.circular(item));
        }
        self.types.meter.spend(Work::ALLOCATION)?;
        self.known.particles.insert(item, None);
        let (min, max) = self.occurrences(item)?;
        let term = guarded(|| self.term(item))?;
        let pattern = self.grammar.patterns.repeat(term, min, max);
        self.known.particles.insert(item, Some(pattern));
        Ok(pattern)
    }

    fn term(&mut self, item: Item<'a>) -> Result<Pattern> {
        let components = self.components;
        match (item.node.name, item.node.get("ref")) {
            ("element", Some(_)) => {
                return self.substitution_group(components.referent(item, "ref", Kind::Element)?);
            }
            ("element", None) => {
                return Ok(self.element(components.local_key(item, "elementFormDefault")?, item));
            }
            ("any", _) => return self.wildcard(item),
            ("group", _) => {
                let inner = components.only(item, &PARTICLES)?;
                return self.particle(
                    inner.map_or_else(|| components.referent(item, "ref", Kind::Group), Ok)?,
                );
            }
            _ => {}
        }
        let mut parts = Vec::new();
        for child in item.children() {
            // What can occur no times is left out, which in a choice is not the same as being empty.
            // libxml2, unlike the standard, keeps a local declaration.
            if self.occurrences(child)?.1 != Some(0) || child.node.get("name").is_some() {
                parts.push(self.particle(child)?);
            }
        }
        let patterns = &mut self.grammar.patterns;
        Ok(match item.node.name {
            "choice" => patterns.choice(parts),
            "all" => patterns.interleave(parts),
            _ => patterns.sequence(parts),
        })
    }

    /// The element that `item` declares. Its content is lowered later.
    pub fn element(&mut self, key: Key<'a>, item: Item<'a>) -> Pattern {
        if item.is_true("abstract") {
            return Pattern::NOT_ALLOWED;
        }
        *self.known.declarations.entry(item).or_insert_with(|| {
            let (id, pattern) = self.grammar.declare(one_name(key), self.components.span(item));
            self.waiting.push(Waiting::Declared(id, item));
            pattern
        })
    }

    pub fn substitution_group(&mut self, head: Item<'a>) -> Result<Pattern> {
        if let Some(&known) = self.known.heads.get(&head) {
            return Ok(known);
        }
        let members = self.hierarchy.substitutes(&mut self.types, head)?;
        let members: Vec<Pattern> =
            members.into_iter().map(|member| self.element(member.key(), member)).collect();
        Ok(*self.known.heads.entry(head).or_insert(self.grammar.patterns.choice(members)))
    }

    fn wildcard(&mut self, item: Item<'a>) -> Result<Pattern> {
        let wildcard = Wildcard::read(self.components, item)?;
        if let Some(&known) = self.known.wildcards.get(&wildcard) {
            return Ok(known);
        }
        let validated =
            |global: &Item<'a>| wildcard.processing != "skip" && wildcard.contains(global.target);
        let globals: Vec<Item<'a>> = self.components.all(Kind::Element).filter(validated).collect();
        self.types.meter.spend(Work::ALLOCATION * globals.len())?;
        let mut options: Vec<Pattern> =
            globals.iter().map(|&global| self.element(global.key(), global)).collect();
        let declared: Vec<Key<'a>> = globals.into_iter().map(Item::key).collect();
        if let Some(names) =
            wildcard.names_except(&declared).filter(|_| wildcard.processing != "strict")
        {
            let (id, pattern) = self.grammar.declare(names, self.components.span(item));
            options.push(pattern);
            match wildcard.processing {
                "skip" => self.grammar.elements[id].content = self.anything(item),
                _ => self.waiting.push(Waiting::Undeclared(id, item)),
            }
        }
        Ok(*self.known.wildcards.entry(wildcard).or_insert(self.grammar.patterns.choice(options)))
    }

    /// Any attributes and any children.
    fn anything(&mut self, item: Item<'a>) -> Pattern {
        *self.known.skipped.get_or_insert_with(|| {
            let grammar = &mut self.grammar;
            let (id, element) = grammar.declare(NameClass::Any, self.components.span(item));
            let attribute =
                grammar.attribute(NameClass::Any, Pattern::TEXT, self.components.span(item));
            let [attributes, elements] =
                [attribute, element].map(|one| grammar.patterns.repeat(one, 0, None));
            let children = grammar.patterns.interleave([elements, Pattern::TEXT]);
            grammar.elements[id].content = grammar.patterns.group(attributes, children);
            grammar.elements[id].content
        })
    }
}
