//! Pieces of a DTD's text that know where they come from, through any number of entities.

use std::ops::Range;

use super::{Fault, part};
use crate::formats::documents::xml::Flaw;
use crate::text::{Source, Span};

/// A text, and where it comes from.
pub(super) struct Text<'t> {
    pub text: &'t str,
    pub at: Span,
    /// Whether it is the text of `at`, rather than what `at` stands for.
    pub is_verbatim: bool,
}

impl<'t> Text<'t> {
    pub fn verbatim(source: &'t Source, start: usize) -> Text<'t> {
        let at = source.span(start, source.text().len());
        Text { text: &source.text()[start..], at, is_verbatim: true }
    }

    pub fn slice(&self, bytes: Range<usize>) -> Text<'t> {
        let at = if self.is_verbatim { part(&self.at, bytes.clone()) } else { self.at.clone() };
        Text { text: &self.text[bytes], at, is_verbatim: self.is_verbatim }
    }

    /// The text that this has become.
    pub fn expanded<'e>(&self, text: &'e str) -> Text<'e> {
        Text { text, at: self.at.clone(), is_verbatim: self.is_verbatim && text == self.text }
    }

    pub fn fault(&self, flaw: Flaw) -> Fault {
        if self.is_verbatim { Fault::within(flaw, &self.at) } else { Fault::of(flaw, &self.at) }
    }

    /// Explains why nothing can be read at this byte.
    pub fn stopped_at(&self, at: usize) -> Fault {
        let rest = &self.text[at..];
        let flaw = |length, message| Flaw::new(at..at + length, message);
        self.fault(if let Some(comment) = rest.strip_prefix("<!--") {
            match comment.find("--") {
                Some(dashes) => flaw(2, "a comment cannot contain `--`").shifted(4 + dashes),
                None => flaw(4, "this comment is never closed").help("end it with `-->`"),
            }
        } else if rest.starts_with("<![") {
            flaw(3, "this conditional section is malformed").help("it starts `<![INCLUDE[`")
        } else if rest.starts_with("<?") {
            flaw(2, "this processing instruction is malformed")
        } else if rest.strip_prefix("<!").is_some_and(|rest| rest.starts_with(char::is_uppercase)) {
            flaw(2, "this declaration is never closed").help("look for a missing `>` or quote")
        } else {
            flaw(1, "expected a declaration")
                .help("it starts `<!ELEMENT`, `<!ATTLIST` or `<!ENTITY`")
        })
    }
}
