//! `weald bench`: its flags, the order of the work, and the outcome.

use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value as Json;
use weald::bench::{self, Baseline, Case, Peer, Results, Runner, Selection, Setup, Shard, Table};
use weald::report::outcome::Outcome;
use weald::{Error, Result};

use crate::context::Context;
use crate::output::{self, warn};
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
    #[arg(long, conflicts_with_all = ["Choosing", "Measuring"])]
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
    choosing: Choosing,
    #[command(flatten)]
    measuring: Measuring,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Choosing cases")]
struct Choosing {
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
            output::print_plain(&bench::serve())?;
            return Ok(Outcome::done(String::new(), Json::Null));
        }
        let files = || self.output.iter().chain(&self.plot);
        files().try_for_each(|path| check_writable(path, context))?;
        let silent = context.settings.json || files().any(|path| output::is_stdout(path));
        let print = |text: &str| if silent { Ok(()) } else { output::print(text) };

        let (results, baseline) =
            if self.merge { self.merged(print)? } else { self.measured(context, print)? };
        let mut outcome = bench::verdict(&results, baseline.as_ref(), self.threshold);
        if let Some(path) = &self.output {
            context.write(path, &format!("{:#}\n", outcome.json))?;
        }
        if let Some(path) = &self.plot {
            context.write(path, &bench::cactus(&results, baseline.as_ref()))?;
        }
        if silent {
            outcome.text.clear();
        }
        Ok(outcome)
    }

    fn merged(&self, print: impl Fn(&str) -> Result<()>) -> Result<(Results, Option<Baseline>)> {
        let results = Results::merge(&self.paths)?;
        let cases = results.results.iter().map(|record| (&*record.file, &*record.checksum));
        let baseline = self.baseline(&results.setup, cases)?;
        if let Some(shard) = results.missing_shard() {
            warn(&format!("the results are incomplete: shard {shard} is missing"));
        }
        let table = Table::of(&results, baseline.as_ref());
        print(&table.header())?;
        results.results.iter().try_for_each(|record| print(&table.row(record)))?;
        Ok((results, baseline))
    }

    fn measured(
        &self,
        context: &Context,
        print: impl Fn(&str) -> Result<()>,
    ) -> Result<(Results, Option<Baseline>)> {
        let Choosing { quick, filter, exclude, shard } = self.choosing.clone();
        let cases = Selection { quick, filter, exclude, shard }.cases(&self.paths)?;
        let (setup, peer) = self.measuring.setup(context)?;
        let baseline =
            self.baseline(&setup, cases.iter().map(|case| (&*case.name, &*case.checksum)))?;
        let (program, runs) = (self.measuring.program.as_deref(), self.measuring.runs);
        let runner = Runner::new(&setup, program, peer, runs, baseline.as_ref())?;
        let names = cases.iter().map(|case| case.name.as_str());
        let table = Table::new(names, setup.against.is_some(), baseline.as_ref());
        print(&table.header())?;

        let style = ProgressStyle::with_template("{pos}/{len} {elapsed:>3} {wide_msg}");
        let bar = ProgressBar::new(cases.len().try_into().unwrap_or(u64::MAX))
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let measure = |case: Case| {
            bar.set_message(case.name.clone());
            let record = runner.measure(case)?;
            bar.inc(1);
            bar.suspend(|| print(&table.row(&record))).map(|()| record)
        };
        let records = cases.into_iter().map(measure).collect::<Result<_>>()?;
        Ok((Results::new(setup, shard, records), baseline))
    }

    fn baseline<'a>(
        &self,
        setup: &Setup,
        cases: impl ExactSizeIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Option<Baseline>> {
        let read =
            |path| Baseline::read(path, cases, self.choosing.shard, self.tolerance, setup, warn);
        self.baseline.as_deref().map(read).transpose()
    }
}

impl Measuring {
    fn setup(&self, context: &Context) -> Result<(Setup, Peer)> {
        let (settings, mut args) = (&context.settings, self.args.clone());
        args.extend(settings.threads.map(|threads| format!(" --threads {threads}")));
        args.extend(settings.without.iter().map(|name| format!(" --without {name}")));
        let mut setup = Setup {
            args,
            against: self.against.clone(),
            timeout: self.timeout.as_secs_f64(),
            max_memory: self.max_memory,
            discard_output: self.discard_output,
        };
        let peer = Peer::new(&mut setup, &self.twin, self.skip_fails, self.reuse.as_deref(), warn)?;
        Ok((setup, peer))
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
