//! Writing a file as `cp` does, and whole or not at all where that is possible.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use weald::{Error, Result};

use crate::signals::uninterrupted;

/// Writes a temporary file beside `path` and renames it. What a rename would spoil, or cannot
/// replace, is written in place.
pub fn write(path: &Path, contents: &str) -> Result<()> {
    let existing = path.metadata().ok();
    let written =
        match destination(path).filter(|_| existing.as_ref().is_none_or(Metadata::is_file)) {
            Some(target) => {
                crate::watchdog::undisturbed(|| uninterrupted(|| save(&target, existing, contents)))
            }
            None => std::fs::write(path, contents),
        };
    written.map_err(|cause| Error::io("write", path, &cause))
}

/// Where the symbolic links from `path` end, unless that is at an open file, as for `/dev/stderr`.
fn destination(path: &Path) -> Option<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent()?.canonicalize().ok()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return None;
        }
        let Ok(next) = path.read_link() else { return Some(path) };
        path = folder.join(next);
    }
    None
}

fn save(path: &Path, existing: Option<Metadata>, contents: &str) -> io::Result<()> {
    let temporary = tempfile::Builder::new()
        .prefix(".weald-")
        .make_in(path.parent().unwrap_or(path), |name| File::create_new(name));
    let in_place = || std::fs::write(path, contents);
    let mut temporary = match (temporary, existing) {
        (temporary, None) => temporary?,
        (Ok(temporary), Some(old)) => {
            // A rename would not ask whether the file may be written.
            OpenOptions::new().write(true).open(path)?;
            if !can_succeed(temporary.as_file(), &old) {
                return in_place();
            }
            temporary.as_file().set_permissions(old.permissions())?;
            temporary
        }
        (Err(cause), Some(_)) => {
            let is_refused =
                matches!(cause.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem);
            return if is_refused { in_place() } else { Err(cause) };
        }
    };
    temporary.as_file_mut().write_all(contents.as_bytes())?;
    // A file that is a mount point cannot be replaced.
    temporary.persist(path).map(drop).or_else(|_| in_place())
}

/// Gives `new` the owner of `old`, and says whether it can take its place with no name left behind.
#[cfg(unix)]
fn can_succeed(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_succeed(_: &File, _: &Metadata) -> bool {
    true
}
