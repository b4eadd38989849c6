//! What the readers have in common: white space, comments, quotes and syntax errors.

use std::borrow::Borrow;

use pest::RuleType;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::source::{Source, Span};
use crate::kernel::error::Error;

/// White space, as `grammars/lexical.pest` has it.
#[inline]
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

/// Text between an opening and a closing: a quote, or a comment that may span lines.
pub(crate) struct Enclosure {
    pub opening: &'static str,
    closing: &'static str,
    noun: &'static str,
}

pub(crate) const QUOTE: Enclosure = Enclosure { opening: "\"", closing: "\"", noun: "quote" };
pub(crate) const C_COMMENT: Enclosure = Enclosure { opening: "/*", closing: "*/", noun: "comment" };
pub(crate) const ML_COMMENT: Enclosure =
    Enclosure { opening: "(*", closing: "*)", noun: "comment" };

impl Enclosure {
    #[inline]
    pub fn opens(&self, text: &str) -> bool {
        text.len() >= self.opening.len()
            && self.opening.bytes().zip(text.bytes()).all(|(a, b)| a == b)
    }

    /// The number of bytes of the enclosure that `text` starts with, if it is closed.
    pub fn length(&self, text: &str) -> Option<usize> {
        if self.opening == QUOTE.opening {
            return quoted_length(text);
        }
        let inside = text[self.opening.len()..].find(self.closing)?;
        Some(self.opening.len() + inside + self.closing.len())
    }
}

/// The error for the quote or comment that starts with `opening`, and does not end.
#[cold]
pub(crate) fn unclosed(opening: &str) -> Error {
    let comment = [C_COMMENT, ML_COMMENT].into_iter().find(|comment| comment.opens(opening));
    let Enclosure { closing, noun, .. } = comment.unwrap_or(QUOTE);
    Error::input(format!("this {noun} is never closed"))
        .with_help(format!("end it with `{closing}`"))
}

/// The error for the bracket before a node's children.
pub(crate) fn never_closed() -> Error {
    Error::input("this `(` is never closed").with_help("add a `)` after the children")
}

pub(crate) fn closes_nothing() -> Error {
    Error::input("this `)` closes nothing").with_help("remove it, or add a `(` before")
}

/// `text` from its first character that is not white space or in a comment of any dialect.
pub(crate) fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        let length = match text.as_bytes() {
            [b'#', ..] => text.find('\n').or(Some(text.len())),
            _ if ML_COMMENT.opens(text) => ML_COMMENT.length(text),
            _ if C_COMMENT.opens(text) => C_COMMENT.length(text),
            _ => None,
        };
        let Some(length) = length else { return text };
        text = &text[length..];
    }
}

/// Where a parsed piece is.
pub(crate) fn span_of<R: RuleType>(source: &Source, pair: &Pair<'_, R>) -> Span {
    source.span(pair.as_span().start(), pair.as_span().end())
}

/// `text` in quotes.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The text between the quotes of a `quoted` token.
pub(crate) fn unquote(quoted: &str) -> String {
    let mut characters = quoted[1..quoted.len() - 1].chars().peekable();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && matches!(next, '\\' | '"'));
        text.push(escaped.unwrap_or(character));
    }
    text
}

/// The number of bytes of the quoted token that `text` starts with, if it is closed.
fn quoted_length(text: &str) -> Option<usize> {
    let mut escaped = false;
    let closes = |&(_, byte): &(usize, u8)| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    };
    text.bytes().enumerate().skip(1).find(closes).map(|(at, _)| at + 1)
}

/// The stretches of a formula's text that lie outside comments and quotes, each after its offset.
pub(crate) fn code(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let opens = |&(at, mark): &(usize, &str)| mark != "/" || rest[at..].starts_with("/*");
        let end = rest.match_indices(['#', '"', '/']).find(opens).map_or(rest.len(), |(at, _)| at);
        let skipped = match rest.as_bytes().get(end) {
            Some(b'"') => quoted_length(&rest[end..]),
            Some(b'/') => C_COMMENT.length(&rest[end..]),
            _ => rest[end..].find('\n'),
        };
        let next = skipped.map_or(text.len(), |skipped| start + end + skipped);
        Some((std::mem::replace(&mut start, next), &rest[..end]))
    })
}

/// Says what a grammar expected and what it found. `describe` names the rules worth mentioning.
pub(crate) fn syntax_error<R: RuleType>(
    source: &Source,
    error: &pest::error::Error<R>,
    describe: impl Fn(R) -> Option<&'static str>,
) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let rest = source.text().get(at..).unwrap_or_default();
    if C_COMMENT.opens(rest) {
        return source.point(unclosed(rest), at..at + C_COMMENT.opening.len());
    } else if QUOTE.opens(rest) && QUOTE.length(rest).is_none() {
        return source.point(unclosed(rest), at..at + QUOTE.opening.len());
    }
    let mut expected = Vec::new();
    match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            for description in positives.iter().filter_map(|&rule| describe(rule)) {
                if !expected.contains(&description) {
                    expected.push(description);
                }
            }
        }
        ErrorVariant::CustomError { message } => return source.span(at, at).error(message),
    }
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let (span, found) = match rest.chars().next() {
        Some(first) => {
            let span = source.span(at, at + word.max(first.len_utf8()));
            let found = format!(
                "`{}`",
                if first.is_control() {
                    first.escape_default().to_string()
                } else {
                    span.excerpt()
                }
            );
            (span, found)
        }
        None => (source.end(), "the end of the input".to_owned()),
    };
    span.error(match expected.is_empty() {
        true => format!("did not expect {found}"),
        false => format!("expected {}, but found {found}", alternatives(&expected)),
    })
}

/// As in `a, b or c`.
pub(crate) fn alternatives<S: Borrow<str>>(choices: &[S]) -> String {
    match choices {
        [others @ .., last] if !others.is_empty() => {
            format!("{} or {}", others.join(", "), last.borrow())
        }
        _ => choices.concat(),
    }
}
