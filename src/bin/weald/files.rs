//! Writing a file whole or not at all, whatever ends the process.

use std::io::{self, Write};
use std::path::Path;

use weald::{Error, Result};

/// Writes a temporary file beside `path` and renames it. Devices and pipes are written in place.
pub fn write(path: &Path, contents: &str) -> Result<()> {
    let existing = path.metadata().ok();
    let written = match existing {
        Some(metadata) if !metadata.is_file() => std::fs::write(path, contents),
        _ => crate::watchdog::undisturbed(|| uninterrupted(|| replace(path, existing, contents))),
    };
    written.map_err(|cause| Error::io("write", path, &cause))
}

fn replace(path: &Path, existing: Option<std::fs::Metadata>, contents: &str) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new()
        .prefix(".weald-")
        .make_in(folder, |name| std::fs::File::create_new(name))?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file_mut().write_all(contents.as_bytes())?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Puts off Ctrl-C and `kill` until `work` is done, and makes a limit on the size of files an error.
#[cfg(unix)]
fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::{flag, low_level};

    const PUT_OFF: [i32; 2] = [SIGINT, SIGTERM];
    /// Whether no file is being written, and which signal came while one was, counted from 1.
    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (idle, caught) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
        // If a handler is refused, a signal can leave the temporary file, but never half a result.
        for (number, signal) in (1..).zip(PUT_OFF) {
            _ = flag::register_usize(signal, caught.clone(), number)
                .and_then(|_| flag::register_conditional_default(signal, idle.clone()));
        }
        _ = flag::register(SIGXFSZ, Arc::default());
        (idle, caught)
    });
    let (idle, caught) = &*STATE;
    idle.store(false, SeqCst);
    let result = work();
    idle.store(true, SeqCst);
    if let number @ 1.. = caught.load(SeqCst) {
        _ = low_level::emulate_default_handler(PUT_OFF[number - 1]);
    }
    result
}

#[cfg(not(unix))]
fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}
