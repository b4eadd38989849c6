//! Writing to the terminal.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use weald::{Error, Result};

/// Whether standard output has the start of a JSON object, up to an item of a list in it.
pub static LIST_IS_OPEN: AtomicBool = AtomicBool::new(false);

/// Prints the JSON object with which the watchdog ends the process. Its fields join any that is open.
pub fn print_last_json(object: &str) {
    _ = match object.strip_prefix('{').filter(|_| LIST_IS_OPEN.load(SeqCst)) {
        Some(fields) => writeln!(io::stdout(), "],{fields}"),
        None => writeln!(io::stdout(), "{object}"),
    };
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

pub fn warn(message: &str) {
    eprint(&format!("warning: {message}\n"));
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}
