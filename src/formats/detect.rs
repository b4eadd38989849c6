//! Finding a format: by its name, by a file's extension, or by the signs in a text.

use std::path::Path;
use std::str::FromStr;

use super::row::Sign;
use super::table::Format;
use crate::kernel::error::{Error, Result};
use crate::text::Source;
use crate::text::lexical::after_comments;

/// The extension of `path`, in lower case.
pub(super) fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_lowercase())
}

impl Format {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Its extensions, in lower case and without a dot, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.row().extensions
    }

    /// What a file of this format holds, such as "a weighted grammar".
    pub fn noun(self) -> &'static str {
        self.row().noun
    }

    /// The format that a file's extension stands for, in upper or lower case.
    pub fn from_extension(path: &Path) -> Option<Format> {
        let extension = extension(path)?;
        Format::all().find(|format| format.extensions().contains(&extension.as_str()))
    }

    /// The format of a source, from its extension or else from its content.
    ///
    /// A compiled automaton is known by its first word, whatever the file is called.
    pub fn detect(source: &Source) -> Format {
        let text = source.text();
        let mut words = after_comments(text).split(|c: char| c.is_whitespace() || ";#".contains(c));
        let first_word = words.next().unwrap_or_default();
        let start = text.trim_start();
        showing(|sign| matches!(sign, Sign::Magic(magic) if start.starts_with(magic)))
            .or_else(|| Format::from_extension(source.path()?))
            .or_else(|| showing(|sign| matches!(sign, Sign::FirstWord(word) if word == first_word)))
            .or_else(|| showing(|sign| matches!(sign, Sign::Marked(test) if test(text))))
            .or_else(|| showing(|sign| matches!(sign, Sign::Opening(test) if test(text))))
            .or_else(|| showing(|sign| matches!(sign, Sign::Anywhere(test) if test(text))))
            .unwrap_or(Format::Mso)
    }
}

/// The first format with a sign that `is_seen`.
fn showing(is_seen: impl Fn(Sign) -> bool) -> Option<Format> {
    Format::all().find(|format| format.row().signs.iter().any(|&sign| is_seen(sign)))
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name or one of its extensions.
    fn from_str(name: &str) -> Result<Format> {
        let folded = name.to_lowercase();
        let is_called =
            |format: &Format| format.name() == folded || format.extensions().contains(&&*folded);
        Format::all().find(is_called).ok_or_else(|| {
            let names: Vec<_> = Format::all().map(Format::name).collect();
            Error::input(format!("no format is called `{name}`; there are {}", names.join(", ")))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_formats_share_a_name_or_an_extension() {
        for format in Format::all() {
            for name in format.extensions().iter().chain([&format.name()]) {
                assert_eq!(name.to_uppercase().parse::<Format>().unwrap(), format, "{name}");
            }
        }
    }
}
