//! The reference files, against the verdicts that MONA gave.
//!
//! Those that take MONA 0.1 s or more are tried only if `WEALD_SLOW` is set.

use std::path::PathBuf;
use std::time::Duration;

use weald::{Budget, Language, Options, Shape};

use super::{differential, table};
use crate::common;

/// Each file with its verdict, and whether it is a quick one.
fn files() -> Vec<(PathBuf, String, bool)> {
    let Some(folder) = common::corpus().map(|corpus| corpus.join("mona")) else {
        return Vec::new();
    };
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = expected.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>());
    let quick = |seconds: &str| seconds.parse().is_ok_and(|seconds: f64| seconds < 0.1);
    let files = rows.map(|row| (folder.join(row[0]), row[1].to_owned(), quick(row[2])));
    let slow = std::env::var_os("WEALD_SLOW").is_some();
    let files: Vec<_> = files.filter(|file| file.1 != "unknown" && (slow || file.2)).collect();
    assert!(files.len() > 100);
    files
}

#[test]
fn verdicts_and_least_lengths_are_monas() {
    let (scratch, mona) = (tempfile::tempdir().unwrap(), common::program("mona"));
    let mut wrong = Vec::new();
    for (file, verdict, quick) in files().into_iter().filter(|file| file.1 != "error") {
        let budget = Budget::new().with_timeout(Duration::from_secs(120)).with_max_memory(8 << 30);
        let options = Options::new().with_budget(budget);
        let language = Language::read(&file, options.budget()).unwrap();
        let decision = match language.check(&options) {
            Ok(decision) if decision.verdict.to_string() == verdict => decision,
            other => {
                wrong.push(format!("{file:?}: {:?}", other.map(|decision| decision.verdict)));
                continue;
            }
        };
        if mona.is_none() || language.shape() != Shape::Word {
            continue;
        }
        // The shell bounds MONA's time and memory, which a slow file can exhaust.
        let report = if quick {
            differential::mona(scratch.path(), "-o1", &std::fs::read_to_string(&file).unwrap())
        } else {
            let mut limited = std::process::Command::new("sh");
            limited.args(["-c", "ulimit -t 30; ulimit -v 8000000; mona -q \"$0\""]).arg(&file);
            let output = limited.current_dir(&scratch).output().unwrap();
            output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
        };
        let lengths = differential::lengths(&decision);
        if report.map_or(quick, |report| table::lengths(&report) != lengths) {
            wrong.push(format!("{file:?}: least lengths {lengths:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn malformed_files_get_a_positioned_error() {
    for (file, ..) in files().into_iter().filter(|file| file.1 == "error") {
        let error = Language::read(&file, &Budget::new()).unwrap_err();
        assert!(error.position().is_some(), "{file:?}: {error}");
    }
}
