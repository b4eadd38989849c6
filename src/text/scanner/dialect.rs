//! Cutting text into tokens. Formats differ only in their marks and comments, which are data.
//!
//! Cutting never fails: what a format does not allow is a token that its reader does not expect.

use std::borrow::Cow;
use std::ops::Range;

use crate::text::lexical::{Enclosure, QUOTE, is_space, quote, unquote};

/// How a format cuts text into tokens.
pub(crate) struct Dialect {
    /// The bytes that may end a word.
    stops: [bool; 256],
    /// Which characters beyond ASCII can be in a word, if they are not white space.
    is_letter: fn(char) -> bool,
    /// Whether `->` and `→` are tokens. Any other `-` is then part of a word.
    arrows: bool,
    /// Whether line ends are tokens.
    pub(super) lines: bool,
    line_comment: Option<char>,
    block_comment: Option<&'static Enclosure>,
    /// The words that need quotes to be names.
    keywords: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Quoted,
    /// A character that is in no word.
    Mark(char),
    Arrow,
    /// The opening of a quote or a comment that does not end.
    Unclosed,
    LineEnd,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The number of bytes before it.
    pub start: usize,
}

impl Dialect {
    /// White space, control characters and the ASCII characters `marks` end a word. A `"` at the
    /// start of a token opens a quote.
    pub const fn new(marks: &str) -> Dialect {
        let (mut stops, mut byte) = ([true; 256], b'!');
        while byte.is_ascii() {
            stops[byte as usize] = false;
            byte += 1;
        }
        let mut marks = marks.as_bytes();
        while let [mark, others @ ..] = marks {
            (stops[*mark as usize], marks) = (true, others);
        }
        Dialect {
            stops,
            is_letter: |_| true,
            arrows: false,
            lines: false,
            line_comment: None,
            block_comment: None,
            keywords: &[],
        }
    }

    pub const fn with_letters(self, is_letter: fn(char) -> bool) -> Dialect {
        Dialect { is_letter, ..self }
    }

    pub const fn with_arrows(mut self) -> Dialect {
        self.stops[b'-' as usize] = true;
        Dialect { arrows: true, ..self }
    }

    pub const fn with_lines(self) -> Dialect {
        Dialect { lines: true, ..self }
    }

    /// `mark` must be one of the marks.
    pub const fn with_line_comment(self, mark: char) -> Dialect {
        Dialect { line_comment: Some(mark), ..self }
    }

    /// Its opening must start with one of the marks.
    pub const fn with_block_comment(self, comment: &'static Enclosure) -> Dialect {
        Dialect { block_comment: Some(comment), ..self }
    }

    pub const fn with_keywords(self, keywords: &'static [&'static str]) -> Dialect {
        Dialect { keywords, ..self }
    }

    /// The first token of `text` that starts at or after `start`.
    #[inline]
    pub fn token<'a>(&self, text: &'a str, mut start: usize) -> Token<'a> {
        loop {
            match self.piece(&text[start..]) {
                (None, length) => start += length,
                (Some(kind), length) => {
                    return Token { kind, text: &text[start..start + length], start };
                }
            }
        }
    }

    /// The kind and the length of what `text` starts with. White space and comments have no kind.
    #[inline]
    pub fn piece(&self, text: &str) -> (Option<Kind>, usize) {
        let Some(&byte) = text.as_bytes().first() else { return (Some(Kind::End), 0) };
        let enclosed = |enclosure: &Enclosure, kind| match enclosure.length(text) {
            Some(length) => (kind, length),
            None => (Some(Kind::Unclosed), enclosure.opening.len()),
        };
        match byte {
            b' ' => return (None, 1),
            b'\n' => return (self.lines.then_some(Kind::LineEnd), 1),
            b'"' => return enclosed(&QUOTE, Some(Kind::Quoted)),
            _ if !self.stops[usize::from(byte)] => return (Some(Kind::Word), self.word(text)),
            _ => {}
        }
        if let Some(comment) = self.block_comment.filter(|comment| comment.opens(text)) {
            return enclosed(comment, None);
        }
        match text.chars().next().unwrap_or_default() {
            first if self.line_comment == Some(first) => {
                (None, text.find('\n').unwrap_or(text.len()))
            }
            '-' if self.arrows && text.starts_with("->") => (Some(Kind::Arrow), "->".len()),
            '→' if self.arrows => (Some(Kind::Arrow), "→".len()),
            first if is_space(first) => (None, first.len_utf8()),
            first if self.goes_on(first, text) => (Some(Kind::Word), self.word(text)),
            first => (Some(Kind::Mark(first)), first.len_utf8()),
        }
    }

    /// The number of bytes of the word that `text` starts with.
    #[inline]
    fn word(&self, text: &str) -> usize {
        let (bytes, mut at) = (text.as_bytes(), 0);
        loop {
            while at < bytes.len() && !self.stops[usize::from(bytes[at])] {
                at += 1;
            }
            match text[at..].chars().next() {
                Some(stop) if self.goes_on(stop, &text[at..]) => at += stop.len_utf8(),
                _ => return at,
            }
        }
    }

    /// Whether `stop`, with which `text` starts, is part of a word after all.
    #[inline]
    fn goes_on(&self, stop: char, text: &str) -> bool {
        match stop {
            '-' => self.arrows && !text.starts_with("->"),
            '→' if self.arrows => false,
            _ => !stop.is_ascii() && !is_space(stop) && (self.is_letter)(stop),
        }
    }

    /// `name` as this dialect writes it: in quotes if it would not be read back as one name.
    pub fn quoted<'a>(&self, name: &'a str) -> Cow<'a, str> {
        let special = name.starts_with('"')
            || self.lines && name.starts_with(['%', '@'])
            || name.contains(':');
        let whole = !name.is_empty() && self.word(name) == name.len();
        if whole && !special && !self.keywords.contains(&name) {
            return name.into();
        }
        quote(name).into()
    }
}

impl<'a> Token<'a> {
    /// The number of bytes up to its end.
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn bytes(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }

    /// Whether this is `word`, not in quotes.
    pub fn is(&self, word: &str) -> bool {
        self.kind == Kind::Word && self.text == word
    }

    /// Its text, without any quotes.
    #[inline]
    pub fn name(&self) -> Cow<'a, str> {
        if self.kind == Kind::Quoted { unquote(self.text).into() } else { self.text.into() }
    }
}
