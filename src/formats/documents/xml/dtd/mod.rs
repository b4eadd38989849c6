//! The declarations of a DTD, whether it is a schema or the DOCTYPE of a document.
//!
//! Large DTDs say the same things again and again through parameter entities. So a content model is
//! parsed once for each distinct text, and an entity that holds whole attributes once in all.

mod parameters;
mod reader;
mod syntax;
mod text;

use std::ops::Range;
use std::rc::Rc;

use self::parameters::Replacement;
use self::reader::Reader;
use self::syntax::Rule;
pub(crate) use self::syntax::{Content, Definition, Kind, Particle, Presence, Term};
use self::text::Text;
use super::entities::Entities;
use super::{Flaw, lexical};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Error, ErrorKind, Result};
use crate::text::{Source, Span};

/// Reads the file with this public and system identifier, which is named at this place.
pub(crate) type Locate<'a> = &'a mut dyn FnMut(Option<&str>, &str, &Span) -> Result<Source>;

/// What a DTD declares, in its own order.
#[derive(Default)]
pub(crate) struct Declarations {
    pub elements: Vec<ElementDeclaration>,
    /// Each with the name of its element. Elements share the lists that come from one entity.
    pub attributes: Vec<(Rc<str>, Rc<AttributeList>)>,
    pub unparsed_entities: Vec<String>,
}

pub(crate) struct ElementDeclaration {
    pub name: Box<str>,
    /// Shared among the elements whose models have the same text.
    pub content: Rc<Content>,
    pub declared: Span,
}

pub(crate) struct AttributeList {
    pub definitions: Vec<Definition>,
    declared: Span,
    /// Whether `declared` is the very text that was parsed.
    is_verbatim: bool,
}

impl AttributeList {
    /// Where one of the definitions is, as nearly as is known.
    pub fn place(&self, definition: &Definition) -> Span {
        if !self.is_verbatim {
            return self.declared.clone();
        }
        let start = self.declared.start + definition.offset;
        self.declared.source.span(start, start + definition.name.len())
    }
}

/// An error, with the place that it is about unless it has a position already.
struct Fault(Error, Span);

impl Fault {
    fn new(at: &Span, message: impl Into<String>) -> Fault {
        Fault(Error::input(message), at.clone())
    }

    /// A flaw somewhere in `at`.
    fn of(flaw: Flaw, at: &Span) -> Fault {
        Fault(flaw.0, at.clone())
    }

    /// A flaw in the text of `at`.
    fn within(Flaw(error, place): Flaw, at: &Span) -> Fault {
        Fault(error, part(at, place))
    }

    fn help(self, help: impl Into<String>) -> Fault {
        Fault(self.0.with_help(help), self.1)
    }
}

/// These bytes of the text of `whole`.
fn part(whole: &Span, bytes: Range<usize>) -> Span {
    let inside = |at: usize| whole.source.text().floor_char_boundary(whole.start + at);
    whole.source.span(inside(bytes.start), inside(bytes.end))
}

/// Reads a file of declarations, and all that it includes.
pub(crate) fn read(source: &Source, locate: Locate, meter: &mut Meter) -> Result<Declarations> {
    let mut entities = Entities::default();
    entities.progress = source.text().len() as u64;
    let mut reader = Reader::new(&mut entities, Some(locate), meter);
    let whole = source.span(0, source.text().len());
    let checked = lexical::check_characters(source.text());
    let read = checked
        .map_err(|flaw| Fault::within(flaw, &whole))
        .and_then(|()| reader.included(&Replacement::File(source.clone()), &whole));
    match read {
        Ok(()) => Ok(reader.declarations),
        Err(Fault(error, at)) if error.kind() == ErrorKind::Input && error.position().is_none() => {
            Err(error.at(at.position()))
        }
        Err(Fault(error, _)) => Err(error),
    }
}

/// Reads a document's `<!DOCTYPE … >` into `entities`.
pub(super) fn doctype(text: &str, entities: &mut Entities, meter: &mut Meter) -> Result<(), Flaw> {
    let mut end = 0;
    for pair in syntax::parse(Rule::doctype, text, "DOCTYPE")?.flatten() {
        match pair.as_rule() {
            Rule::doctype => end = pair.as_span().end(),
            Rule::name => _ = syntax::name(&pair)?,
            Rule::public => syntax::check_public(&pair)?,
            Rule::external => entities.incomplete = true,
            _ => {}
        }
    }
    if text[end..].starts_with('[') {
        let source = Source::new("", text);
        let subset = Text::verbatim(&source, end + 1);
        let mut reader = Reader::new(entities, None, meter);
        let as_flaw = |Fault(error, at)| Flaw(error, at.start..at.end);
        let length = reader.markup(&subset).map_err(as_flaw)?;
        let Some(rest) = subset.text[length..].strip_prefix(']') else {
            return Err(as_flaw(subset.stopped_at(length)));
        };
        end = text.len() - rest.trim_ascii_start().len();
        for (element, list) in reader.declarations.attributes {
            for attribute in &list.definitions {
                entities.declare_attribute(&element, &attribute.name, attribute.kind != Kind::Text);
            }
        }
    }
    if &text[end..] != ">" {
        return Err(Flaw::new(end..end + 1, "the DOCTYPE is malformed here"));
    }
    Ok(())
}
