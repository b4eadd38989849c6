//! What a command has to say, and writing it to the terminal.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};
use serde_json::Value as Json;
use weald::{Error, Result};

/// What a command found.
pub struct Outcome {
    /// For a person. It may hold ANSI styles, which are dropped unless the terminal wants them.
    pub text: String,
    /// An object, for `--json`.
    pub json: Json,
    /// The exit code.
    pub code: u8,
}

impl Outcome {
    pub fn done(text: String, json: Json) -> Outcome {
        Outcome::answer(true, text, json)
    }

    /// The outcome of a yes/no command.
    pub fn answer(yes: bool, text: String, json: Json) -> Outcome {
        Outcome { text, json, code: u8::from(!yes) }
    }
}

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const NEUTRAL: Style = Style::new().bold();
pub const MARK: Style = AnsiColor::Cyan.on_default();

pub fn styled(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// "1 node", "2 nodes".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Prints text that may hold styles.
pub fn print(text: &str) -> Result<()> {
    send(anstream::stdout().lock(), text)
}

/// Prints text exactly as it is.
pub fn print_plain(text: &str) -> Result<()> {
    send(io::stdout().lock(), text)
}

/// A reader that has gone away has all that it wants, so a closed pipe is no error.
fn send(mut stream: impl Write, text: &str) -> Result<()> {
    crate::watchdog::hide_progress();
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io("write to", Path::new("standard output"), &cause))
        }
        _ => Ok(()),
    }
}

/// Prints on standard error, where a failure has nowhere to be reported.
pub fn eprint(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}
