//! Writing to the terminal.

use std::io::{self, Write};
use std::path::Path;

use weald::{Error, Result};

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

pub fn warn(message: &str) {
    eprint(&format!("warning: {message}\n"));
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}
