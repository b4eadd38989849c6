//! Simple and complex types, with what they inherit. Particles are left as they were written.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::attributes::{AttributeGroups, Attributes};
use super::components::{Components, Item, Key, Kind};
use super::vocabulary::{NAMESPACE, PARTICLES, is_facet};
use crate::automata::schema::datatype::{
    BUILTINS, Datatype, LISTS, Leaf, Regular, Restriction, Variety,
};
use crate::kernel::budget::Meter;
use crate::kernel::error::Result;
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::stack::guarded;
use crate::kernel::work::Work;

id_type! {
    pub(super) struct TypeId;
}

#[derive(Clone)]
pub(super) enum Content<'a> {
    Empty,
    Simple(Datatype),
    /// The particles of the bases that were extended, and then the type's own.
    Elements {
        particles: Vec<Item<'a>>,
        mixed: bool,
    },
}

pub(super) struct Type<'a> {
    /// `None` for a built-in simple type.
    pub definition: Option<Item<'a>>,
    /// Only `anyType` has none.
    pub base: Option<TypeId>,
    /// Whether it extends its base, or else restricts it.
    pub extends: bool,
    pub content: Content<'a>,
    pub attributes: Rc<Attributes<'a>>,
    /// Those of a union.
    pub members: Vec<TypeId>,
}

impl<'a> Type<'a> {
    fn simple(
        definition: Option<Item<'a>>,
        base: TypeId,
        datatype: Datatype,
        members: Vec<TypeId>,
    ) -> Type<'a> {
        let content = Content::Simple(datatype);
        Type {
            definition,
            base: Some(base),
            extends: false,
            content,
            attributes: Rc::default(),
            members,
        }
    }

    /// The `complexType` that defines it, if one does.
    pub fn complex(&self) -> Option<Item<'a>> {
        self.definition.filter(|item| item.node.name == "complexType")
    }
}

pub(super) struct Types<'a> {
    pub components: &'a Components<'a>,
    pub all: IdVec<TypeId, Type<'a>>,
    /// The types that `xsi:type` can name.
    pub named: Vec<(Key<'a>, TypeId)>,
    builtin: FxHashMap<&'a str, TypeId>,
    /// `None` marks a type that is being read.
    defined: FxHashMap<Item<'a>, Option<TypeId>>,
    groups: AttributeGroups<'a>,
    pub meter: Meter,
}

/// The base of all other types.
pub(super) const ANY_TYPE: TypeId = TypeId::from_raw(0);
/// The base of all other simple types.
pub(super) const ANY_SIMPLE_TYPE: TypeId = TypeId::from_raw(1);

impl<'a> Types<'a> {
    /// Reads all the types that have names.
    pub fn new(components: &'a Components<'a>, meter: Meter) -> Result<Types<'a>> {
        let (all, named, builtin, defined, groups) = Default::default();
        let mut types = Types { components, all, named, builtin, defined, groups, meter };
        for item in components.all(Kind::Type).filter(|item| item.key() == (NAMESPACE, "anyType")) {
            types.define(item)?;
            types.all[ANY_TYPE].base = None;
        }
        let atomic = BUILTINS.iter().map(|builtin| (builtin.name, builtin.base));
        let lists = LISTS.iter().map(|&(name, _)| (name, "anySimpleType"));
        for (name, base) in [("anySimpleType", "anyType")].into_iter().chain(atomic).chain(lists) {
            let Some(datatype) = Datatype::builtin(name) else { continue };
            let base = types.builtin.get(base).copied().unwrap_or(ANY_TYPE);
            let id = types.all.push(Type::simple(None, base, datatype, Vec::new()));
            types.builtin.insert(name, id);
            // Only the types that enumerate notations have values.
            types.named.extend((name != "NOTATION").then_some(((NAMESPACE, name), id)));
        }
        for item in components.all(Kind::Type) {
            if item.target != NAMESPACE || !types.builtin.contains_key(item.key().1) {
                let id = types.define(item)?;
                types.named.push((item.key(), id));
            }
        }
        for group in components.all(Kind::AttributeGroup) {
            types.groups.group(components, group)?;
        }
        Ok(types)
    }

    fn by_name(&mut self, item: Item<'a>, name: &'a str) -> Result<TypeId> {
        let (namespace, local) = self.components.expand(item, name)?;
        let builtin = self.builtin.get(local);
        if let (NAMESPACE, Some(&id)) = (namespace, builtin) {
            return Ok(id);
        }
        let definition =
            self.components.find(item, Kind::Type, (namespace, local)).map_err(|error| {
                match (namespace, builtin) {
                    (NAMESPACE, _) => error.suggest(local, self.builtin.keys().copied()),
                    (_, Some(_)) => error.with_help("give it the prefix of XML Schema's namespace"),
                    (_, None) => error,
                }
            })?;
        self.define(definition)
    }

    /// The type that `item` names in an attribute or defines in a child, if it does either.
    pub fn given(&mut self, item: Item<'a>, attribute: &str) -> Result<Option<TypeId>> {
        match (
            item.node.get(attribute),
            self.components.only(item, &["simpleType", "complexType"])?,
        ) {
            (Some(_), Some(inner)) => {
                let message = format!("the type is already given by `{attribute}`");
                Err(self.components.error(
                    inner,
                    message,
                    "remove the attribute or this definition",
                ))
            }
            (Some(name), None) => self.by_name(item, name).map(Some),
            (None, inner) => inner.map(|inner| self.define(inner)).transpose(),
        }
    }

    fn needed(&mut self, item: Item<'a>, attribute: &str) -> Result<TypeId> {
        match self.given(item, attribute)? {
            Some(id) => Ok(id),
            None => self.by_name(item, self.components.files.required(item.node, attribute)?),
        }
    }

    /// The texts of a type that `item` needs to be simple.
    pub fn datatype(&self, item: Item<'a>, id: TypeId) -> Result<Datatype> {
        match (&self.all[id].content, self.all[id].complex()) {
            (Content::Simple(datatype), None) => Ok(datatype.clone()),
            _ => {
                let message =
                    format!("`{}` needs a simple type here, not a complex one", item.node.name);
                Err(self.components.error(item, message, "name a built-in type or a `simpleType`"))
            }
        }
    }

    fn define(&mut self, item: Item<'a>) -> Result<TypeId> {
        if let Some(&known) = self.defined.get(&item) {
            return known.ok_or_else(|| self.components.circular(item));
        }
        self.defined.insert(item, None);
        let new = guarded(|| {
            if item.node.name == "simpleType" { self.simple(item) } else { self.complex(item) }
        })?;
        self.meter.spend(Work::ALLOCATION * (1 + new.attributes.uses.len()))?;
        let id = self.all.push(new);
        self.defined.insert(item, Some(id));
        Ok(id)
    }

    /// The one child that says how a type is derived.
    fn derivation(&self, item: Item<'a>, ways: &[&str]) -> Result<Item<'a>> {
        self.components.only(item, ways)?.ok_or_else(|| {
            let help = format!("put one of `{}` in it", ways.join("`, `"));
            self.components.error(item, format!("this `{}` is incomplete", item.node.name), help)
        })
    }

    fn simple(&mut self, item: Item<'a>) -> Result<Type<'a>> {
        let way = self.derivation(item, &["restriction", "list", "union"])?;
        let mut members = Vec::new();
        let variety = match way.node.name {
            "restriction" => {
                let base = self.needed(way, "base")?;
                let datatype = self.restrict(self.datatype(way, base)?, way)?;
                return Ok(Type::simple(
                    Some(item),
                    base,
                    datatype,
                    self.all[base].members.clone(),
                ));
            }
            "list" => {
                let id = self.needed(way, "itemType")?;
                Variety::List(Regular::Item(Leaf::Data(self.datatype(way, id)?)).repeat(0, None))
            }
            _ => {
                for name in way.node.get("memberTypes").unwrap_or_default().split_ascii_whitespace()
                {
                    members.push(self.by_name(way, name)?);
                }
                for inner in way.children() {
                    members.push(self.define(inner)?);
                }
                Variety::Union(
                    members.iter().map(|&id| self.datatype(way, id)).collect::<Result<_>>()?,
                )
            }
        };
        let datatype = self.components.files.locate(way.node, Datatype::new(variety))?;
        Ok(Type::simple(Some(item), ANY_SIMPLE_TYPE, datatype, members))
    }

    fn restrict(&self, base: Datatype, item: Item<'a>) -> Result<Datatype> {
        let (files, mut restriction) = (&self.components.files, Restriction::of(base));
        for node in item.children().map(|facet| facet.node).filter(|node| is_facet(node.name)) {
            let text = node.verbatim("value").map_or_else(|| files.required(node, "value"), Ok)?;
            let prefixes = |prefix: &str| node.namespace_of(prefix).map(str::to_owned);
            files.locate(node, restriction.add(node.name, text, &prefixes))?;
        }
        Ok(restriction.finish())
    }

    fn complex(&mut self, item: Item<'a>) -> Result<Type<'a>> {
        let components = self.components;
        let wrapper = components.only(item, &["simpleContent", "complexContent"])?;
        let (body, base) = match wrapper {
            None => (item, ANY_TYPE),
            Some(wrapper) => {
                if let Some(other) = item.children().find(|&child| child != wrapper) {
                    let message = format!(
                        "`{}` cannot stand beside `{}`",
                        other.node.name, wrapper.node.name
                    );
                    return Err(components.error(
                        other,
                        message,
                        "move it into the `extension` or `restriction`",
                    ));
                }
                let way = self.derivation(wrapper, &["restriction", "extension"])?;
                (way, self.by_name(way, components.files.required(way.node, "base")?)?)
            }
        };
        let extends = body.node.name == "extension";
        let mut attributes = self.groups.within(components, body)?;
        if wrapper.is_some() {
            attributes.inherit(&self.all[base].attributes, extends);
        }
        let content = match wrapper {
            Some(wrapper) if wrapper.node.name == "simpleContent" => {
                self.simple_content(body, base)?
            }
            _ => {
                let says_mixed =
                    wrapper.filter(|wrapper| wrapper.node.get("mixed").is_some()).unwrap_or(item);
                self.complex_content(body, extends.then_some(base), says_mixed.is_true("mixed"))?
            }
        };
        let attributes = Rc::new(attributes);
        Ok(Type {
            definition: Some(item),
            base: Some(base),
            extends,
            content,
            attributes,
            members: Vec::new(),
        })
    }

    fn simple_content(&mut self, way: Item<'a>, base: TypeId) -> Result<Content<'a>> {
        let inner = self.components.only(way, &["simpleType"])?;
        let datatype = match (inner, &self.all[base].content) {
            (Some(inner), _) => {
                let id = self.define(inner)?;
                self.datatype(inner, id)?
            }
            (None, Content::Simple(datatype)) => datatype.clone(),
            (None, _) => {
                let message = "the base of simple content must have simple content";
                return Err(self.components.error(way, message, "use `complexContent`"));
            }
        };
        self.restrict(datatype, way).map(Content::Simple)
    }

    fn complex_content(
        &self,
        body: Item<'a>,
        extended: Option<TypeId>,
        mixed: bool,
    ) -> Result<Content<'a>> {
        let is_empty = |particle: &Item<'a>| {
            let childless = particle.children().next().is_none();
            particle.node.get("maxOccurs") == Some("0")
                || match particle.node.name {
                    "group" => false,
                    "choice" => childless && particle.node.get("minOccurs") == Some("0"),
                    _ => childless,
                }
        };
        let own = self.components.only(body, &PARTICLES)?.filter(|particle| !is_empty(particle));
        let inherited = extended.map_or(&Content::Empty, |base| &self.all[base].content);
        let inherited = match inherited {
            _ if own.is_none() && !mixed => return Ok(inherited.clone()),
            Content::Simple(_) if own.is_none() => return Ok(inherited.clone()),
            Content::Simple(_) => {
                let message = "a type with simple content cannot be extended by elements";
                return Err(self.components.error(
                    body,
                    message,
                    "use `simpleContent`, and add only attributes",
                ));
            }
            Content::Elements { mixed: was, .. } if *was != mixed => {
                let message = "an extension and its base must both be mixed, or neither";
                return Err(self.components.error(
                    body,
                    message,
                    format!("write `mixed=\"{was}\"`"),
                ));
            }
            Content::Elements { particles, .. } => &particles[..],
            Content::Empty => &[],
        };
        Ok(Content::Elements { particles: inherited.iter().copied().chain(own).collect(), mixed })
    }
}
