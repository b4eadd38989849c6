//! A text that is held whole, and stretches of it that messages point to.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::{Decoder, Fault, unify_line_ends};
use crate::kernel::error::{Error, Position, Result};
use crate::kernel::stats::Passage;

/// A named, decoded input text. Cloning it is cheap.
///
/// Bytes may be UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252 (which
/// covers Latin-1). Lines may end in LF, CRLF or CR.
///
/// ```
/// let source = weald::Source::from_bytes("latin-1.mso", b"exists x: L_caf\xe9(x)".to_vec())?;
/// assert_eq!(source.text(), "exists x: L_café(x)");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    name: String,
    path: Option<PathBuf>,
    text: String,
}

impl Source {
    /// Wraps text. `name` stands for it in messages.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source(Arc::new(Inner { name: name.into(), path: None, text: normalize(text.into()) }))
    }

    /// Decodes bytes.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Source> {
        let name = name.into();
        let text = decode(&name, &bytes)?;
        Ok(Source::new(name, text))
    }

    /// Reads and decodes a file. Files that it includes are found relative to it.
    pub fn read(path: impl AsRef<Path>) -> Result<Source> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
        let text = normalize(decode(&name, &bytes)?);
        Ok(Source(Arc::new(Inner { name, path: Some(path.to_owned()), text })))
    }

    /// The name used in messages.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The file that the text came from, if any.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The text, with LF line ends and no byte-order mark.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Where a path that this text mentions points to.
    pub(crate) fn resolve(&self, relative: &str) -> PathBuf {
        match self.path().and_then(Path::parent) {
            Some(folder) => folder.join(relative),
            None => PathBuf::from(relative),
        }
    }

    /// The bytes `start..end` of the text.
    pub(crate) fn span(&self, start: usize, end: usize) -> Span {
        Span { source: self.clone(), start, end }
    }

    /// Points `error` at these bytes of the text.
    pub(crate) fn point(&self, error: Error, bytes: Range<usize>) -> Error {
        error.at(self.span(bytes.start, bytes.end).position())
    }

    /// An input error that points at these bytes of the text.
    pub fn error(&self, bytes: Range<usize>, message: impl Into<String>) -> Error {
        let [start, end] = [bytes.start, bytes.end].map(|at| self.text().floor_char_boundary(at));
        self.span(start, end.max(start)).error(message)
    }

    /// The empty span after the last character that is not white space.
    pub(crate) fn end(&self) -> Span {
        let end = self.text().trim_end().len();
        self.span(end, end)
    }
}

fn decode(name: &str, bytes: &[u8]) -> Result<String> {
    let mut text = String::new();
    match Decoder::default().push(bytes, true, &mut text) {
        Ok(()) => Ok(text),
        Err(Fault::Nul) => {
            Err(Error::input(format!("{name} is not a text file: it holds NUL bytes")))
        }
        Err(fault) => {
            let read = Source::new(name, text);
            let end = read.text().len();
            Err(fault.error().at(read.span(end, end).position()))
        }
    }
}

fn normalize(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    unify_line_ends(&mut text, 0);
    text
}

/// A stretch of a source text.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub source: Source,
    pub start: usize,
    pub end: usize,
}

impl Passage for Span {
    fn extent(&self) -> (&str, Range<usize>) {
        (self.source.name(), self.start..self.end)
    }

    fn excerpt(&self) -> String {
        Span::excerpt(self)
    }

    fn position(&self) -> Position {
        Span::position(self)
    }
}

impl Span {
    pub fn text(&self) -> &str {
        &self.source.text()[self.start..self.end]
    }

    /// An input error that points here.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.position())
    }

    pub fn position(&self) -> Position {
        let text = self.source.text();
        let line_start = text[..self.start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[self.start..].find('\n').map_or(text.len(), |n| self.start + n);
        let line = text[..line_start].bytes().filter(|&byte| byte == b'\n').count() + 1;
        let marked = self.start - line_start..self.end.min(line_end) - line_start;
        Position::new(self.source.name(), line, &text[line_start..line_end], marked)
    }

    /// The start of the text, on one short line.
    pub fn excerpt(&self) -> String {
        const WIDTH: usize = 60;
        let words = self.text().split_whitespace();
        let mut line = words.flat_map(|word| " ".chars().chain(word.chars())).skip(1);
        let mut excerpt: String = line.by_ref().take(WIDTH).collect();
        if line.next().is_some() {
            excerpt.push('…');
        }
        excerpt
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` at {}", self.excerpt(), self.position())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "alphabet é;\ntrue";
        let units = || text.encode_utf16();
        let variants: Vec<Vec<u8>> = vec![
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            b"alphabet \xe9;\r\ntrue".to_vec(),
            b"alphabet \xe9;\rtrue".to_vec(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
            [0xfeff].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
        ];
        for bytes in variants {
            assert_eq!(Source::from_bytes("f", bytes).unwrap().text(), text);
        }
    }

    #[test]
    fn binary_and_damaged_files_are_refused() {
        let message =
            |bytes: &[u8]| Source::from_bytes("f", bytes.to_vec()).unwrap_err().to_string();
        assert!(message(b"\x7fELF\x02\x01\x01\0\0\0").contains("not a text file"));
        assert!(message(b"\xef\xbb\xbfab\xff").starts_with("f:1:3"));
    }
}
