//! Forest notation: `a(b+c)+b`. Its names, quotes and comments are those of formulas.

use super::order::{Misplaced, Order, Token};
use super::visitor::Visitor;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::is_name;
use crate::text::Stream;
use crate::text::lexical::{is_space, quoted_length, unquote};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Token(Token),
    Comment,
    Stray,
}

/// The piece that `text` starts with, and its length unless `text` ends before it does.
#[inline]
fn scan(text: &str) -> (Piece, Option<usize>) {
    let in_word = |c: char| match c {
        '_' | '\'' => true,
        _ if c.is_ascii() => c.is_ascii_alphanumeric(),
        _ => pest::unicode::LETTER(c) || pest::unicode::NUMBER(c) || pest::unicode::MARK(c),
    };
    match text.as_bytes() {
        [b'(', ..] => (Piece::Token(Token::Open), Some(1)),
        [b')', ..] => (Piece::Token(Token::Close), Some(1)),
        [b'+' | b',', ..] => (Piece::Token(Token::Separator), Some(1)),
        [b'"', ..] => (Piece::Token(Token::Label), quoted_length(text)),
        [b'#', ..] => (Piece::Comment, text.find('\n')),
        [b'/', b'*', ..] => (Piece::Comment, text[2..].find("*/").map(|end| end + 4)),
        [b'/'] => (Piece::Stray, None),
        _ => match text.find(|c| !in_word(c)) {
            Some(0) => (Piece::Stray, text.chars().next().map(char::len_utf8)),
            length => match &text[..length.unwrap_or(text.len())] {
                "0" => (Piece::Token(Token::Zero), length),
                word if word.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                    (Piece::Token(Token::Label), length)
                }
                word if word == "_" || is_name(word) => (Piece::Token(Token::Label), length),
                _ => (Piece::Stray, length),
            },
        },
    }
}

pub(crate) fn read(stream: &mut Stream, visitor: &mut impl Visitor) -> Result<()> {
    // Where the scan is in the window.
    let (mut order, mut at) = (Order::default(), 0);
    loop {
        let rest = stream.text()[at..].trim_start_matches(is_space);
        at = stream.text().len() - rest.len();
        let (piece, length) = scan(rest);
        if length.is_none() && !stream.ended() {
            stream.advance(std::mem::take(&mut at))?;
            continue;
        }
        let (text, offset) = (&rest[..length.unwrap_or(rest.len())], stream.offset(at));
        let fail = |message: &str, help: &str| {
            Err(stream.point(Error::input(message).with_help(help), offset, text.len()))
        };
        at += text.len();
        let token = match (piece, length) {
            _ if text.is_empty() => Token::End,
            (_, None) if text.starts_with('"') => {
                return fail("this quote is never closed", "end it with `\"`");
            }
            (_, None) if text.starts_with("/*") => {
                return fail("this comment is never closed", "end it with `*/`");
            }
            (Piece::Token(token), _) => token,
            (Piece::Comment, _) => continue,
            (Piece::Stray, _) => {
                let shown = if text.contains(char::is_control) {
                    &text.escape_default().to_string()
                } else {
                    text
                };
                let help = "put a label that is not a name in double quotes";
                return fail(&format!("did not expect `{shown}`"), help);
            }
        };
        let ended = order
            .push(token, offset, text.len())
            .map_err(|Misplaced(error, at, length)| stream.point(error, at, length))?;
        (0..ended).try_for_each(|_| visitor.close())?;
        match token {
            Token::Label if text.starts_with('"') => visitor.open(&unquote(text), offset)?,
            Token::Label => visitor.open(text, offset)?,
            Token::End => return Ok(()),
            _ => {}
        }
    }
}
