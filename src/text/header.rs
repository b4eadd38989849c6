//! The line that names a file's format and version, such as `weald-parity 1`.

use super::lexical::after_comments;
use super::source::Source;
use crate::kernel::error::{Error, Result};

/// The one version of each format so far.
pub(crate) const VERSION: u32 = 1;

/// The first line that is neither blank nor a comment, without a comment at its end.
fn first_line(text: &str) -> &str {
    let text = after_comments(text);
    text[..text.find(['\n', '#']).unwrap_or(text.len())].trim_end()
}

/// Fails if the text has the header of another format or version. It may have none.
pub(crate) fn check(source: &Source, magic: &str, what: &str) -> Result<()> {
    let line = first_line(source.text());
    let start = source.text().len() - after_comments(source.text()).len();
    let span = source.span(start, start + line.len());
    let mut words = line.trim_end_matches(';').split_whitespace();
    let error = match (words.next(), words.next().map(str::parse::<u32>), words.next()) {
        _ if !line.starts_with("weald-") => return Ok(()),
        (name, ..) if name != Some(magic) => span.error(format!("this is not {what}")),
        (_, Some(Ok(VERSION)), None) => return Ok(()),
        (_, Some(Ok(version)), None) if version > VERSION => {
            let message =
                format!("this weald reads version {VERSION} of the format, not {version}");
            return Err(span.error(message).with_help("use a newer weald"));
        }
        _ => span.error("expected a version number and the end of the line"),
    };
    Err(error.with_help(format!("{what} starts with the line `{magic} {VERSION}`")))
}

/// Adds the usual cause to a syntax error that expects the end of a statement.
pub(crate) fn advise(error: Error) -> Error {
    if error.help().is_none() && error.message().contains("`;`, but") {
        error.with_help("each statement ends with `;`")
    } else {
        error
    }
}
