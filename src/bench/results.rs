//! What was measured, and the file that stores it.
//!
//! The file is JSON. Fields may be added within a version, and a reader ignores those that it does
//! not know; `tests/bench/results-v1.json` must always open.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::answer::Answer;
use super::expected::{self, Expected};
use super::suite::Shard;
use crate::kernel::error::{Error, Result};
use crate::text::Source;

const FORMAT: &str = "weald-bench";
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Results {
    format: String,
    version: u64,
    pub setup: Setup,
    /// The shards that were run; none if the suite was not divided.
    pub shards: Vec<Shard>,
    /// In order of `file`.
    pub results: Vec<Record>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// weald's arguments.
    pub args: String,
    /// The peer's command.
    pub against: Option<String>,
    pub timeout: f64,
    pub max_memory: u64,
    pub discard_output: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Record {
    pub file: String,
    /// Of the file's contents, so that an edited problem is not compared with its old self.
    pub checksum: String,
    pub expected: Expected,
    pub weald: Measurement,
    pub peer: Option<Measurement>,
}

/// The runs of one program on one file.
#[derive(Clone, Serialize, Deserialize)]
pub struct Measurement {
    pub answer: Answer,
    pub example_nodes: Option<u64>,
    /// The median of `runs`.
    pub seconds: f64,
    pub runs: Vec<f64>,
    pub peak_bytes: u64,
    /// What the program said, if it failed.
    pub message: Option<String>,
}

impl Measurement {
    pub fn fastest(&self) -> f64 {
        self.runs.iter().copied().fold(self.seconds, f64::min)
    }

    /// Takes in one more run.
    pub fn absorb(&mut self, next: Measurement) {
        let both_finished = self.answer.is_finished() && next.answer.is_finished();
        if both_finished && (self.answer, self.example_nodes) != (next.answer, next.example_nodes) {
            self.answer = Answer::Unstable;
        } else if next.answer == Answer::Crash || self.answer == Answer::Timeout {
            (self.answer, self.example_nodes) = (next.answer, next.example_nodes);
            self.message = next.message;
        }
        self.runs.extend(next.runs);
        self.peak_bytes = self.peak_bytes.max(next.peak_bytes);
        let mut sorted = self.runs.clone();
        sorted.sort_by(f64::total_cmp);
        self.seconds = (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0;
    }
}

impl Results {
    pub fn new(setup: Setup, shard: Option<Shard>, results: Vec<Record>) -> Results {
        let shards = Vec::from_iter(shard);
        Results { format: FORMAT.to_owned(), version: VERSION, setup, shards, results }
    }

    pub fn read(path: &Path) -> Result<Results> {
        let source = Source::read(path)?;
        let help = "a result file is what `weald bench -o FILE` writes";
        let malformed = |cause: serde_json::Error| {
            let line = source.text().lines().nth(cause.line().saturating_sub(1));
            let line = line.unwrap_or(&source.text()[..0]);
            let at = (0..cause.column()).rfind(|&at| line.is_char_boundary(at)).unwrap_or(0);
            let message = cause.to_string();
            let message = message.split(" at line ").next().unwrap_or_default();
            expected::error(&source, &line[at..at], message).with_help(help)
        };
        let json: serde_json::Value = serde_json::from_str(source.text()).map_err(malformed)?;
        if json["format"] != FORMAT {
            return Err(Error::input(format!("{} holds no results", source.name())).with_help(help));
        } else if json["version"].as_u64().is_some_and(|version| version > VERSION) {
            let message =
                format!("{} has version {} of the format", source.name(), json["version"]);
            return Err(Error::input(message).with_help("read it with a newer weald"));
        }
        let mut read: Results = serde_json::from_str(source.text()).map_err(malformed)?;
        read.results.sort_by(|a, b| a.file.cmp(&b.file));
        Ok(read)
    }

    /// Joins files that were measured in the same way, on different cases.
    pub fn merge(paths: &[PathBuf]) -> Result<Results> {
        let (first, rest) = paths.split_first().ok_or_else(|| Error::input("nothing to merge"))?;
        let mut all = Results::read(first)?;
        for path in rest {
            let part = Results::read(path)?;
            if part.setup != all.setup {
                let (one, other) = (first.display(), path.display());
                return Err(Error::input(format!("{one} and {other} were not measured alike"))
                    .with_help("give every part the same --args, --against and limits"));
            }
            if let Some(twice) = part.results.iter().find(|new| all.named(&new.file).is_some()) {
                let message = format!("{} repeats the case {}", path.display(), twice.file);
                return Err(Error::input(message).with_help("to compare two runs, use --baseline"));
            }
            all.shards.extend(part.shards);
            all.results.extend(part.results);
            all.results.sort_by(|a, b| a.file.cmp(&b.file));
        }
        all.shards.sort_by_key(|shard| (shard.count, shard.index));
        Ok(all)
    }

    /// The first shard that is needed to complete those that are here.
    pub fn missing_shard(&self) -> Option<Shard> {
        let all = |shard: &Shard| {
            let count = shard.count;
            (1..=count).map(move |index| Shard { index, count })
        };
        self.shards.iter().flat_map(all).find(|shard| !self.shards.contains(shard))
    }

    fn named(&self, file: &str) -> Option<&Record> {
        let index = self.results.binary_search_by(|record| record.file.as_str().cmp(file));
        Some(&self.results[index.ok()?])
    }

    /// The record of the same problem.
    pub fn find(&self, file: &str, checksum: &str) -> Option<&Record> {
        self.named(file).filter(|record| record.checksum == checksum)
    }
}
