//! What the readers have in common: white space, comments, quotes and syntax errors.

use std::borrow::Borrow;

use pest::RuleType;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::{Source, Span};
use crate::kernel::error::Error;

/// White space, as `grammars/lexical.pest` has it.
#[inline]
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

/// `text` from its first character that is not white space or in a comment of any dialect.
pub(crate) fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        let rest = match text.as_bytes() {
            [b'#', ..] => text.split_once('\n').or(Some((text, ""))),
            [b'(', b'*', ..] => text[2..].split_once("*)"),
            [b'/', b'*', ..] => text[2..].split_once("*/"),
            _ => None,
        };
        let Some((_, rest)) = rest else { return text };
        text = rest;
    }
}

/// Where a parsed piece is.
pub(crate) fn span_of<R: RuleType>(source: &Source, pair: &Pair<'_, R>) -> Span {
    source.span(pair.as_span().start(), pair.as_span().end())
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
pub(crate) fn quoted_length(text: &str) -> Option<usize> {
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
            Some(b'/') => rest[end + 2..].find("*/").map(|at| at + 4),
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
    if rest.starts_with("/*") {
        return source
            .span(at, at + 2)
            .error("this comment is never closed")
            .with_help("end it with `*/`");
    } else if rest.starts_with('"') && quoted_length(rest).is_none() {
        return source
            .span(at, at + 1)
            .error("this quote is never closed")
            .with_help("end it with `\"`");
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
