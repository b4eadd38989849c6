//! The flags that every command has, and the errors that mention them.

use std::ffi::OsStr;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};
use weald::report::outcome::Outcome;
use weald::report::style::show_size;
use weald::{Budget, Error, ErrorKind, Format, Limit, Optimization, Options, Stats};

use crate::{limits, output};

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Options of every command")]
pub struct Settings {
    /// Print one JSON object on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// The kind of the inputs, if their extension or content does not tell
    #[arg(long, global = true, value_name = "KIND", value_parser = FormatName)]
    pub format: Option<Format>,
    /// Stop after this many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = limits::parse_seconds)]
    pub timeout: Option<Duration>,
    /// Stop before using this much memory, such as 500M or 2G [default: most of what is available]
    #[arg(long, global = true, value_name = "SIZE", value_parser = limits::parse_size)]
    pub max_memory: Option<u64>,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<std::num::NonZeroUsize>,
    /// Give only the size of a witness that has more nodes than this [default: 100000]
    #[arg(long, global = true, value_name = "NODES")]
    pub max_witness: Option<u64>,
    /// Keep going on a hard formula whose predicates expand exponentially
    #[arg(long, global = true, hide_short_help = true)]
    pub huge: bool,
    /// List the costliest subformulas, on standard error or in the JSON
    #[arg(long, global = true)]
    pub stats: bool,
    /// Turn optimisations off, by name
    #[arg(
        long,
        global = true,
        value_name = "NAMES",
        value_delimiter = ',',
        hide_short_help = true
    )]
    #[arg(long_help = optimizations_help())]
    pub without: Vec<Optimization>,
}

/// Parses a name from the library's table of formats, and lists them for help and completions.
#[derive(Clone)]
struct FormatName;

impl TypedValueParser for FormatName {
    type Value = Format;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Format, clap::Error> {
        <Format as FromStr>::from_str.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Format::all().map(|format| PossibleValue::new(format.name()))))
    }
}

fn optimizations_help() -> String {
    let lines = Optimization::ALL.iter().map(|each| format!("\n  {each}: {}", each.summary()));
    format!("Turn optimisations off, by name:{}", lines.collect::<String>())
}

impl Settings {
    /// The library's options, and the collection that `--stats` fills.
    pub fn options(&mut self) -> (Options, Stats) {
        self.max_memory = self.max_memory.or_else(Budget::available_memory);
        let mut budget = Budget::new();
        budget = self.timeout.into_iter().fold(budget, Budget::with_timeout);
        budget = self.max_memory.into_iter().fold(budget, Budget::with_max_memory);
        budget = self.threads.into_iter().map(usize::from).fold(budget, Budget::with_threads);
        budget = if self.huge { budget.with_huge_formulas() } else { budget };
        let (mut options, stats) = (Options::new().with_budget(budget), Stats::new());
        options = self.max_witness.into_iter().fold(options, Options::with_max_witness);
        options = self.without.iter().copied().fold(options, Options::without);

        (if self.stats { options.with_stats(&stats) } else { options }, stats)
    }

    /// Prints an error on standard error, and gives its JSON form and its exit code.
    pub fn complain(&self, error: Error) -> Outcome {
        let limit = if let ErrorKind::Limit(limit) = error.kind() { Some(limit) } else { None };
        let error = match self.advice(limit) {
            Some(advice) if error.help().is_none() => error.with_help(advice),
            _ => error,
        };
        output::eprint(&format!("{}\n", error.report(true)));
        Outcome::failed(&error)
    }

    fn advice(&self, limit: Option<Limit>) -> Option<String> {
        match limit? {
            Limit::Time => Some(format!("--timeout is {} s", self.timeout?.as_secs_f64())),
            Limit::Memory => Some(format!("--max-memory is {}", show_size(self.max_memory?))),
            Limit::Expansion => {
                Some("the calls multiply at each level; --huge lifts this limit".to_owned())
            }
            _ => None,
        }
    }
}
