//! The one scanner, for every format that has no grammar.
//!
//! Such files run to millions of rules or nodes, and reading one is most of the time that many
//! commands take. So they are scanned in one pass, with no token list and no allocation for a plain
//! name. A [`Dialect`] cuts the tokens, and a [`Scanner`] looks one ahead for the readers of rules.

mod dialect;

use std::fmt;

pub(crate) use self::dialect::{Dialect, Kind, Token};
use super::lexical::{after_comments, is_space, unclosed};
use super::source::Source;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::Label;

/// For files that programs write, with white space between any two tokens.
pub(crate) static WORDS: Dialect = Dialect::new("");

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    source: &'a Source,
    dialect: &'static Dialect,
    /// The token that [`Scanner::take`] gives next.
    pub next: Token<'a>,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source, dialect: &'static Dialect) -> Result<Scanner<'a>> {
        let start = source.text().len() - after_comments(source.text()).len();
        let next = Token { kind: Kind::LineEnd, text: "", start };
        let mut scanner = Scanner { source, dialect, next };
        scanner.take()?;
        Ok(scanner)
    }

    #[inline]
    pub fn take(&mut self) -> Result<Token<'a>> {
        let (taken, text) = (self.next, self.source.text());
        // A line goes on after a separator.
        let goes_on = matches!(taken.kind, Kind::Mark(',' | '|'));
        loop {
            self.next = self.dialect.token(text, self.next.end());
            match self.next.kind {
                Kind::LineEnd if goes_on => continue,
                Kind::Mark(';') => self.next.kind = Kind::LineEnd,
                Kind::Unclosed => {
                    return Err(self.source.point(unclosed(self.next.text), self.next.bytes()));
                }
                _ => {}
            }
            return Ok(taken);
        }
    }

    /// Takes the next token if it is of this kind.
    #[inline]
    pub fn eat(&mut self, kind: Kind) -> Result<bool> {
        if self.next.kind == kind { self.take().map(|_| true) } else { Ok(false) }
    }

    /// Takes the next token if it is this word.
    pub fn eat_word(&mut self, word: &str) -> Result<bool> {
        if self.next.is(word) { self.take().map(|_| true) } else { Ok(false) }
    }

    #[inline]
    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<()> {
        if self.eat(kind)? { Ok(()) } else { Err(self.expected(what)) }
    }

    #[inline]
    pub fn name(&mut self, what: &str) -> Result<Token<'a>> {
        if self.next.is_name() { self.take() } else { Err(self.expected(what)) }
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.next.kind, Kind::LineEnd | Kind::End)
    }

    /// Passes the end of this line, and any blank lines.
    pub fn end_line(&mut self) -> Result<()> {
        if !self.at_line_end() {
            return Err(self.expected("the end of the line"));
        }
        while self.eat(Kind::LineEnd)? {}
        Ok(())
    }

    /// Passes the rest of this line, and says whether it had an end.
    pub fn skip_line(&mut self) -> Result<bool> {
        let rest = &self.source.text()[self.next.start..];
        let line = rest.find('\n').map_or(rest, |end| &rest[..end]);
        if !line.contains('"') {
            self.next = Token { kind: Kind::Word, text: line, ..self.next };
        }
        while !self.at_line_end() {
            self.take()?;
        }
        self.eat(Kind::LineEnd)
    }

    /// Takes a name and the text after its last colon, as in `f:2` or `"a b":0`.
    pub fn suffixed(&mut self, what: &str) -> Result<(Token<'a>, Option<Token<'a>>)> {
        let token = self.name(what)?;
        let part = |of: Token<'a>, from: usize, to: usize| Token {
            text: &of.text[from..to],
            start: of.start + from,
            ..of
        };
        if token.kind == Kind::Quoted {
            let adjacent = self.next.start == token.end();
            if !adjacent || !self.next.text.starts_with(':') {
                return Ok((token, None));
            }
            let suffix = self.take()?;
            return Ok((token, Some(part(suffix, 1, suffix.text.len()))));
        }
        Ok(match token.text.rfind(':').filter(|&colon| colon > 0) {
            Some(colon) => (part(token, 0, colon), Some(part(token, colon + 1, token.text.len()))),
            None => (token, None),
        })
    }

    /// The error that the next token is not `what`.
    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        let found = match self.next.kind {
            Kind::End => {
                let message = format!("expected {what}, but found the end of the input");
                let error = self.source.end().error(message);
                return if self.dialect.lines { error } else { error.with_help(CUT_OFF) };
            }
            Kind::LineEnd => "the end of the line".to_owned(),
            Kind::Mark(mark) if mark.is_control() => format!("`{}`", mark.escape_default()),
            _ => format!("`{}`", self.next.text.chars().take(60).collect::<String>()),
        };
        self.error(self.next, format!("expected {what}, but found {found}"))
    }

    #[cold]
    pub fn error(&self, token: Token<'_>, message: impl Into<String>) -> Error {
        self.source.error(token.bytes(), message)
    }
}

pub(crate) const CUT_OFF: &str = "the file may have been cut off";

/// A name in a message.
pub(crate) struct Shown<'a>(pub &'a str);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.contains(is_space) { Label(self.0).fmt(f) } else { write!(f, "`{}`", self.0) }
    }
}
