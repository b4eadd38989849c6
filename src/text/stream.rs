//! Text that may be too large to hold: a window that slides over it.
//!
//! Readers know a place only by its *offset*, the number of decoded bytes before it. Lines and
//! columns are found by reading the input again, which only a message or a listing has to pay for.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::decode::{Decoder, Fault};
use super::source::Source;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Position, Result};
use crate::kernel::work::Space;

/// How many bytes are read at once.
const PIECE: usize = 64 << 10;

/// A number of bytes, as the distance between two offsets.
#[inline]
pub(crate) fn offset(bytes: usize) -> u64 {
    bytes as u64
}

/// Something that can be read any number of times.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub name: String,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    File(PathBuf),
    Bytes(Arc<Vec<u8>>),
    Text(Source),
    Handle(Arc<Mutex<File>>),
}

impl From<&Source> for Input {
    fn from(source: &Source) -> Input {
        Input { name: source.name().to_owned(), origin: Origin::Text(source.clone()) }
    }
}

/// One of several readers of an open file, and how far it has read.
struct Shared<'a>(&'a Mutex<File>, u64);

impl Read for Shared<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.1))?;
        file.read(buffer).inspect(|&read| self.1 += offset(read))
    }
}

pub(crate) struct Stream<'a> {
    pub input: &'a Input,
    budget: &'a Budget,
    reader: Box<dyn Read + 'a>,
    decoder: Decoder,
    bytes: Vec<u8>,
    text: String,
    /// The offset of `text`.
    start: u64,
    ended: bool,
    fault: Option<Fault>,
    /// How many trees without a node the reader has passed over.
    pub empty_trees: u64,
}

impl Input {
    /// A stream whose window is on the start of the text.
    pub fn open<'a>(&'a self, budget: &'a Budget) -> Result<Stream<'a>> {
        let mut stream = self.unread(budget)?;
        stream.advance(0)?;
        Ok(stream)
    }

    fn unread<'a>(&'a self, budget: &'a Budget) -> Result<Stream<'a>> {
        let (reader, decoder): (Box<dyn Read>, _) = match &self.origin {
            Origin::File(path) => {
                let file = File::open(path).map_err(|cause| Error::io("read", path, &cause))?;
                (Box::new(file), Decoder::default())
            }
            Origin::Handle(file) => (Box::new(Shared(file, 0)), Decoder::default()),
            Origin::Bytes(bytes) => (Box::new(bytes.as_slice()), Decoder::default()),
            Origin::Text(source) => (Box::new(source.text().as_bytes()), Decoder::utf8()),
        };
        let (bytes, text) = (Vec::new(), String::new());
        Ok(Stream {
            input: self,
            budget,
            reader,
            decoder,
            bytes,
            text,
            start: 0,
            ended: false,
            fault: None,
            empty_trees: 0,
        })
    }

    /// The line and column of each of `offsets`, which must not decrease.
    pub fn locate(&self, offsets: &[u64], budget: &Budget) -> Result<Vec<(usize, usize)>> {
        budget.reserve(Space::of::<(usize, usize)>() * offsets.len())?;
        let mut places = Vec::with_capacity(offsets.len());
        let (mut stream, mut at, mut line, mut column) = (self.unread(budget)?, 0, 1, 0);
        for &offset in offsets {
            loop {
                let end = stream.nearest(offset);
                pass(&stream.text.as_bytes()[at..end], &mut line, &mut column);
                at = end;
                if end < stream.text.len() || stream.ended {
                    break;
                }
                stream.slide(std::mem::take(&mut at))?;
            }
            places.push((line, column + 1));
        }
        Ok(places)
    }

    /// Points `error` at the `length` bytes from `offset`.
    pub fn point(&self, error: Error, offset: u64, length: usize, budget: &Budget) -> Error {
        /// Enough bytes on each side of the mark to show it in its context.
        const CONTEXT: usize = 1024;
        let position = || -> Result<Position> {
            let (mut stream, mut line, mut skipped) = (self.unread(budget)?, 1, 0);
            loop {
                let mark = stream.nearest(offset);
                let far = stream.text.floor_char_boundary(mark.saturating_sub(CONTEXT));
                let before = &stream.text.as_bytes()[..mark];
                let start = pass(before, &mut line, &mut skipped);
                let start = start.max(far);
                skipped -= characters(&before[start..]);
                if stream.ended || stream.text.len() > mark + CONTEXT {
                    let text = stream.text[start..].lines().next().unwrap_or_default();
                    let marked = mark - start..mark - start + length;
                    return Ok(Position::new(&self.name, line, text, marked).after(skipped));
                }
                stream.slide(start)?;
            }
        };
        match position() {
            Ok(position) => error.at(position),
            Err(_) => error,
        }
    }
}

/// Moves a line number, and a count of the characters in that line, past `bytes`. Says where in
/// them the last line starts.
fn pass(bytes: &[u8], line: &mut usize, column: &mut usize) -> usize {
    let (newlines, mut start) = (count(bytes, |byte| byte == b'\n'), 0);
    if newlines > 0 {
        (*line, *column) = (*line + newlines, 0);
        start = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |newline| newline + 1);
    }
    *column += characters(&bytes[start..]);
    start
}

fn characters(bytes: &[u8]) -> usize {
    count(bytes, |byte| byte & 0xc0 != 0x80)
}

/// Sums in single bytes, which the compiler turns into vector instructions.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let block =
        |block: &[u8]| block.iter().fold(0u8, |sum, &byte| sum.wrapping_add(test(byte).into()));
    bytes.chunks(128).map(|bytes| usize::from(block(bytes))).sum()
}

impl Stream<'_> {
    /// The window.
    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The offset of a byte of the window.
    #[inline]
    pub fn offset(&self, at: usize) -> u64 {
        self.start + offset(at)
    }

    /// The byte of the window that has this offset, or else the window's end.
    fn nearest(&self, offset: u64) -> usize {
        usize::try_from(offset - self.start).map_or(self.text.len(), |at| at.min(self.text.len()))
    }

    /// Whether the window reaches the end of the input.
    pub fn ended(&self) -> bool {
        self.ended
    }

    /// Drops the first `used` bytes of the window and reads on. What is kept at least doubles in
    /// size, so a reader that starts again on an unfinished token still takes linear time.
    pub fn advance(&mut self, used: usize) -> Result<()> {
        self.slide(used)?;
        match &self.fault {
            Some(fault) => Err(self.point(fault.error(), self.offset(self.text.len()), 0)),
            None => Ok(()),
        }
    }

    fn slide(&mut self, used: usize) -> Result<()> {
        self.text.drain(..used);
        self.start += offset(used);
        if self.ended {
            return Ok(());
        }
        let wanted = self.text.len().max(PIECE);
        self.budget.check()?;
        self.budget.reserve(Space::BYTE * 3 * wanted)?;
        self.bytes.clear();
        self.bytes.reserve(wanted);
        let read = self.reader.by_ref().take(offset(wanted)).read_to_end(&mut self.bytes);
        let last =
            read.map_err(|cause| Error::io("read", Path::new(&self.input.name), &cause))? < wanted;
        self.fault = self.decoder.push(&self.bytes, last, &mut self.text).err();
        self.ended = last || self.fault.is_some();
        Ok(())
    }

    /// Points `error` at the `length` bytes from `offset`.
    pub fn point(&self, error: Error, offset: u64, length: usize) -> Error {
        self.input.point(error, offset, length, self.budget)
    }
}
