//! XML's characters, names and attribute lists: what the tokeniser leaves unchecked.

use std::ops::Range;

use super::Flaw;
use crate::text::xml::{continues_name, starts_name};
pub(crate) use crate::text::xml::{is_character, is_name};

#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

/// Refuses the characters that XML does not have.
pub(crate) fn check_characters(text: &str) -> Result<(), Flaw> {
    // A test without branches, which the compiler turns into vector instructions, clears most text.
    let bytes = text.as_bytes();
    let control = |byte: u8| (byte < b' ') & (byte != b'\n') & (byte != b'\t');
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let suspect = pairs.fold(false, |any, (&a, &b)| any | control(a) | (a == 0xef) & (b == 0xbf));
    if (suspect || bytes.last().copied().is_some_and(control))
        && let Some((at, c)) = text.char_indices().find(|&(_, c)| !is_character(c))
    {
        let message = format!("XML does not allow the character U+{:04X}", c as u32);
        return Err(Flaw::new(at..at + c.len_utf8(), message).help("remove it"));
    }
    Ok(())
}

/// The index of the first byte that is one of `wanted`, or else the length. It tests eight bytes
/// at once, and unlike a vectorised search costs nothing to start, which suits short texts.
#[inline(always)]
pub(crate) fn find_any(bytes: &[u8], [a, b, c]: [u8; 3]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let mut rest = bytes;
    while let Some((&word, after)) = rest.split_first_chunk() {
        // Subtracting 1 sets the top bit of the lowest byte that is 0, and of none below it.
        let equal = |byte: u8| {
            let difference = u64::from_le_bytes(word) ^ (ONES * u64::from(byte));
            difference.wrapping_sub(ONES) & !difference
        };
        let found = (equal(a) | equal(b) | equal(c)) & ONES << 7;
        if found != 0 {
            return bytes.len() - rest.len() + found.trailing_zeros() as usize / 8;
        }
        rest = after;
    }
    bytes.len() - rest.len() + run(rest, |byte| byte != a && byte != b && byte != c)
}

/// How many bytes at the start pass a test.
#[inline(always)]
fn run(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let mut length = 0;
    while length < bytes.len() && test(bytes[length]) {
        length += 1;
    }
    length
}

/// The length of the name that `text` starts with, or 0.
#[inline(always)]
pub(crate) fn name_length(text: &str) -> usize {
    static ASCII: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 128 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'-' | b'.');
            byte += 1;
        }
        table
    };

    let bytes = text.as_bytes();
    let end = run(bytes, |byte| ASCII[usize::from(byte)]);
    // Digits, `-` and `.`, which cannot start a name, all come before `:`.
    if end > 0 && bytes[0] >= b':' && bytes.get(end).is_none_or(u8::is_ascii) {
        end
    } else {
        unusual_name_length(text)
    }
}

fn unusual_name_length(text: &str) -> usize {
    if text.starts_with(starts_name) {
        text.find(|c| !continues_name(c)).unwrap_or(text.len())
    } else {
        0
    }
}

/// Where an attribute is in its tag.
pub(crate) struct Attribute {
    pub name: Range<usize>,
    /// Without the quotes.
    pub value: Range<usize>,
    pub has_reference: bool,
}

/// Reads a start tag, given without its `>` or `/>`, into `attributes`, and gives its name.
#[inline]
pub(crate) fn start_tag<'t>(
    tag: &'t str,
    attributes: &mut Vec<Attribute>,
) -> Result<&'t str, Flaw> {
    let bytes = tag.as_bytes();
    let skip = |at: usize| at + run(&bytes[at..], is_space);
    let unexpected = |at: usize, wanted: &str| {
        let found = match tag[at..].chars().next() {
            None => "the end of the tag".to_owned(),
            Some(c) if c.is_whitespace() && !c.is_ascii() => {
                format!("the space U+{:04X}", c as u32)
            }
            Some(c) if c.is_whitespace() => "white space".to_owned(),
            Some(c) => format!("`{c}`"),
        };
        Flaw::new(at..at + 1, format!("expected {wanted}, but found {found}"))
    };
    let mut end = 1 + name_length(&tag[1..]);
    let element = &tag[1..end];
    if element.is_empty() {
        return Err(unexpected(1, "the name of an element").help("in text, write `<` as `&lt;`"));
    }
    attributes.clear();
    while let start = skip(end)
        && start < tag.len()
    {
        let name = start..start + name_length(&tag[start..]);
        if start == end || name.is_empty() {
            return Err(unexpected(
                start,
                if start == end { "a space or `>`" } else { "an attribute or `>`" },
            ));
        }
        let equals = skip(name.end);
        if bytes.get(equals) != Some(&b'=') {
            return Err(unexpected(equals, "`=`").help("every attribute needs a value"));
        }
        let opening = skip(equals + 1);
        let Some(&quote @ (b'"' | b'\'')) = bytes.get(opening) else {
            return Err(unexpected(opening, "a value in quotes"));
        };
        let mut closing = opening + 1 + find_any(&bytes[opening + 1..], [quote, b'<', b'&']);
        let has_reference = bytes.get(closing) == Some(&b'&');
        if has_reference {
            closing += find_any(&bytes[closing..], [quote, b'<', b'<']);
        }
        if bytes.get(closing) != Some(&quote) {
            let flaw =
                Flaw::new(opening..opening + 1, "this value is not closed before the next `<`");
            return Err(flaw.help("add the closing quote, or write `<` as `&lt;`"));
        }
        attributes.push(Attribute { name, value: opening + 1..closing, has_reference });
        end = closing + 1;
    }
    if attributes.len() > 1 {
        check_distinct(tag, attributes)?;
    }
    Ok(element)
}

fn check_distinct(tag: &str, attributes: &[Attribute]) -> Result<(), Flaw> {
    let names =
        attributes.iter().map(|attribute| (&tag[attribute.name.clone()], attribute.name.start));
    let mut names: smallvec::SmallVec<[_; 8]> = names.collect();
    names.sort_unstable();
    match names.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(&[_, (name, at)]) => {
            let message = format!("the attribute `{name}` is given twice");
            Err(Flaw::new(at..at + name.len(), message).help("remove one"))
        }
        _ => Ok(()),
    }
}
