//! `weald bench`: its flags, the order of the work, and the outcome.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value as Json, json};
use weald::{Error, Result};

use super::judge::Baseline;
use super::results::{Record, Results, Setup};
use super::runner::{Peer, Runner};
use super::suite::{self, Case, Shard};
use super::table::Table;
use super::{launch, plot, summary};
use crate::context::Context;
use crate::output::{self, BAD, GOOD, Outcome, counted, styled};
use crate::{limits, watchdog};

/// Run suites of problems, check the answers, and compare times with a peer or an earlier run
#[derive(clap::Args)]
#[command(after_help = "Examples:
  weald bench benchmarks/suite --against 'mona -q' -o before.json --plot cactus.svg
  weald bench benchmarks/suite --quick 1 --baseline before.json
  parallel weald bench benchmarks/suite --shard {}/4 -o part{}.json ::: 1 2 3 4
  weald bench --merge part*.json -o all.json")]
pub struct Bench {
    /// Folders or files of problems; answers are in the nearest expected.tsv at or above each
    #[arg(value_name = "PATH", required_unless_present = "launcher")]
    paths: Vec<PathBuf>,
    /// Run nothing: the paths are result files, to be joined and reported on
    #[arg(long, conflicts_with_all = ["Selection", "Measuring"])]
    merge: bool,
    /// Exit with 1 if a case has regressed since this result file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// How much more time or memory than the baseline's is put down to noise
    #[arg(long, value_name = "PERCENT", default_value = "25", value_parser = non_negative)]
    tolerance: f64,
    /// Leave quicker cases out of the mean speedups
    #[arg(long, value_name = "SECONDS", default_value = "0.1", value_parser = non_negative)]
    threshold: f64,
    /// Save the results, as JSON
    #[arg(short, long, value_name = "FILE", visible_alias = "save")]
    output: Option<PathBuf>,
    /// Draw a cactus plot, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Be the process that starts and measures one run
    #[arg(long, hide = true, exclusive = true)]
    launcher: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    measuring: Measuring,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing cases")]
struct Selection {
    /// Only the cases whose listed peer time is below this
    #[arg(long, value_name = "SECONDS", value_parser = non_negative)]
    quick: Option<f64>,
    /// Only the cases whose name holds this text (may be repeated)
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Not the cases whose name holds this text (may be repeated)
    #[arg(long, value_name = "TEXT")]
    exclude: Vec<String>,
    /// Only part I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Measuring")]
struct Measuring {
    /// Run this peer too, such as 'mona -q'; the file goes last, or in place of {}
    #[arg(long, value_name = "COMMAND")]
    against: Option<String>,
    /// Give the peer the file with this extension, where there is one
    #[arg(long, value_name = "EXTENSION", default_value = "mona")]
    twin: String,
    /// Do not run the peer where expected.tsv says that it fails
    #[arg(long)]
    skip_fails: bool,
    /// Take the peer's measurements from this result file, where it has them
    #[arg(long, value_name = "FILE")]
    reuse: Option<PathBuf>,
    /// weald's arguments, such as 'mona -q -u -w' or 'check --threads 1'
    #[arg(long, value_name = "WORDS", default_value = "check", allow_hyphen_values = true)]
    args: String,
    /// Measure this build of weald [default: the running one]
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,
    /// Run each case this many times [default: up to 9, while they take under 0.5 s in all]
    #[arg(long, value_name = "N")]
    runs: Option<std::num::NonZeroUsize>,
    /// Send standard output to /dev/null; verdicts then go unchecked
    #[arg(long)]
    discard_output: bool,
    // These two take the place of the global flags of the same names.
    /// Stop each run after this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = limits::parse_seconds)]
    timeout: Duration,
    /// Limit the address space of each run
    #[arg(long, value_name = "SIZE", default_value = "8G", value_parser = limits::parse_size)]
    max_memory: u64,
}

fn non_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches(['%', 's']).parse().ok();
    number.filter(|number| (0.0..f64::INFINITY).contains(number)).ok_or("give a number, 0 or more")
}

impl Bench {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        // The limits are those of each run, not of the benchmark.
        watchdog::stand_down();
        if self.launcher {
            output::print_plain(&launch::serve())?;
            return Ok(Outcome::done(String::new(), Json::Null));
        }
        let files = || self.output.iter().chain(&self.plot);
        files().try_for_each(|path| check_writable(path, context))?;
        let silent = context.settings.json || files().any(|path| output::is_stdout(path));
        let print = |text: &str| if silent { Ok(()) } else { output::print(text) };

        let (results, baseline);
        if self.merge {
            results = Results::merge(&self.paths)?;
            let cases = results.results.iter().map(|record| (&*record.file, &*record.checksum));
            baseline = self.baseline(&results.setup, cases)?;
            if let Some(shard) = results.missing_shard() {
                warn(&format!("the results are incomplete: shard {shard} is missing"));
            }
            let table = table(&results, baseline.as_ref());
            print(&table.header())?;
            results.results.iter().try_for_each(|record| print(&table.row(record)))?;
        } else {
            let cases = self.selection.apply(suite::find(&self.paths)?)?;
            let (setup, peer) = self.measuring.setup(context)?;
            let names = || cases.iter().map(|case| (&*case.name, &*case.checksum));
            baseline = self.baseline(&setup, names())?;
            let (program, runs) = (self.measuring.program.as_deref(), self.measuring.runs);
            let runner = Runner::new(&setup, program, peer, runs, baseline.as_ref())?;
            let names = names().map(|(name, _)| name);
            let table = Table::new(names, setup.against.is_some(), baseline.as_ref());
            print(&table.header())?;
            let records = runner.run(cases, |record| print(&table.row(record)))?;
            results = Results::new(setup, self.selection.shard, records);
        }
        let mut outcome = self.report(context, &results, baseline.as_ref())?;
        if silent {
            outcome.text.clear();
        }
        Ok(outcome)
    }

    /// Reads the baseline, and makes sure that it has something to say about these cases.
    fn baseline<'a>(
        &self,
        setup: &Setup,
        cases: impl ExactSizeIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Option<Baseline>> {
        let Some(path) = &self.baseline else { return Ok(None) };
        let (results, count) = (Results::read(path)?, cases.len());
        let new = cases.filter(|(name, checksum)| results.find(name, checksum).is_none()).count();
        if new > 0 && new == count && self.selection.shard.is_none() {
            return Err(Error::input(format!("{} has none of these cases", path.display()))
                .with_help(
                    "a case is known by its contents and its path from its suite's folder",
                ));
        } else if new > 0 {
            warn(&format!("the baseline lacks {}, new or edited since", counted(new, "case")));
        }
        let allowance = 1.0 + self.tolerance / 100.0;
        Ok(Some(Baseline { results, allowance, timeout: setup.timeout }))
    }

    fn report(
        &self,
        context: &Context,
        results: &Results,
        baseline: Option<&Baseline>,
    ) -> Result<Outcome> {
        let summaries = summary::summarize(results, baseline, self.threshold);
        let folders = table(results, baseline).folders(&summaries, self.threshold);
        let (mut text, mut json) = (format!("\n{folders}\n"), json!(results));
        json["threshold"] = json!(self.threshold);
        json["summary"] = json!(summaries);
        let mut list = |key: &str, noun: &str, find: &dyn Fn(&Record) -> Option<String>| {
            let found = results.results.iter().filter_map(|case| Some((&case.file, find(case)?)));
            let found: Vec<_> = found.collect();
            json[key] =
                found.iter().map(|(file, why)| json!({"file": file, "reason": why})).collect();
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

        if let Some(path) = &self.output {
            context.write(path, &format!("{json:#}\n"))?;
        }
        if let Some(path) = &self.plot {
            context.write(path, &plot::cactus(results, baseline))?;
        }
        Ok(Outcome::answer(passed, text, json))
    }
}

fn table<'a>(results: &Results, baseline: Option<&'a Baseline>) -> Table<'a> {
    let names = results.results.iter().map(|record| record.file.as_str());
    Table::new(names, results.setup.against.is_some(), baseline)
}

impl Selection {
    fn apply(&self, mut cases: Vec<Case>) -> Result<Vec<Case>> {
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

impl Measuring {
    fn setup(&self, context: &Context) -> Result<(Setup, Peer)> {
        let (settings, mut args) = (&context.settings, self.args.clone());
        args.extend(settings.threads.map(|threads| format!(" --threads {threads}")));
        args.extend(settings.without.iter().map(|name| format!(" --without {name}")));
        let saved = self.reuse.as_deref().map(Results::read).transpose()?;
        let mut setup = Setup {
            args,
            against: self.against.clone(),
            timeout: self.timeout.as_secs_f64(),
            max_memory: self.max_memory,
            discard_output: self.discard_output,
        };
        if let (Some(path), Some(Results { setup: old, .. })) = (&self.reuse, &saved) {
            let path = path.display();
            let Some(peer) = &old.against else {
                return Err(Error::input(format!("{path} has no measurements of a peer")));
            };
            if setup.against.get_or_insert_with(|| peer.clone()) != peer {
                return Err(Error::input(format!("{path} has measurements of `{peer}`"))
                    .with_help("give --against the same command, or leave it out"));
            }
            if (old.timeout, old.max_memory) != (setup.timeout, setup.max_memory) {
                warn(&format!("the peer's measurements in {path} were taken under other limits"));
            }
        }
        let twin = self.twin.trim_start_matches('.').to_owned();
        if twin.contains(std::path::is_separator) {
            return Err(Error::input("--twin takes an extension, such as mona"));
        }
        Ok((
            setup,
            Peer { command: self.against.clone(), twin, skip_fails: self.skip_fails, saved },
        ))
    }
}

/// Finds out before a long run, not after it, that its results could not be written.
fn check_writable(path: &Path, context: &Context) -> Result<()> {
    if output::is_stdout(path) {
        return context.write(path, "");
    }
    let probe = match path.metadata() {
        Ok(metadata) if metadata.is_dir() => Err(std::io::ErrorKind::IsADirectory.into()),
        Ok(_) => Ok(()),
        Err(_) => {
            tempfile::tempfile_in(Path::new(".").join(path.parent().unwrap_or(path))).map(drop)
        }
    };
    probe.map_err(|cause| Error::io("write", path, &cause))
}

fn warn(message: &str) {
    output::eprint(&format!("warning: {message}\n"));
}
