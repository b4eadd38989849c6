//! The prolog's declarations, and the entities that they define.
//!
//! Nothing outside the document is ever read. An entity that is, or may be, declared to be there
//! stands for the text of its reference, and its name is reported (section 4.4.3 of XML 1.0).

use std::collections::BTreeSet;
use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;
use rustc_hash::FxHashMap;

use super::{Flaw, lexical};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/xml_declaration.pest"]
struct Grammar;

/// How deeply entities may nest.
pub(super) const MOST_NESTED: usize = 40;
/// Entities may expand to this many bytes in all, plus `GROWTH` for each byte of the document.
const ALLOWANCE: u64 = 10 << 20;
const GROWTH: u64 = 10;
/// How many unread entities are named.
const MOST_NAMED: usize = 10;

pub(crate) enum Definition {
    Internal(Rc<str>),
    External,
    Unparsed,
}

/// What a reference stands for.
pub(crate) enum Meaning {
    Character(char),
    Text(Rc<str>),
    Unread,
}

#[derive(Default)]
pub(crate) struct Entities {
    defined: FxHashMap<String, Definition>,
    /// Whether there may be declarations that have not been read.
    pub incomplete: bool,
    /// By element and attribute, whether the DOCTYPE gives it a type other than `CDATA`.
    tokenized: FxHashMap<String, FxHashMap<String, bool>>,
    standalone: bool,
    version_1_1: bool,
    /// The entities being expanded.
    active: Vec<Rc<str>>,
    expanded: u64,
    /// How much of the document has been read.
    pub progress: u64,
    pub unread: BTreeSet<String>,
}

/// The text before the first reference in `text`, that reference if there is one, and the rest.
fn split_at_reference(text: &str) -> Result<(&str, Option<&str>, &str), Flaw> {
    let Some((before, after)) = text.split_once('&') else { return Ok((text, None, "")) };
    let (name, rest) = after.split_once(';').ok_or_else(|| stray_ampersand(0))?;
    Ok((before, Some(name), rest))
}

/// Appends part of an attribute's value, in which all white space counts as spaces.
#[inline]
pub(crate) fn push_spaced(value: &mut String, text: &str) {
    const SPACES: [u8; 3] = *b"\n\t\r";
    if lexical::find_any(text.as_bytes(), SPACES) == text.len() {
        value.push_str(text);
    } else {
        value.push_str(&text.replace(SPACES.map(char::from), " "));
    }
}

pub(crate) fn stray_ampersand(at: usize) -> Flaw {
    Flaw::new(at..at + 1, "an `&` does not start a reference").help("write it as `&amp;`")
}

impl Entities {
    /// Reads `<?xml … ?>`.
    pub fn declaration(&mut self, text: &str) -> Result<(), Flaw> {
        let help = r#"it looks like `<?xml version="1.0" encoding="UTF-8"?>`"#;
        let parts = Grammar::parse(Rule::declaration, text).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            Flaw::new(at..at + 1, "the XML declaration is malformed here").help(help)
        })?;
        for part in parts {
            self.version_1_1 |= part.as_rule() == Rule::version && part.as_str().contains("1.1");
            self.standalone |= part.as_rule() == Rule::standalone && part.as_str().contains("yes");
        }
        Ok(())
    }

    /// The first definition of an entity counts.
    pub fn define(&mut self, name: &str, definition: Definition) {
        self.defined.entry(name.to_owned()).or_insert(definition);
    }

    /// Notes whether an attribute's type is one of tokens. Its first declaration counts.
    pub fn declare_attribute(&mut self, element: &str, attribute: &str, is_tokenized: bool) {
        let attributes = self.tokenized.entry(element.to_owned()).or_default();
        attributes.entry(attribute.to_owned()).or_insert(is_tokenized);
    }

    /// Drops the needless spaces from the value of an attribute, if it is declared to hold tokens.
    #[inline]
    pub fn normalize(&self, element: &str, attribute: &str, value: &mut String) {
        if !self.tokenized.is_empty()
            && self.tokenized.get(element).and_then(|own| own.get(attribute)) == Some(&true)
        {
            let tokens: Vec<&str> = value.split(' ').filter(|token| !token.is_empty()).collect();
            *value = tokens.join(" ");
        }
    }

    /// The character that `&reference;` gives by its number.
    pub fn character(&self, reference: &str) -> Result<char, Flaw> {
        let number = reference.strip_prefix('#').ok_or_else(|| stray_ampersand(0))?;
        let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
        let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'));
        let allowed =
            |&c: &char| lexical::is_character(c) || self.version_1_1 && ('\u{1}'..' ').contains(&c);
        code.and_then(char::from_u32).filter(allowed).ok_or_else(|| {
            Flaw::new(0..0, format!("`&{reference};` is not a character that XML allows"))
        })
    }

    /// The meaning of `&name;`.
    pub fn resolve(&mut self, name: &str) -> Result<Meaning, Flaw> {
        const PREDEFINED: [(&str, char); 5] =
            [("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')];
        if let Some(&(_, character)) = PREDEFINED.iter().find(|known| known.0 == name) {
            return Ok(Meaning::Character(character));
        } else if !lexical::is_name(name) {
            return self.character(name).map(Meaning::Character);
        }
        match self.defined.get(name) {
            Some(Definition::Internal(text)) => Ok(Meaning::Text(text.clone())),
            Some(Definition::Unparsed) => {
                Err(Flaw::new(0..0, format!("the entity `{name}` is not XML")))
            }
            None if !self.incomplete || self.standalone => {
                let flaw = Flaw::new(0..0, format!("the entity `{name}` is not declared"));
                Err(flaw
                    .help("write the character itself or its number, or declare it in the DOCTYPE"))
            }
            _ => {
                if self.unread.len() < MOST_NAMED {
                    self.unread.insert(name.to_owned());
                }
                Ok(Meaning::Unread)
            }
        }
    }

    /// Starts to expand an entity, if the bounds allow it.
    pub fn enter(&mut self, name: &str, text: &Rc<str>) -> Result<(), Flaw> {
        let problem = if self.active.iter().any(|active| Rc::ptr_eq(active, text)) {
            format!("the entity `{name}` contains itself")
        } else if self.active.len() >= MOST_NESTED {
            format!("entities are nested more than {MOST_NESTED} deep")
        } else {
            self.active.push(text.clone());
            return self.grow(text.len());
        };
        Err(Flaw::new(0..0, problem))
    }

    /// Counts the replacement of one reference by `length` bytes, if the bound allows it.
    pub fn grow(&mut self, length: usize) -> Result<(), Flaw> {
        /// A reference takes time even if its text is empty.
        const OVERHEAD: u64 = 16;
        self.expanded += length as u64 + OVERHEAD;
        if self.expanded <= ALLOWANCE + GROWTH * self.progress {
            return Ok(());
        }
        let megabytes = ALLOWANCE >> 20;
        let problem =
            format!("entities expand to more than {megabytes} MB plus {GROWTH} times the document");
        Err(Flaw::new(0..0, problem))
    }

    pub fn leave(&mut self) {
        self.active.pop();
    }

    /// Appends the value of an attribute, with references expanded and white space made spaces.
    pub fn attribute_value(&mut self, mut raw: &str, value: &mut String) -> Result<(), Flaw> {
        while !raw.is_empty() {
            let (before, reference, rest) = split_at_reference(raw)?;
            push_spaced(value, before);
            let Some(name) = reference else { break };
            match self.resolve(name)? {
                Meaning::Character(character) => value.push(character),
                Meaning::Unread => value.extend(["&", name, ";"]),
                Meaning::Text(text) if text.contains('<') => {
                    return Err(Flaw::new(
                        0..0,
                        format!("the entity `{name}` puts a `<` in an attribute"),
                    ));
                }
                Meaning::Text(text) => {
                    self.enter(name, &text)?;
                    self.attribute_value(&text, value)?;
                    self.leave();
                }
            }
            raw = rest;
        }
        Ok(())
    }
}
