//! Finding the cases under the paths that were given, and dealing them into shards.
//!
//! A case is named by its path from the folder of its `expected.tsv`, that folder's name included.
//! The name is thus the same on every machine, and whichever part of the suite is asked for.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::expected::{self, Expected};
use crate::kernel::error::{Error, Result};

pub struct Case {
    pub name: String,
    /// An absolute path.
    pub path: PathBuf,
    pub checksum: String,
    pub expected: Expected,
}

/// The cases in order of name: the files that a table lists, and other formulas but for twins.
fn find(paths: &[PathBuf]) -> Result<Vec<Case>> {
    let mut finder = Finder::default();
    for given in paths {
        let unreadable = |cause| Error::io("read", given, &cause);
        if given.metadata().map_err(unreadable)?.is_dir() {
            let folder = given.canonicalize().map_err(unreadable)?;
            if finder.walk(&folder)? == 0 {
                return Err(Error::input(format!("{} holds no problems", given.display()))
                    .with_help(
                        "a suite has .mso or .mona files, or lists others in expected.tsv",
                    ));
            }
        } else if given.extension().is_some_and(|extension| extension == "json") {
            return Err(Error::input(format!("{} is not a problem", given.display()))
                .with_help("to report on saved results, add --merge"));
        } else {
            // Only the folder is resolved: a link to a file belongs to the suite that it is in.
            let path = std::path::absolute(given).map_err(unreadable)?;
            let folder = path.parent().unwrap_or(&path).canonicalize().map_err(unreadable)?;
            finder.add(folder.join(path.file_name().unwrap_or_default()), &folder, true)?;
        }
    }
    Ok(finder.cases.into_values().collect())
}

#[derive(Default)]
struct Finder {
    /// For each folder looked at, its table if it has one.
    tables: BTreeMap<PathBuf, Option<BTreeMap<PathBuf, Expected>>>,
    seen: BTreeSet<PathBuf>,
    cases: BTreeMap<String, Case>,
}

impl Finder {
    /// Adds the cases under `top`, and counts them.
    fn walk(&mut self, top: &Path) -> Result<usize> {
        let (mut folders, mut count) = (vec![top.to_owned()], 0);
        while let Some(folder) = folders.pop() {
            let unreadable = |cause| Error::io("read", &folder, &cause);
            for entry in folder.read_dir().map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
                if !entry.file_type().map_err(unreadable)?.is_dir() {
                    let path = entry.path();
                    let wanted = !hidden && is_problem(&path);
                    count += usize::from(self.add(path, top, wanted)?);
                } else if !hidden {
                    folders.push(entry.path());
                }
            }
        }
        Ok(count)
    }

    /// Adds a file that is listed or `wanted`, and says whether it is a case. With no table above
    /// it, it is named from `top`.
    fn add(&mut self, path: PathBuf, top: &Path, wanted: bool) -> Result<bool> {
        let (mut root, mut listed) = (None, None);
        for folder in path.ancestors().skip(1) {
            if !self.tables.contains_key(folder) {
                let exists = folder.join(expected::FILE_NAME).is_file();
                let table = exists.then(|| expected::read(folder)).transpose()?;
                self.tables.insert(folder.to_owned(), table);
            }
            if let Some(table) = &self.tables[folder] {
                (root, listed) = (Some(folder), table.get(&path).cloned());
                break;
            }
        }
        let is_case = wanted || listed.is_some();
        if !is_case || !self.seen.insert(path.clone()) {
            return Ok(is_case);
        }
        let above = root.unwrap_or(top).components().count().max(2) - 1;
        let parts: Vec<_> = path.iter().skip(above).map(|part| part.to_string_lossy()).collect();
        let name = parts.join("/");
        if let Some(other) = self.cases.get(&name) {
            let (one, other) = (path.display(), other.path.display());
            return Err(Error::input(format!("{one} and {other} would both be called {name}"))
                .with_help("run the two suites separately, or rename the folder of one"));
        }
        let (checksum, expected) = (checksum(&path)?, listed.unwrap_or_default());
        self.cases.insert(name.clone(), Case { name, path, checksum, expected });
        Ok(true)
    }
}

fn is_problem(path: &Path) -> bool {
    let has = |extension| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
    has("mso") || has("mona") && !path.with_extension("mso").is_file()
}

/// The 64-bit FNV-1a hash of a file, without its carriage returns.
fn checksum(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = bytes.into_iter().filter(|&byte| byte != b'\r').fold(0xcbf2_9ce4_8422_2325, step);
    Ok(format!("{hash:016x}"))
}

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// Deals the cases out, hardest first, so that the shards take about equally long.
    pub fn select(self, mut cases: Vec<Case>) -> Vec<Case> {
        let cost = |case: &Case| match case.expected.peer_seconds {
            _ if case.expected.peer_fails => f64::INFINITY,
            seconds => seconds.unwrap_or(0.0),
        };
        cases.sort_by(|a, b| cost(b).total_cmp(&cost(a)));
        let mut own: Vec<_> = cases.into_iter().skip(self.index - 1).step_by(self.count).collect();
        own.sort_by(|a, b| a.name.cmp(&b.name));
        own
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let numbers = text.split_once('/').map(|(index, count)| (index.parse(), count.parse()));
        match numbers {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Shard { index, count })
            }
            _ => Err("give I/N with I from 1 to N, such as 1/4"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// Which cases to run.
pub struct Selection {
    /// Only those whose listed peer time is below this.
    pub quick: Option<f64>,
    /// Only those whose name holds one of these texts, if there are any.
    pub filter: Vec<String>,
    pub exclude: Vec<String>,
    pub shard: Option<Shard>,
}

impl Selection {
    /// The chosen cases among those in `paths`.
    pub fn cases(&self, paths: &[PathBuf]) -> Result<Vec<Case>> {
        let mut cases = find(paths)?;
        cases.retain(|case| {
            let holds = |texts: &[String]| texts.iter().any(|text| case.name.contains(text));
            let below = |most| case.expected.peer_seconds.is_some_and(|seconds| seconds < most);
            (self.filter.is_empty() || holds(&self.filter))
                && !holds(&self.exclude)
                && self.quick.is_none_or(below)
        });
        if cases.is_empty() {
            return Err(Error::input("no case is left to run")
                .with_help("loosen --quick, --filter or --exclude"));
        }
        Ok(match self.shard {
            Some(shard) => shard.select(cases),
            None => cases,
        })
    }
}
