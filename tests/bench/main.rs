//! `weald bench`.
//!
//! Most tests measure `sh` in weald's place, on problems that are scripts, so that a case can do
//! whatever is to be tested. Comparisons of times are tested on stored results, never on the clock.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

mod reports;
mod running;
mod suites;

use std::path::PathBuf;

use serde_json::Value as Json;

use self::common::Run;

/// A temporary folder in which the command runs.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs `weald bench` with the words of `line`.
    fn bench(&self, line: &str) -> Run {
        let words = ["bench"].into_iter().chain(line.split_whitespace());
        let mut run = common::weald_in(self.0.path(), words, b"");
        run.stderr = run.stderr.replace(self.path("").to_str().unwrap(), "");
        run
    }

    /// Runs each problem as a script.
    fn scripts(&self, line: &str) -> Run {
        self.bench(&format!("--program sh --args= --json {line}"))
    }
}

/// The value at `pointer` in each element of a list.
fn column(list: &Json, pointer: &str) -> Json {
    let cell = |row: &Json| row.pointer(pointer).cloned().unwrap_or_default();
    list.as_array().unwrap().iter().map(cell).collect()
}
