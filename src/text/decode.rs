//! From bytes to text with LF line ends, a piece at a time.
//!
//! The first piece settles the encoding: by a byte-order mark, by the zeros of UTF-16, or by an XML
//! declaration. With none of these, the first piece that is not ASCII is UTF-8 if it can be, and
//! otherwise Windows-1252, unless it looks like a mixture of the two.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::encodings;
use crate::kernel::error::Error;

/// Why the text stops where it does.
pub(super) enum Fault {
    Nul,
    Damaged(&'static Encoding),
    /// A byte that is not UTF-8, in text of which a good part is.
    Stray(u8),
    UnknownEncoding(String),
}

impl Fault {
    pub fn error(&self) -> Error {
        let message = match self {
            Fault::Nul => return Error::input("this is not a text file: it holds NUL bytes"),
            Fault::Damaged(encoding) => {
                let name = encoding.name().trim_end_matches("LE").trim_end_matches("BE");
                format!("the file starts as {name}, but these bytes are not")
            }
            Fault::Stray(byte) => {
                format!("the byte {byte:#04X} is not UTF-8, as other characters in the file are")
            }
            Fault::UnknownEncoding(name) => format!("the encoding `{name}` is not supported"),
        };
        Error::input(message).with_help("save the file again as UTF-8")
    }
}

#[derive(Default)]
pub(super) struct Decoder {
    inner: Option<encoding_rs::Decoder>,
    /// While UTF-8 is only a guess, the bytes of the character that the last piece left unfinished.
    guess: Option<Vec<u8>>,
    after_carriage_return: bool,
}

impl Decoder {
    /// For bytes that are known to be UTF-8, whatever they declare.
    pub fn utf8() -> Decoder {
        Decoder { inner: Some(UTF_8.new_decoder_without_bom_handling()), ..Decoder::default() }
    }

    /// Appends the text of the next piece to `text`, as far as the first fault.
    pub fn push(&mut self, bytes: &[u8], last: bool, text: &mut String) -> Result<(), Fault> {
        let decoder = match &mut self.inner {
            Some(decoder) => decoder,
            None => {
                let known = announced(bytes)?;
                self.guess = known.is_none().then(Vec::new);
                self.inner.insert(known.unwrap_or(UTF_8).new_decoder_with_bom_removal())
            }
        };
        let start = text.len();
        let mut outcome = append(decoder, bytes, last, text);
        match self.guess.take() {
            Some(unfinished) if outcome.is_err() => {
                let bytes = [&unfinished, bytes].concat();
                if let Some(byte) = stray_byte(&bytes) {
                    outcome = Err(Fault::Stray(byte));
                } else {
                    text.truncate(start);
                    *decoder = WINDOWS_1252.new_decoder_without_bom_handling();
                    outcome = append(decoder, &bytes, last, text);
                }
            }
            Some(_) if text[start..].is_ascii() => {
                self.guess = bytes.get(text.len() - start..).map(<[u8]>::to_vec);
            }
            _ => {}
        }
        // One test without branches, which becomes vector instructions, spares most text two searches.
        let least = |least: u8, &byte: &u8| least.min(byte).min(byte ^ b'\r');
        let special = text.as_bytes()[start..].iter().fold(u8::MAX, least) == 0;
        if special && let Some(nul) = text[start..].find('\0') {
            text.truncate(start + nul);
            outcome = Err(Fault::Nul);
        }
        let split_line_end = self.after_carriage_return && text[start..].starts_with('\n');
        self.after_carriage_return = text[start..].ends_with('\r');
        if split_line_end {
            text.remove(start);
        }
        if special {
            unify_line_ends(text, start);
        }
        outcome
    }
}

/// The first byte that is not UTF-8, if too much else is for that to be chance. In Windows-1252, a
/// few pairs such as `ß“` happen to be UTF-8.
fn stray_byte(bytes: &[u8]) -> Option<u8> {
    const STRAYS_PER_ACCIDENT: usize = 8;
    let (mut characters, mut strays, mut first) = (0, 0, None);
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += chunk.invalid().len();
        first = first.or(chunk.invalid().first().copied());
    }
    first.filter(|_| characters * STRAYS_PER_ACCIDENT >= strays)
}

fn append(
    decoder: &mut encoding_rs::Decoder,
    mut bytes: &[u8],
    last: bool,
    text: &mut String,
) -> Result<(), Fault> {
    loop {
        text.reserve(bytes.len() + 16);
        match decoder.decode_to_string_without_replacement(bytes, text, last) {
            (DecoderResult::InputEmpty, _) => return Ok(()),
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            (DecoderResult::Malformed(..), _) => return Err(Fault::Damaged(decoder.encoding())),
        }
    }
}

/// Turns CRLF and CR into LF, from `start` on.
pub(super) fn unify_line_ends(text: &mut String, start: usize) {
    if text[start..].contains('\r') {
        let tail = text.split_off(start);
        for (index, line) in tail.split('\r').enumerate() {
            if index > 0 && !line.starts_with('\n') {
                text.push('\n');
            }
            text.push_str(line);
        }
    }
}

fn announced(bytes: &[u8]) -> Result<Option<&'static Encoding>, Fault> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(bytes)) {
        return Ok(Some(encoding));
    }
    let Some(name) = declared_by_xml(bytes) else { return Ok(None) };
    let unknown = || Fault::UnknownEncoding(String::from_utf8_lossy(name).into_owned());
    let encoding = encodings::named(name).ok_or_else(unknown)?;
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    Ok(Some(encoding).filter(|&encoding| encoding != UTF_16LE && encoding != UTF_16BE))
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(256) & !1];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if odd > sample.len() / 4 && even <= odd / 8 {
        Some(UTF_16LE)
    } else if even > sample.len() / 4 && odd <= even / 8 {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// The name in `<?xml … encoding="NAME"`.
fn declared_by_xml(bytes: &[u8]) -> Option<&[u8]> {
    let rest = bytes.strip_prefix(b"<?xml").filter(|rest| rest.trim_ascii_start() != *rest)?;
    let declaration = rest.split(|&byte| byte == b'>').next()?;
    let mut pieces = declaration.split(|byte| b"\"'".contains(byte));
    while !pieces.next()?.trim_ascii_start().starts_with(b"encoding") {
        pieces.next()?;
    }
    pieces.next()
}
