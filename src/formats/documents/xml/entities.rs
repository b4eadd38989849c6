//! The prolog's declarations, and the entities that they define.
//!
//! Nothing outside the document is ever read. An entity that is, or may be, declared to be there
//! stands for the text of its reference, and its name is reported (section 4.4.3 of XML 1.0).

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::{Pair, Pairs};
use rustc_hash::FxHashMap;

use super::{Flaw, lexical};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/doctype.pest"]
struct Grammar;

/// How deeply entities may nest.
const MOST_NESTED: usize = 40;
/// Entities may expand to this many bytes in all, plus `GROWTH` for each byte of the document.
const ALLOWANCE: u64 = 10 << 20;
const GROWTH: u64 = 10;
/// How many unread entities are named.
const MOST_NAMED: usize = 10;

enum Definition {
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
    /// The names of parameter entities start with `%`.
    defined: FxHashMap<String, Definition>,
    /// Whether there may be declarations that have not been read.
    incomplete: bool,
    standalone: bool,
    version_1_1: bool,
    /// The entities being expanded.
    active: Vec<Rc<str>>,
    expanded: u64,
    /// How much of the document has been read.
    pub progress: u64,
    pub unread: BTreeSet<String>,
}

fn parse<'t>(rule: Rule, text: &'t str, what: &str) -> Result<Pairs<'t, Rule>, Flaw> {
    Grammar::parse(rule, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        Flaw::new(at..at + 1, format!("the {what} is malformed here"))
    })
}

fn range(pair: &Pair<Rule>) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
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
        for part in
            parse(Rule::declaration, text, "XML declaration").map_err(|flaw| flaw.help(help))?
        {
            self.version_1_1 |= part.as_rule() == Rule::version && part.as_str().contains("1.1");
            self.standalone |= part.as_rule() == Rule::standalone && part.as_str().contains("yes");
        }
        Ok(())
    }

    /// Reads `<!DOCTYPE … >`.
    pub fn doctype(&mut self, text: &str) -> Result<(), Flaw> {
        self.subset(parse(Rule::doctype, text, "DOCTYPE")?)
    }

    fn subset(&mut self, parts: Pairs<Rule>) -> Result<(), Flaw> {
        for part in parts {
            let place = range(&part);
            match part.as_rule() {
                Rule::external => self.incomplete = true,
                Rule::entity => self.define(part).map_err(|flaw| flaw.moved_to(place))?,
                Rule::reference => {
                    self.include(part.as_str().trim_end_matches(';'))
                        .map_err(|flaw| flaw.moved_to(place))?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn include(&mut self, name: &str) -> Result<(), Flaw> {
        let Some(Definition::Internal(text)) = self.defined.get(name) else {
            self.incomplete = true;
            return Ok(());
        };
        let text = text.clone();
        self.enter(name, &text)?;
        self.subset(parse(Rule::included, &text, "text of the parameter entity")?)?;
        self.leave();
        Ok(())
    }

    fn define(&mut self, entity: Pair<Rule>) -> Result<(), Flaw> {
        let (mut name, mut definition) = (String::new(), Definition::External);
        for part in entity.into_inner() {
            let text = part.as_str();
            match part.as_rule() {
                Rule::name if !lexical::is_name(text) => {
                    return Err(Flaw::new(0..0, format!("`{text}` is not a name")));
                }
                Rule::parameter | Rule::name => name += text,
                Rule::literal => {
                    definition = Definition::Internal(self.replacement(&text[1..text.len() - 1])?)
                }
                Rule::unparsed => definition = Definition::Unparsed,
                _ => {}
            }
        }
        self.defined.entry(name).or_insert(definition);
        Ok(())
    }

    /// References to characters are replaced where an entity is defined, and others where it is used.
    fn replacement(&self, mut literal: &str) -> Result<Rc<str>, Flaw> {
        if literal.contains('%') {
            let flaw =
                Flaw::new(0..0, "a declaration in the DOCTYPE cannot use a parameter entity");
            return Err(flaw.help("write a percent sign as `&#37;`"));
        }
        let mut text = String::new();
        while !literal.is_empty() {
            let (before, reference, rest) = split_at_reference(literal)?;
            text += before;
            match reference {
                Some(name) if lexical::is_name(name) => text.extend(["&", name, ";"]),
                Some(number) => text.push(self.character(number)?),
                None => {}
            }
            literal = rest;
        }
        Ok(text.into())
    }

    fn character(&self, reference: &str) -> Result<char, Flaw> {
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
        // A reference takes time even if its text is empty.
        self.expanded += text.len() as u64 + 16;
        let problem = if self.active.iter().any(|active| Rc::ptr_eq(active, text)) {
            format!("the entity `{name}` contains itself")
        } else if self.active.len() >= MOST_NESTED {
            format!("entities are nested more than {MOST_NESTED} deep")
        } else if self.expanded > ALLOWANCE + GROWTH * self.progress {
            format!(
                "entities expand to more than {} MB plus {GROWTH} times the document",
                ALLOWANCE >> 20
            )
        } else {
            self.active.push(text.clone());
            return Ok(());
        };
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
