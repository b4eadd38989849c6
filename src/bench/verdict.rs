//! The end of a benchmark's report: the figures of each folder, and what went wrong.

use serde_json::json;

use super::judge::Baseline;
use super::results::{Record, Results};
use super::summary;
use super::table::Table;
use crate::report::outcome::Outcome;
use crate::report::style::{BAD, GOOD, counted, styled};

/// The answer is yes if no answer is wrong and no case has regressed. The JSON is a result file.
/// Cases that take fewer seconds than `threshold` are left out of the mean speedups.
pub fn verdict(results: &Results, baseline: Option<&Baseline>, threshold: f64) -> Outcome {
    let summaries = summary::summarize(results, baseline, threshold);
    let folders = Table::of(results, baseline).folders(&summaries, threshold);
    let (mut text, mut json) = (format!("\n{folders}\n"), json!(results));
    json["threshold"] = json!(threshold);
    json["summary"] = json!(summaries);
    let mut list = |key: &str, noun: &str, find: &dyn Fn(&Record) -> Option<String>| {
        let found = results.results.iter().filter_map(|case| Some((&case.file, find(case)?)));
        let found: Vec<_> = found.collect();
        json[key] = found.iter().map(|(file, why)| json!({"file": file, "reason": why})).collect();
        text.extend(found.iter().map(|(file, why)| format!("{noun}: {file}: {why}\n")));
        found.len()
    };
    list("peer_wrong", "peer", &Record::peer_fault);
    let wrong = list("wrong", "wrong", &Record::fault);
    let regressions = list("regressions", "regression", &|record| baseline?.regression(record));
    let passed = wrong + regressions == 0;
    json["passed"] = json!(passed);
    let mut verdict = counted(wrong, "wrong answer");
    verdict.extend(baseline.map(|_| format!(", {}", counted(regressions, "regression"))));
    text += &format!("{}\n", styled(if passed { GOOD } else { BAD }, verdict));
    Outcome::answer(passed, text, json)
}
