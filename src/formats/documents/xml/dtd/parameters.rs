//! Parameter entities: their table, and their replacement in declarations and in literals.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Fault, Locate};
use crate::formats::documents::xml::entities::{Entities, MOST_NESTED, stray_ampersand};
use crate::formats::documents::xml::lexical;
use crate::text::{Source, Span};

#[derive(Clone)]
pub(super) enum Value {
    Internal(Rc<str>),
    External {
        public: Option<String>,
        system: String,
    },
    /// An external entity that has been read.
    File(Source),
}

pub(super) struct Parameter {
    pub value: Value,
    pub declared: Span,
}

/// The text of a parameter entity.
pub(super) enum Replacement {
    Internal(Rc<str>),
    File(Source),
}

impl Replacement {
    /// Where the text starts, which in a file is after any `<?xml … ?>`.
    pub fn start(&self) -> usize {
        let Replacement::File(source) = self else { return 0 };
        let text = source.text();
        let is_declared = text.strip_prefix("<?xml").is_some_and(|rest| rest.trim_start() != rest);
        if is_declared { text.find("?>").map_or(0, |end| end + "?>".len()) } else { 0 }
    }

    pub fn text(&self) -> &str {
        match self {
            Replacement::Internal(text) => text,
            Replacement::File(source) => &source.text()[self.start()..],
        }
    }
}

pub(super) struct Parameters<'a> {
    pub entities: &'a mut Entities,
    /// Finds external entities. A document's are not read.
    pub locate: Option<Locate<'a>>,
    pub defined: FxHashMap<Box<str>, Parameter>,
    /// The entities being replaced.
    active: Vec<Box<str>>,
}

/// The name in the reference that `text` starts with, if it starts with one.
pub(super) fn reference(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('%')?;
    let (name, after) = rest.split_at(lexical::name_length(rest));
    (!name.is_empty() && after.starts_with(';')).then_some(name)
}

/// Where the first reference outside quotes is, and its name.
pub(super) fn next_reference(text: &str) -> Option<(usize, &str)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    loop {
        at += lexical::find_any(&bytes[at..], *b"%\"'");
        match *bytes.get(at)? {
            b'%' => {
                if let Some(name) = reference(&text[at..]) {
                    return Some((at, name));
                }
            }
            quote => at += 1 + text[at + 1..].find(char::from(quote))?,
        }
        at += 1;
    }
}

impl<'a> Parameters<'a> {
    pub fn new(entities: &'a mut Entities, locate: Option<Locate<'a>>) -> Parameters<'a> {
        Parameters { entities, locate, defined: FxHashMap::default(), active: Vec::new() }
    }

    /// Starts to replace a reference at `at`, if the bounds allow it. `None` is an entity that a
    /// document keeps elsewhere; otherwise [`Parameters::leave`] must follow.
    pub fn enter(&mut self, name: &str, at: &Span) -> Result<Option<Replacement>, Fault> {
        let Some(replacement) = self.replacement(name, at)? else { return Ok(None) };
        if self.active.iter().any(|active| **active == *name) {
            return Err(Fault::new(at, format!("the entity `%{name};` contains itself")));
        } else if self.active.len() >= MOST_NESTED {
            return Err(Fault::new(
                at,
                format!("entities are nested more than {MOST_NESTED} deep"),
            ));
        }
        self.entities.grow(replacement.text().len()).map_err(|flaw| Fault::of(flaw, at))?;
        self.active.push(name.into());
        Ok(Some(replacement))
    }

    pub fn leave(&mut self) {
        self.active.pop();
    }

    fn replacement(&mut self, name: &str, at: &Span) -> Result<Option<Replacement>, Fault> {
        let Some(Parameter { value, declared }) = self.defined.get_mut(name) else {
            if self.locate.is_none() {
                return Ok(None);
            }
            let Fault(error, at) = Fault::new(at, format!("the entity `%{name};` is not declared"));
            let error = error.with_help("declare it before its first use");
            return Err(Fault(error.suggest(name, self.defined.keys().map(|key| &**key)), at));
        };
        Ok(Some(match value {
            Value::Internal(text) => Replacement::Internal(text.clone()),
            Value::File(source) => Replacement::File(source.clone()),
            Value::External { public, system } => {
                let Some(locate) = &mut self.locate else { return Ok(None) };
                let found = locate(public.as_deref(), system, declared);
                let source = found.map_err(|error| Fault(error, at.clone()))?;
                lexical::check_characters(source.text())
                    .map_err(|flaw| Fault::within(flaw, &source.span(0, source.text().len())))?;
                self.entities.progress += source.text().len() as u64;
                *value = Value::File(source.clone());
                Replacement::File(source)
            }
        }))
    }

    /// Refuses a reference inside a declaration of a document's DOCTYPE.
    fn check_allowed_inside(&self, at: &Span) -> Result<(), Fault> {
        if self.locate.is_some() {
            return Ok(());
        }
        let fault = Fault::new(at, "a declaration in the DOCTYPE cannot use a parameter entity");
        Err(fault.help("write a percent sign as `&#37;`"))
    }

    /// Appends the text of the entity `name` in a declaration, with a space on each side.
    pub fn expand_reference(
        &mut self,
        name: &str,
        at: &Span,
        out: &mut String,
    ) -> Result<(), Fault> {
        self.check_allowed_inside(at)?;
        if let Some(replacement) = self.enter(name, at)? {
            out.push(' ');
            self.expand(replacement.text(), at, out)?;
            out.push(' ');
            self.leave();
        }
        Ok(())
    }

    /// Appends part of a declaration, with the references outside quotes replaced.
    pub fn expand(&mut self, mut text: &str, at: &Span, out: &mut String) -> Result<(), Fault> {
        while let Some((start, name)) = next_reference(text) {
            out.push_str(&text[..start]);
            self.expand_reference(name, at, out)?;
            text = &text[start + name.len() + "%;".len()..];
        }
        out.push_str(text);
        Ok(())
    }

    /// Appends the value of an entity. References to characters and to parameter entities are
    /// replaced where an entity is defined, and others where it is used.
    pub fn expand_literal(
        &mut self,
        mut text: &str,
        at: &Span,
        out: &mut String,
    ) -> Result<(), Fault> {
        loop {
            let (plain, rest) = text.split_at(lexical::find_any(text.as_bytes(), *b"%&&"));
            out.push_str(plain);
            if rest.is_empty() {
                return Ok(());
            }
            let (whole, after) = rest.split_at(rest.find(';').map_or(0, |end| end + 1));
            if rest.starts_with('%') {
                self.check_allowed_inside(at)?;
                let stray = || Fault::new(at, "a `%` does not start a reference");
                let name = reference(whole).ok_or_else(|| stray().help("write it as `&#37;`"))?;
                if let Some(replacement) = self.enter(name, at)? {
                    self.expand_literal(replacement.text(), at, out)?;
                    self.leave();
                }
            } else {
                let inside = whole.get(1..whole.len().saturating_sub(1));
                let inside = inside.ok_or_else(|| Fault::of(stray_ampersand(0), at))?;
                if lexical::is_name(inside) {
                    out.push_str(whole);
                } else {
                    out.push(self.entities.character(inside).map_err(|flaw| Fault::of(flaw, at))?);
                }
            }
            text = after;
        }
    }
}
