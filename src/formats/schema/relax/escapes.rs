//! The `\x{…}` escapes of the compact syntax, which are replaced before anything else is read.

use std::borrow::Cow;

use crate::kernel::error::Result;
use crate::text::Source;
use crate::text::xml::is_character;

/// An escaped line end ends no comment and no literal. Until a literal is read, a character that XML
/// lacks stands for it.
const LINE_ENDS: [(char, char); 2] = [('\n', '\u{fffe}'), ('\r', '\u{ffff}')];

/// A text without escapes.
pub(super) struct Unescaped<'s> {
    pub text: Cow<'s, str>,
    /// The offset after each escape, here and in the file.
    offsets: Vec<(usize, usize)>,
}

impl Unescaped<'_> {
    pub fn new(source: &Source) -> Result<Unescaped<'_>> {
        let original = source.text();
        let (mut text, mut offsets, mut copied) = (String::new(), Vec::new(), 0);
        for (at, _) in original.match_indices("\\x") {
            let Some(rest) = original[at + 1..].trim_start_matches('x').strip_prefix('{') else {
                continue;
            };
            let digits = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
            let end = original.len() - rest.len() + digits + "}".len();
            let code = u32::from_str_radix(&rest[..digits], 16).ok().and_then(char::from_u32);
            let Some(character) =
                code.filter(|&c| is_character(c) && rest[digits..].starts_with('}'))
            else {
                let error = source.error(at..end, "this escape stands for no character of XML");
                return Err(error.with_help("write a code in hexadecimal, as in `\\x{A0}`"));
            };
            text.push_str(&original[copied..at]);
            text.push(
                LINE_ENDS.iter().find(|pair| pair.0 == character).map_or(character, |pair| pair.1),
            );
            offsets.push((text.len(), end));
            copied = end;
        }
        let text = if copied == 0 { original.into() } else { (text + &original[copied..]).into() };
        Ok(Unescaped { text, offsets })
    }

    /// Where an offset of the text is in the file.
    pub fn original(&self, offset: usize) -> usize {
        let before = &self.offsets[..self.offsets.partition_point(|&(here, _)| here <= offset)];
        before.last().map_or(offset, |(here, there)| offset - here + there)
    }
}

/// Gives a literal's characters back their escaped line ends.
pub(super) fn restore(character: char) -> char {
    LINE_ENDS.iter().find(|pair| pair.1 == character).map_or(character, |pair| pair.0)
}
