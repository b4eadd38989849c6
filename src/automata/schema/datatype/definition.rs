//! A data type as its definition, and the test of a text against it.

use std::fmt;
use std::sync::Arc;

use super::builtin::{Builtin, Form, LISTS, Prefixes, STRING};
use super::constant::Constant;
use super::facet::Facet;
use super::regular::Regular;
use crate::kernel::error::{Error, Result};

/// Operations recurse through a definition, and visit a part once for each use of it.
const DEEPEST: usize = 200;
const MOST_PARTS: usize = 100_000;

/// A set of texts. Two types are equal if their definitions are, whatever their names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Datatype(pub(super) Arc<Definition>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Definition {
    pub variety: Variety,
    /// Those of all the restrictions that led here, sorted.
    pub facets: Vec<Facet>,
    depth: usize,
    parts: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variety {
    Atomic(&'static Builtin),
    /// Words that follow an expression. In XML Schema it is any number of one type.
    List(Regular<Leaf>),
    /// A text has the value that the first member to accept it gives.
    Union(Vec<Datatype>),
    /// The texts of a type that are none of some others.
    Except(Datatype, Vec<Leaf>),
}

/// A value or a type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Value(Constant),
    Data(Datatype),
}

impl Leaf {
    fn accepts(&self, text: &str, prefixes: Prefixes<'_>) -> bool {
        match self {
            Leaf::Value(constant) => constant.matches(text, prefixes),
            Leaf::Data(datatype) => datatype.accepts(text, prefixes),
        }
    }

    pub(super) fn datatype(&self) -> Option<&Datatype> {
        if let Leaf::Data(datatype) = self { Some(datatype) } else { None }
    }
}

/// What a type's values mean for the rest of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Id,
    IdRef,
    IdRefs,
    /// One unparsed entity, or a list of them.
    Entity,
}

impl Datatype {
    /// One of XML Schema's own types, by its local name.
    pub fn builtin(name: &str) -> Option<Datatype> {
        if let Some((_, item)) = LISTS.iter().find(|(list, _)| *list == name) {
            let items = Regular::Item(Leaf::Data(Datatype::builtin(item)?)).repeat(1, None);
            return Datatype::new(Variety::List(items)).ok();
        }
        let builtin = if name == "anySimpleType" { STRING } else { Builtin::named(name)? };
        Datatype::new(Variety::Atomic(builtin)).ok()
    }

    pub fn new(mut variety: Variety) -> Result<Datatype> {
        // `item+` has one definition, whether it is written so or with a facet.
        let mut facets = Vec::new();
        if let Variety::List(Regular::Repeat { body, min: min @ 1, max: None }) = &mut variety
            && matches!(**body, Regular::Item(_))
        {
            facets.push(Facet::Count("minLength", std::mem::take(min)));
        }
        let inner: Vec<&Datatype> = match &variety {
            Variety::Atomic(_) => Vec::new(),
            Variety::List(items) => items.items().into_iter().filter_map(Leaf::datatype).collect(),
            Variety::Union(members) => members.iter().collect(),
            Variety::Except(base, others) => {
                others.iter().filter_map(Leaf::datatype).chain([base]).collect()
            }
        };
        let depth = 1 + inner.iter().map(|inner| inner.0.depth).max().unwrap_or(0);
        let parts = 1 + inner.iter().map(|inner| inner.0.parts).sum::<usize>();
        if depth > DEEPEST || parts > MOST_PARTS {
            let error = Error::input("this data type is made of too many others");
            return Err(error.with_help("name each member of a union only once"));
        }
        Ok(Datatype(Arc::new(Definition { variety, facets, depth, parts })))
    }

    pub fn variety(&self) -> &Variety {
        &self.0.variety
    }

    /// The name and the value of each facet but the enumeration.
    pub fn parameters(&self) -> Vec<(&'static str, String)> {
        self.0.facets.iter().filter_map(|facet| Some((facet.name(), facet.text()?))).collect()
    }

    /// The type of a list's items, if they have one type and can be any number.
    pub fn item(&self) -> Option<&Leaf> {
        let Variety::List(Regular::Repeat { body, min: 0, max: None }) = self.variety() else {
            return None;
        };
        if let Regular::Item(item) = &**body { Some(item) } else { None }
    }

    pub fn is_any_text(&self) -> bool {
        self.0.facets.is_empty()
            && match self.variety() {
                Variety::Atomic(builtin) => {
                    matches!(builtin.form, Form::String | Form::Line | Form::Token)
                }
                Variety::List(_) => {
                    self.item().and_then(Leaf::datatype).is_some_and(Datatype::is_any_text)
                }
                Variety::Union(members) => members.iter().any(Datatype::is_any_text),
                Variety::Except(..) => false,
            }
    }

    pub fn role(&self) -> Option<Role> {
        match self.variety() {
            Variety::Atomic(builtin) => match builtin.name {
                "ID" => Some(Role::Id),
                "IDREF" => Some(Role::IdRef),
                "ENTITY" => Some(Role::Entity),
                _ => None,
            },
            Variety::List(_) => match self.item()?.datatype()?.role()? {
                Role::IdRef => Some(Role::IdRefs),
                role => Some(role),
            },
            Variety::Except(base, _) => base.role(),
            Variety::Union(_) => None,
        }
    }

    pub fn accepts(&self, text: &str, prefixes: Prefixes<'_>) -> bool {
        self.is_any_text() || self.constant(text, prefixes).is_some()
    }

    /// The value of a text, if the type has it.
    pub fn constant(&self, text: &str, prefixes: Prefixes<'_>) -> Option<Constant> {
        let found = self.unrestricted(text, prefixes)?;
        narrowed(found, &self.0.facets, prefixes).map(Constant::simplified)
    }

    /// The value of a text, without regard to the type's own facets.
    pub(super) fn unrestricted(&self, text: &str, prefixes: Prefixes<'_>) -> Option<Constant> {
        match self.variety() {
            Variety::Atomic(builtin) => Constant::read(builtin, text, prefixes),
            Variety::List(items) => {
                let words: Vec<&str> = text.split_ascii_whitespace().collect();
                let values: Option<Vec<Constant>> = match self.item().and_then(Leaf::datatype) {
                    Some(item) => words.iter().map(|word| item.constant(word, prefixes)).collect(),
                    None => items
                        .matches(&words, &|leaf, word| leaf.accepts(word, prefixes))
                        .then(|| words.iter().map(|word| Constant::token(word)).collect()),
                };
                values.map(Constant::list)
            }
            Variety::Union(members) => {
                members.iter().find_map(|member| member.constant(text, prefixes))
            }
            Variety::Except(base, others) => base
                .constant(text, prefixes)
                .filter(|_| !others.iter().any(|other| other.accepts(text, prefixes))),
        }
    }

    /// The type as a choice in which each enumerated value stands alone.
    pub fn alternatives(&self) -> Vec<Leaf> {
        let (enumerations, others): (Vec<Facet>, Vec<Facet>) =
            self.0.facets.iter().cloned().partition(|facet| matches!(facet, Facet::Enumeration(_)));
        match (enumerations.into_iter().next(), self.variety()) {
            (Some(Facet::Enumeration(values)), _) => {
                let kept = values.into_iter().filter_map(|value| {
                    // A list of words was simplified, and its length is the number of them.
                    let value = match self.variety() {
                        Variety::List(_) => {
                            self.unrestricted(value.text(), &|_| None).unwrap_or(value)
                        }
                        _ => value,
                    };
                    narrowed(value, &others, &|_| None)
                });
                kept.map(|value| Leaf::Value(value.simplified())).collect()
            }
            (_, Variety::Union(members)) if others.is_empty() => {
                members.iter().flat_map(Datatype::alternatives).collect()
            }
            _ => vec![Leaf::Data(self.clone())],
        }
    }
}

fn narrowed(mut value: Constant, facets: &[Facet], prefixes: Prefixes<'_>) -> Option<Constant> {
    for facet in facets {
        if !facet.admits(&value, prefixes) {
            return None;
        } else if let Facet::Pattern(pattern) = facet {
            value.narrow(pattern);
        }
    }
    Some(value)
}

impl fmt::Display for Leaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Leaf::Value(constant) => constant.fmt(f),
            Leaf::Data(datatype) => datatype.fmt(f),
        }
    }
}

/// The definition in short, such as `string {maxLength 8}`.
impl fmt::Display for Datatype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn either<T: ToString>(parts: impl IntoIterator<Item = T>) -> String {
            parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(" | ")
        }
        if let Some((name, _)) =
            LISTS.iter().find(|(name, _)| Datatype::builtin(name).as_ref() == Some(self))
        {
            return f.write_str(name);
        }
        match self.variety() {
            Variety::Atomic(builtin) => f.write_str(builtin.name)?,
            Variety::List(items) => write!(f, "list of ({})", either(items.items()))?,
            Variety::Union(members) => write!(f, "({})", either(members))?,
            Variety::Except(base, others) => write!(f, "{base} except ({})", either(others))?,
        }
        self.0.facets.iter().try_for_each(|facet| match facet {
            Facet::Enumeration(values) => write!(f, " {{{}}}", either(values)),
            _ => write!(f, " {{{} {}}}", facet.name(), facet.text().unwrap_or_default()),
        })
    }
}
