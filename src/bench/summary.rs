//! The figures of each folder of a suite.
//!
//! A case that the other side solves and weald does not is counted at the time limit, not left out,
//! so that giving up can never improve a mean.

use std::collections::BTreeMap;

use serde::Serialize;

use super::answer::Answer;
use super::judge::Baseline;
use super::results::{Measurement, Record, Results};
use crate::report::style::real;

/// Below this, a peer's memory is mostly that of any process.
pub const LARGE_MEMORY: u64 = 100_000_000;

#[derive(Serialize)]
pub struct Summary {
    /// Empty for all the cases together.
    pub folder: String,
    pub files: usize,
    pub decided: usize,
    pub wrong: usize,
    /// Finished, but with no verdict or none to compare it with.
    pub unchecked: usize,
    /// The peer's time over weald's, where the peer takes at least the threshold.
    pub speedup: Option<Ratios>,
    pub slower: usize,
    /// weald's peak memory over the peer's, where the peer's is large.
    pub memory: Option<Ratios>,
    pub peer_fails: usize,
    pub peer_fails_decided: usize,
    /// The baseline's time over weald's, where either takes at least the threshold.
    pub baseline_speedup: Option<Ratios>,
}

#[derive(Serialize)]
pub struct Ratios {
    pub files: usize,
    pub geometric_mean: f64,
    pub least: f64,
    pub greatest: f64,
}

impl Ratios {
    fn of(ratios: impl Iterator<Item = f64>) -> Option<Ratios> {
        let ratios: Vec<_> = ratios.filter(|ratio| ratio.is_normal()).collect();
        let logarithm = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / real(ratios.len());
        // The last digits of a logarithm differ between platforms.
        let rounded = |ratio: f64| format!("{ratio:.4e}").parse().unwrap_or(ratio);
        Some(Ratios {
            files: ratios.len(),
            geometric_mean: rounded(logarithm.exp()),
            least: rounded(ratios.iter().copied().reduce(f64::min)?),
            greatest: rounded(ratios.iter().copied().reduce(f64::max)?),
        })
    }
}

impl Record {
    fn charged_seconds(&self, timeout: f64) -> f64 {
        if self.is_decided() { self.weald.seconds } else { timeout }
    }

    /// Whether the peer solved the case sooner than weald, or alone.
    pub fn is_slower(&self) -> bool {
        self.solving_peer().is_some_and(|peer| self.charged_seconds(f64::INFINITY) > peer.seconds)
    }

    fn is_unchecked(&self) -> bool {
        let confirmed = self.solving_peer().is_some_and(|peer| peer.answer != Answer::Done);
        let comparable = self.expected.verdict.is_some() || confirmed;
        self.is_decided() && (self.weald.answer == Answer::Done || !comparable)
    }
}

/// One summary for each folder, before those of its subfolders. A folder that only wraps another
/// is left out.
pub fn summarize(results: &Results, baseline: Option<&Baseline>, threshold: f64) -> Vec<Summary> {
    let mut folders = BTreeMap::<Vec<&str>, Vec<&Record>>::new();
    for record in &results.results {
        let parts: Vec<_> = record.file.split('/').collect();
        (0..parts.len()).for_each(|n| folders.entry(parts[..n].to_vec()).or_default().push(record));
    }
    let (mut folders, mut summaries) = (folders.iter().peekable(), Vec::new());
    while let Some((folder, records)) = folders.next() {
        let next = folders.peek();
        if next.is_some_and(|(next, same)| next.starts_with(folder) && same.len() == records.len())
        {
            continue;
        }
        let records = || records.iter().copied();
        let count = |test: fn(&Record) -> bool| records().filter(|record| test(record)).count();
        let own = |record: &Record| record.charged_seconds(results.setup.timeout);
        let speedup = |record: &Record| {
            let peer = record.solving_peer().filter(|peer| peer.seconds >= threshold)?;
            Some(peer.seconds / own(record))
        };
        let memory = |record: &Record| {
            let large = |peer: &&Measurement| peer.peak_bytes > LARGE_MEMORY;
            let peer = record.peer.as_ref().filter(large)?;
            (record.is_decided() || record.is_solved_by(peer))
                .then(|| real(record.weald.peak_bytes) / real(peer.peak_bytes))
        };
        let progress = |record: &Record| {
            let old = baseline?.before(record)?.seconds;
            (old.max(own(record)) >= threshold).then(|| old / own(record))
        };
        summaries.push(Summary {
            folder: folder.join("/"),
            files: records().len(),
            decided: count(Record::is_decided),
            wrong: count(|record| record.fault().is_some()),
            unchecked: count(Record::is_unchecked),
            speedup: Ratios::of(records().filter_map(speedup)),
            slower: count(Record::is_slower),
            memory: Ratios::of(records().filter_map(memory)),
            peer_fails: count(Record::peer_fails),
            peer_fails_decided: count(|record| record.peer_fails() && record.is_decided()),
            baseline_speedup: Ratios::of(records().filter_map(progress)),
        });
    }
    summaries
}
