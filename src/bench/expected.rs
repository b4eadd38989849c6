//! Reading `expected.tsv`: a header, then a row for each file of a suite.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::answer::Answer;
use crate::kernel::error::{Error, Result};
use crate::text::Source;

pub const FILE_NAME: &str = "expected.tsv";

/// What is known about a file beforehand.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Expected {
    pub verdict: Option<Answer>,
    pub example_nodes: Option<u64>,
    pub peer_seconds: Option<f64>,
    pub peer_fails: bool,
}

/// The rows of the table in `folder`, by the paths of their files.
pub fn read(folder: &Path) -> Result<BTreeMap<PathBuf, Expected>> {
    let source = Source::read(folder.join(FILE_NAME))?;
    let is_row = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let mut lines = source.text().lines().filter(is_row);
    let header = lines.next().unwrap_or(source.text());
    // Editors turn tabs into spaces, and spreadsheets into commas or semicolons.
    let separator = ['\t', ';', ','].into_iter().find(|&mark| header.contains(mark));
    let names: Vec<_> = cells(header, separator).iter().map(|name| name.to_lowercase()).collect();
    let column = |name: &str| names.iter().position(|other| other.replace(' ', "_") == name);
    let (Some(file), Some(verdict)) = (column("file"), column("verdict")) else {
        return Err(error(&source, header, "the header needs the columns `file` and `verdict`")
            .with_help("start with: file, verdict, example_nodes, mona_seconds, between tabs"));
    };
    let nodes = column("example_nodes");
    let seconds = names.iter().position(|name| name.ends_with("seconds"));

    let mut rows = BTreeMap::new();
    for line in lines {
        let cells = cells(line, separator);
        if cells.iter().all(|cell| cell.is_empty()) {
            continue;
        }
        let (Some(&name), Some(&verdict)) = (cells.get(file), cells.get(verdict)) else {
            return Err(error(&source, line, "this row has too few columns")
                .with_help("separate its cells as the header's are"));
        };
        let optional = |column: Option<usize>| {
            cells.get(column?).copied().filter(|cell| !["", "-"].contains(cell))
        };
        let expected =
            row(verdict, optional(nodes), optional(seconds)).map_err(|(cell, help)| {
                error(&source, cell, &format!("cannot read `{cell}`")).with_help(help)
            })?;
        let relative = PathBuf::from(name.replace('\\', "/"));
        let path = folder.join(&relative).components().collect::<PathBuf>();
        let inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if !relative.components().all(inside) || !path.is_file() {
            return Err(error(&source, name, &format!("the suite has no file `{name}`"))
                .with_help("give a path inside the folder of this table, relative to it"));
        }
        if rows.insert(path, expected).is_some() {
            return Err(error(&source, name, &format!("`{name}` is listed twice")));
        }
    }
    Ok(rows)
}

fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let cells: Vec<_> = match separator {
        Some(mark) => line.split(mark).collect(),
        None => line.split_whitespace().collect(),
    };
    cells.into_iter().map(|cell| cell.trim().trim_matches('"')).collect()
}

/// Fails with the cell at fault, and what it may hold.
fn row<'a>(
    verdict: &'a str,
    nodes: Option<&'a str>,
    seconds: Option<&'a str>,
) -> Result<Expected, (&'a str, &'static str)> {
    let verdicts = "a verdict is valid, satisfiable, unsatisfiable, error or unknown";
    let verdict = match verdict.to_lowercase().as_str() {
        "unknown" => None,
        "error" => Some(Answer::Error),
        word => Some(Answer::named(word).ok_or((verdict, verdicts))?),
    };
    let count = |cell: &'a str| {
        // Data frames write a column of whole numbers with gaps as decimals.
        let digits = cell.strip_suffix(".0").unwrap_or(cell);
        digits.parse().or(Err((cell, "give a whole number, or nothing")))
    };
    let time = |cell: &'a str| {
        let seconds = cell.parse().ok().filter(|seconds| (0.0..f64::INFINITY).contains(seconds));
        seconds.ok_or((cell, "give seconds with a decimal point, such as 0.25, or `fails`"))
    };
    let peer_fails = seconds.is_some_and(|cell| cell.eq_ignore_ascii_case("fails"));
    Ok(Expected {
        verdict,
        example_nodes: nodes.map(count).transpose()?,
        peer_seconds: seconds.filter(|_| !peer_fails).map(time).transpose()?,
        peer_fails,
    })
}

/// An error at `part`, which is a slice of the source's text.
pub fn error(source: &Source, part: &str, message: &str) -> Error {
    let start = part.as_ptr().addr() - source.text().as_ptr().addr();
    source.error(start..start + part.len(), message)
}
