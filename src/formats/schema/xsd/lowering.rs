//! The state that the lowering of particles and of elements share, and the patterns of attributes.

use rustc_hash::FxHashMap;

use super::attributes::{Attributes, Use, Wildcard};
use super::components::{Components, Item, Key, Kind};
use super::substitution::{Blocked, Hierarchy};
use super::types::{ANY_SIMPLE_TYPE, TypeId, Types};
use crate::automata::schema::datatype::{Constant, Datatype, Leaf};
use crate::automata::schema::grammar::{Dialect, Grammar};
use crate::automata::schema::name::{Name, NameClass, XSI};
use crate::automata::schema::pattern::{ElementId, Pattern};
use crate::kernel::error::Result;
use crate::kernel::work::Work;

/// All that the content of an element depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Expectation<'a> {
    pub declared: TypeId,
    pub blocked: Blocked,
    pub nillable: bool,
    /// The declaration, if it has a default or a fixed value.
    pub constraint: Option<Item<'a>>,
}

/// An element whose content is yet to be lowered.
pub(super) enum Waiting<'a> {
    Declared(ElementId, Item<'a>),
    /// One that this lax wildcard allows and nothing declares.
    Undeclared(ElementId, Item<'a>),
}

/// The patterns that have been made, by what they were made from.
#[derive(Default)]
pub(super) struct Known<'a> {
    pub declarations: FxHashMap<Item<'a>, Pattern>,
    pub heads: FxHashMap<Item<'a>, Pattern>,
    /// `None` marks a particle that is being lowered.
    pub particles: FxHashMap<Item<'a>, Option<Pattern>>,
    pub wildcards: FxHashMap<Wildcard<'a>, Pattern>,
    pub skipped: Option<Pattern>,
    pub expectations: FxHashMap<Expectation<'a>, Pattern>,
    attribute_lists: FxHashMap<TypeId, Pattern>,
    uses: FxHashMap<Use<'a>, Pattern>,
    texts: FxHashMap<Datatype, Pattern>,
}

pub(super) struct Lowering<'a> {
    pub components: &'a Components<'a>,
    pub types: Types<'a>,
    pub hierarchy: Hierarchy<'a>,
    pub grammar: Grammar,
    pub waiting: Vec<Waiting<'a>>,
    pub known: Known<'a>,
}

pub(super) fn one_name((namespace, local): Key<'_>) -> NameClass {
    Name::new(namespace, local).into()
}

/// The value of the `default` or `fixed` attribute of `item`, if the type has it.
pub(super) fn constraint(item: Item<'_>, datatype: &Datatype) -> Option<Constant> {
    let text = item.node.verbatim("fixed").or(item.node.verbatim("default"))?;
    datatype.constant(text, &|prefix| item.node.namespace_of(prefix).map(str::to_owned))
}

impl<'a> Lowering<'a> {
    pub fn new(types: Types<'a>) -> Result<Lowering<'a>> {
        let (components, hierarchy) = (types.components, Hierarchy::new(&types)?);
        let grammar = Grammar::new(Dialect::Xsd);
        Ok(Lowering {
            components,
            types,
            hierarchy,
            grammar,
            waiting: Vec::new(),
            known: Known::default(),
        })
    }

    /// The texts of a type, with each enumerated value by itself.
    pub fn texts(&mut self, datatype: &Datatype) -> Pattern {
        if datatype.is_any_text() {
            return Pattern::TEXT;
        } else if let Some(&known) = self.known.texts.get(datatype) {
            return known;
        }
        let patterns = &mut self.grammar.patterns;
        let leaves = datatype.alternatives().into_iter().map(|leaf| match leaf {
            Leaf::Value(constant) => patterns.value(constant),
            Leaf::Data(datatype) => patterns.data(datatype),
        });
        let leaves: Vec<Pattern> = leaves.collect();
        *self.known.texts.entry(datatype.clone()).or_insert(patterns.choice(leaves))
    }

    /// Refuses a `default` or `fixed` value that its own type lacks.
    pub fn check_constraint(&self, item: Item<'a>, datatype: &Datatype) -> Result<()> {
        match item.node.verbatim("fixed").or(item.node.verbatim("default")) {
            Some(text) if constraint(item, datatype).is_none() => {
                let message = format!("`{text}` is not a value of the type {datatype}");
                Err(self.components.error(item, message, "change the value or the type"))
            }
            _ => Ok(()),
        }
    }

    /// One attribute, which must be present.
    pub fn attribute(
        &mut self,
        key: Key<'a>,
        used @ Use { item, declaration }: Use<'a>,
    ) -> Result<Pattern> {
        if let Some(&known) = self.known.uses.get(&used) {
            return Ok(known);
        }
        let id = self.types.given(Item { redefined: None, ..declaration }, "type")?;
        let datatype = self.types.datatype(declaration, id.unwrap_or(ANY_SIMPLE_TYPE))?;
        self.check_constraint(item, &datatype)?;
        let fixing = [item, declaration].into_iter().find(|item| item.node.get("fixed").is_some());
        let value = match fixing.and_then(|item| constraint(item, &datatype)) {
            Some(constant) => self.grammar.patterns.value(constant),
            None => self.texts(&datatype),
        };
        let pattern = self.grammar.attribute(one_name(key), value, self.components.span(item));
        Ok(*self.known.uses.entry(used).or_insert(pattern))
    }

    /// All the attributes of a type.
    pub fn attributes(&mut self, id: TypeId) -> Result<Pattern> {
        if let Some(&known) = self.known.attribute_lists.get(&id) {
            return Ok(known);
        }
        let attributes = self.types.all[id].attributes.clone();
        let mut items = Vec::new();
        for (&key, &used) in &attributes.uses {
            let pattern = self.attribute(key, used)?;
            let required = used.item.node.get("use") == Some("required");
            items.push(if required { pattern } else { self.grammar.patterns.optional(pattern) });
        }
        items.push(self.other_attributes(&attributes)?);
        self.types.meter.spend(Work::ENTRY * items.len())?;
        Ok(*self.known.attribute_lists.entry(id).or_insert(self.grammar.patterns.sequence(items)))
    }

    /// Any number of the attributes that a type's wildcard allows and the type does not declare.
    fn other_attributes(&mut self, attributes: &Attributes<'a>) -> Result<Pattern> {
        let Some((wildcard, item)) = &attributes.wildcard else { return Ok(Pattern::EMPTY) };
        let mut taken: Vec<Key<'a>> = attributes.uses.keys().copied().collect();
        taken.extend(
            ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"]
                .map(|local| (XSI, local)),
        );
        let mut options = Vec::new();
        for global in self.components.all(Kind::Attribute).filter(|_| wildcard.processing != "skip")
        {
            self.types.meter.spend(Work::LOOKUP)?;
            let key = global.key();
            if wildcard.contains(key.0) && key.0 != XSI && !attributes.uses.contains_key(&key) {
                options.push(self.attribute(key, Use { item: global, declaration: global })?);
                taken.push(key);
            }
        }
        if let Some(names) =
            wildcard.names_except(&taken).filter(|_| wildcard.processing != "strict")
        {
            options.push(self.grammar.attribute(names, Pattern::TEXT, self.components.span(*item)));
        }
        let any = self.grammar.patterns.choice(options);
        Ok(self.grammar.patterns.repeat(any, 0, None))
    }
}
