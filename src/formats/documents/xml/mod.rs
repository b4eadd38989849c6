//! XML. quick-xml cuts the markup in the window into tokens, and this module checks them.
//!
//! A token that the window cuts short is read again once the window has moved. Text, comments and
//! CDATA sections can be as long as the document, so they bypass the tokeniser and are taken in
//! pieces. So does an end tag that is exactly the one expected.

mod content;
pub(crate) mod dtd;
mod entities;
mod lexical;
mod markup;
mod nodes;
mod options;
mod scope;

use std::io::BufRead;
use std::ops::Range;

use quick_xml::errors::{IllFormedError, SyntaxError};
use quick_xml::events::Event;

use self::content::Content;
use self::entities::Meaning;
pub(crate) use self::lexical::{is_character, is_name};
pub(crate) use self::markup::{Attribute, Markup, Run, Wants};
pub(crate) use self::nodes::Nodes;
pub use self::options::XmlOptions;
pub(crate) use self::scope::Scope;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, ErrorKind, Limit, Result};
use crate::kernel::work::Work;
use crate::text::Stream;

/// An error, with the bytes that it is about in the text at hand.
struct Flaw(Error, Range<usize>);

impl Flaw {
    #[cold]
    fn new(place: Range<usize>, message: impl Into<String>) -> Flaw {
        Flaw(Error::input(message), place)
    }

    fn help(self, help: impl Into<String>) -> Flaw {
        Flaw(self.0.with_help(help), self.1)
    }

    fn shifted(self, by: usize) -> Flaw {
        Flaw(self.0, self.1.start + by..self.1.end + by)
    }

    fn moved_to(self, place: Range<usize>) -> Flaw {
        Flaw(self.0, place)
    }
}

impl From<Limit> for Flaw {
    fn from(limit: Limit) -> Flaw {
        Flaw(limit.into(), 0..0)
    }
}

/// Where a text that is being read comes from.
#[derive(Clone, Copy)]
struct Origin {
    offset: u64,
    /// For the text of an entity, the number of elements that were open at its reference. All its
    /// nodes have the offset of that reference.
    floor: Option<usize>,
}

impl Origin {
    #[inline]
    fn offset(self, at: usize) -> u64 {
        if self.floor.is_some() { self.offset } else { self.offset + at as u64 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Comment,
    Cdata,
}

impl Section {
    fn opening(self) -> &'static str {
        if self == Section::Comment { "<!--" } else { "<![CDATA[" }
    }

    fn never_closed(self, at: usize) -> Flaw {
        let (what, end) =
            if self == Section::Comment { ("comment", "-->") } else { ("CDATA section", "]]>") };
        let flaw = Flaw::new(at..at + self.opening().len(), format!("this {what} is never closed"));
        flaw.help(format!("end it with `{end}`"))
    }
}

struct Reader<'m, M> {
    content: Content<'m, M>,
    /// The section that the last window ended in, and its offset.
    section: Option<(Section, u64)>,
    has_doctype: bool,
    meter: Meter,
}

/// Gives the names of entities that were not read.
pub(crate) fn read(
    stream: &mut Stream,
    markup: &mut impl Markup,
    budget: &Budget,
) -> Result<Vec<String>> {
    let content = Content::new(markup);
    let mut reader = Reader { content, section: None, has_doctype: false, meter: budget.meter() };
    let point = |stream: &Stream, Flaw(error, place): Flaw, base: u64| match error.kind() {
        ErrorKind::Input => stream.point(error, base + place.start as u64, place.len()),
        _ => error,
    };
    loop {
        let (text, origin) = (stream.text(), Origin { offset: stream.offset(0), floor: None });
        reader.content.entities.progress = stream.offset(text.len());
        let fed = lexical::check_characters(text)
            .and_then(|()| reader.feed(text, origin, stream.ended()));
        let used = fed.map_err(|mut flaw| {
            if let Ok([(line, column)]) =
                stream.input.locate(reader.content.left_open.as_slice(), budget).as_deref()
            {
                flaw = flaw
                    .help(format!("close the element that starts at line {line}, column {column}"));
            }
            point(stream, flaw, origin.offset)
        })?;
        if stream.ended() {
            break;
        }
        stream.advance(used)?;
    }
    let (flaw, base) = if let Some((section, offset)) = reader.section {
        (section.never_closed(0), offset)
    } else if let Some((offset, name)) = reader.content.innermost() {
        let flaw = Flaw::new(0..1 + name.len(), format!("this `<{name}>` is never closed"));
        (flaw.help(format!("add `</{name}>`")), offset)
    } else if !reader.content.has_root && !reader.content.wants.fragment {
        (Flaw::new(0..0, "there is no root element"), stream.offset(stream.text().trim_end().len()))
    } else {
        reader.content.end_text().map_err(|flaw| flaw.0)?;
        return Ok(reader.content.entities.unread.into_iter().collect());
    };
    Err(point(stream, flaw, base))
}

impl<M: Markup> Reader<'_, M> {
    /// Reads as much of `text` as can be, and says how much that is. Nothing follows it if `last`.
    fn feed(&mut self, mut text: &str, origin: Origin, last: bool) -> Result<usize, Flaw> {
        if !last {
            // The start of a `]]>` or `-->` waits for its end.
            text = text.trim_end_matches([']', '-']);
        }
        let mut at = 0;
        loop {
            if let Some((section, _)) = self.section {
                let rest = &text[at..];
                let length = self.section(section, rest, |byte| origin.offset(at + byte));
                let Some(length) = length.map_err(|flaw| flaw.shifted(at))? else {
                    return Ok(text.len());
                };
                (self.section, at) = (None, at + length);
            }
            at = self.tokens(text, at, origin, last)?;
            if self.section.is_none() {
                return Ok(at);
            }
        }
    }

    /// Reads the inside of a section. Gives the length up to its end, if that is in `text`.
    fn section(
        &mut self,
        section: Section,
        text: &str,
        offset: impl Fn(usize) -> u64,
    ) -> Result<Option<usize>, Flaw> {
        let end = text.find(if section == Section::Comment { "--" } else { "]]>" });
        match (section, end) {
            (Section::Cdata, _) => self.content.text(&text[..end.unwrap_or(text.len())], offset)?,
            (Section::Comment, Some(end)) if !text[end..].starts_with("-->") => {
                return Err(Flaw::new(end..end + 2, "a comment cannot contain `--`"));
            }
            _ => {}
        }
        Ok(end.map(|end| end + 3))
    }

    /// Reads from `first` to the end, into a section, or to an unfinished token, and says to where.
    fn tokens(
        &mut self,
        text: &str,
        first: usize,
        origin: Origin,
        last: bool,
    ) -> Result<usize, Flaw> {
        let mut start = self.plain(text, first, origin)?;
        // Starting here, the tokeniser cannot take a character of text for a byte-order mark.
        let first = start;
        let mut tokens = quick_xml::Reader::from_str(&text[first..]);
        tokens.config_mut().check_end_names = false;
        tokens.config_mut().allow_unmatched_ends = true;
        loop {
            if let [b'<', b'!', ..] = text.as_bytes()[start..]
                && let Some(section) = self
                    .start_section(&text[start..], origin.offset(start))
                    .map_err(|flaw| flaw.shifted(start))?
            {
                self.section = Some((section, origin.offset(start)));
                return Ok(start + section.opening().len());
            }
            let event = tokens.read_event();
            let end = first + tokens.buffer_position() as usize;
            let taken = match &event {
                Ok(Event::Eof) => return Ok(end),
                Ok(event) => self.token(
                    event,
                    &text[start..end],
                    Origin { offset: origin.offset(start), ..origin },
                ),
                Err(_) if !last && (end == text.len() || text.len() - start < 3) => {
                    return Ok(start);
                }
                Err(error) => Err(diagnose(error, &text[start..])),
            };
            taken.map_err(|flaw| flaw.shifted(start))?;
            start = self.plain(text, end, origin)?;
            tokens.stream().consume(start - end);
        }
    }

    /// Reads text and expected end tags from `at` on, and says where they end.
    #[inline]
    fn plain(&mut self, text: &str, mut at: usize, origin: Origin) -> Result<usize, Flaw> {
        let bytes = text.as_bytes();
        loop {
            let mut end = at + lexical::find_any(&bytes[at..], *b"<&]");
            while bytes.get(end) == Some(&b']') {
                if bytes[end..].starts_with(b"]]>") {
                    return Err(
                        Flaw::new(end..end + 3, "text cannot contain `]]>`").help("write `]]&gt;`")
                    );
                }
                end += 1 + lexical::find_any(&bytes[end + 1..], *b"<&]");
            }
            self.content
                .text(&text[at..end], |byte| origin.offset(at + byte))
                .map_err(|flaw| flaw.shifted(at))?;
            match self.content.expected_end(&bytes[end..], origin.floor.unwrap_or(0))? {
                Some(length) => at = end + length,
                None => return Ok(end),
            }
        }
    }

    fn start_section(&mut self, text: &str, offset: u64) -> Result<Option<Section>, Flaw> {
        let section = [Section::Comment, Section::Cdata]
            .into_iter()
            .find(|section| text.starts_with(section.opening()));
        match section {
            Some(Section::Comment) => self.content.comment(offset)?,
            Some(Section::Cdata) => self.content.check_inside(Section::Cdata.opening().len())?,
            None => {}
        }
        Ok(section)
    }

    #[inline]
    fn token(&mut self, event: &Event, raw: &str, origin: Origin) -> Result<(), Flaw> {
        let offset = |at| origin.offset(at);
        match event {
            Event::Start(_) => self.content.start(&raw[..raw.len() - 1], false, offset),
            Event::Empty(_) => self.content.start(&raw[..raw.len() - 2], true, offset),
            Event::End(name) => self.content.end(name, origin.floor.unwrap_or(0)),
            Event::GeneralRef(_) => {
                self.reference(raw, origin.offset).map_err(|flaw| flaw.moved_to(0..raw.len()))
            }
            _ => self.prolog(event, raw, origin),
        }
    }

    /// A declaration or a processing instruction.
    fn prolog(&mut self, event: &Event, raw: &str, origin: Origin) -> Result<(), Flaw> {
        let target = &raw[2..2 + lexical::name_length(&raw[2..])];
        let after = &raw[2 + target.len()..];
        match event {
            Event::Decl(_) if origin.offset == 0 => self.content.entities.declaration(raw),
            Event::DocType(_)
                if self.content.has_root || std::mem::replace(&mut self.has_doctype, true) =>
            {
                Err(Flaw::new(0..9, "there can be one DOCTYPE, before the root element"))
            }
            Event::DocType(_) => dtd::doctype(raw, &mut self.content.entities, &mut self.meter),
            _ if target.eq_ignore_ascii_case("xml") => {
                let flaw =
                    Flaw::new(0..5, "an XML declaration is `<?xml`, at the very start of the file");
                Err(flaw.help("remove it, or whatever comes before it"))
            }
            _ if target.is_empty() => {
                Err(Flaw::new(0..2, "this processing instruction has no name"))
            }
            _ if after != "?>" && !after.starts_with([' ', '\t', '\n']) => {
                let end = raw.len() - after.len();
                Err(Flaw::new(end..end + 1, "expected a space or `?>` after the name"))
            }
            _ => self.content.instruction(target, origin.offset),
        }
    }

    fn reference(&mut self, raw: &str, offset: u64) -> Result<(), Flaw> {
        let name = &raw[1..raw.len() - 1];
        self.content.check_inside(0)?;
        let text = match self.content.entities.resolve(name)? {
            Meaning::Character(c) => {
                return self.content.text(c.encode_utf8(&mut [0; 4]), |_| offset);
            }
            Meaning::Unread => return self.content.text(raw, |_| offset),
            Meaning::Text(text) => text,
        };
        self.meter.spend(Work::ALLOCATION * 2 + Work::READ * text.len())?;
        self.content.entities.enter(name, &text)?;
        let depth = self.content.depth();
        self.feed(&text, Origin { offset, floor: Some(depth) }, true)?;
        self.content.entities.leave();
        if self.content.depth() > depth || self.section.is_some() {
            return Err(Flaw::new(
                0..0,
                format!("the entity `{name}` opens something that it does not close"),
            ));
        }
        Ok(())
    }
}

/// Explains why no token starts `text`.
#[cold]
fn diagnose(error: &quick_xml::Error, text: &str) -> Flaw {
    use SyntaxError::{UnclosedDoctype, UnclosedPI, UnclosedXmlDecl};
    use quick_xml::Error::{IllFormed, Syntax};
    let flaw = |length, message| Flaw::new(0..length, message);
    match error {
        IllFormed(IllFormedError::UnclosedReference) => entities::stray_ampersand(0),
        IllFormed(IllFormedError::MissingDoctypeName) => flaw(9, "this DOCTYPE has no name"),
        Syntax(UnclosedPI | UnclosedXmlDecl) => {
            flaw(2, "this `<?` is never closed").help("end it with `?>`")
        }
        Syntax(UnclosedDoctype) if text.starts_with("<!DOCTYPE") => {
            flaw(9, "this DOCTYPE is never closed")
        }
        _ if text.starts_with("<!") => {
            flaw(2, "this `<!` starts no comment, CDATA section or DOCTYPE")
        }
        _ => {
            let attribute =
                (!text.starts_with("</")).then(|| lexical::start_tag(text, &mut Vec::new()).err());
            attribute
                .flatten()
                .unwrap_or_else(|| flaw(1, "this tag is never closed").help("end it with `>`"))
        }
    }
}
