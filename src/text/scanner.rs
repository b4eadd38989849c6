//! The tokens of automaton files.
//!
//! These files run to millions of rules, and reading one is most of the time that many commands
//! take. So they are scanned in one pass, with no token list and no allocation for a plain name.

use std::borrow::Cow;
use std::fmt;

use super::Source;
use super::lexical::{after_comments, is_space, quoted_length, unquote};
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::Label;

/// How a format cuts text into tokens.
pub(crate) struct Dialect {
    /// The bytes that may end a word.
    stops: [bool; 256],
    /// The characters that are tokens by themselves, or start a comment.
    marks: &'static str,
    /// Whether line ends are tokens, and `#` starts a comment. If not, `(*` does.
    lines: bool,
    keywords: &'static [&'static str],
}

impl Dialect {
    pub const fn new(
        marks: &'static str,
        lines: bool,
        keywords: &'static [&'static str],
    ) -> Dialect {
        let (mut stops, mut at) = ([true; 256], b'!' as usize);
        while at < 128 {
            stops[at] = at == b'-' as usize;
            at += 1;
        }
        at = 0;
        while at < marks.len() {
            stops[marks.as_bytes()[at] as usize] = true;
            at += 1;
        }
        Dialect { stops, marks, lines, keywords }
    }

    /// The number of bytes of the word that `text` starts with.
    #[inline]
    fn word_length(&self, text: &str) -> usize {
        let (bytes, mut at) = (text.as_bytes(), 0);
        loop {
            while at < bytes.len() && !self.stops[bytes[at] as usize] {
                at += 1;
            }
            match text[at..].chars().next() {
                Some('-') if !text[at..].starts_with("->") => at += 1,
                Some(c) if !c.is_ascii() && !is_space(c) && c != '→' => at += c.len_utf8(),
                _ => return at,
            }
        }
    }

    /// `name` as this dialect writes it: in quotes if it would not be read back as one name.
    pub fn quoted<'a>(&self, name: &'a str) -> Cow<'a, str> {
        let special = name.starts_with('"')
            || self.lines && name.starts_with(['%', '@'])
            || name.contains(':');
        let whole = !name.is_empty() && self.word_length(name) == name.len();
        if whole && !special && !self.keywords.contains(&name) {
            return name.into();
        }
        format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Quoted,
    Mark(char),
    Arrow,
    LineEnd,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    start: usize,
}

impl<'a> Token<'a> {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }

    /// Whether this is `word`, not in quotes.
    pub fn is(&self, word: &str) -> bool {
        self.kind == Kind::Word && self.text == word
    }

    #[inline]
    pub fn name(&self) -> Cow<'a, str> {
        if self.kind == Kind::Quoted { unquote(self.text).into() } else { self.text.into() }
    }
}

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
        let (taken, text, dialect) = (self.next, self.source.text(), self.dialect);
        // A line goes on after a separator.
        let lines = dialect.lines && !matches!(taken.kind, Kind::Mark(',' | '|'));
        let mut start = taken.start + taken.text.len();
        let (kind, length) = loop {
            let rest = &text[start..];
            let Some(first) = rest.chars().next() else { break (Kind::End, 0) };
            start += match first {
                ' ' => 1,
                '\n' if lines => break (Kind::LineEnd, 1),
                '"' => match quoted_length(rest) {
                    Some(length) => break (Kind::Quoted, length),
                    None => return Err(self.unclosed(start, "\"", "quote", "\"")),
                },
                _ if first.is_ascii() && !dialect.stops[first as usize] => {
                    break (Kind::Word, dialect.word_length(rest));
                }
                '#' => rest.find('\n').unwrap_or(rest.len()),
                '(' if !dialect.lines && rest.starts_with("(*") => match rest[2..].find("*)") {
                    Some(length) => length + 4,
                    None => return Err(self.unclosed(start, "(*", "comment", "*)")),
                },
                '-' if rest.starts_with("->") => break (Kind::Arrow, 2),
                '→' => break (Kind::Arrow, first.len_utf8()),
                ';' => break (Kind::LineEnd, 1),
                _ if first.is_ascii() && dialect.marks.bytes().any(|mark| mark == first as u8) => {
                    break (Kind::Mark(first), 1);
                }
                _ if is_space(first) => first.len_utf8(),
                _ if first.is_ascii_control() => break (Kind::Mark(first), 1),
                _ => break (Kind::Word, dialect.word_length(rest)),
            };
        };
        self.next = Token { kind, text: &text[start..start + length], start };
        Ok(taken)
    }

    fn unclosed(&self, at: usize, opening: &str, what: &str, closing: &str) -> Error {
        let span = self.source.span(at, at + opening.len());
        span.error(format!("this {what} is never closed"))
            .with_help(format!("end it with `{closing}`"))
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
            let adjacent = self.next.start == token.start + token.text.len();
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
        self.source.span(token.start, token.start + token.text.len()).error(message)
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
