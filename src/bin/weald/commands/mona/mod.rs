//! Standing in for the `mona` command.
//!
//! Callers start it thousands of times on small files, so a command line of MONA's own options is
//! run without building the parser for weald's.

mod flags;
mod session;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use weald::report::outcome::{BAD_INPUT, Outcome};
use weald::{Error, Limit, Options, Result};

use self::flags::Flags;
use self::session::Session;
use crate::context::Context;
use crate::output;
use crate::settings::Settings;
use crate::watchdog::{self, Watch};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Take MONA's options and print its report, as a link to weald named `mona` also does
    #[command(override_usage = "weald mona [OPTIONS] FILE", after_help = flags::HELP)]
    Mona {
        #[arg(allow_hyphen_values = true, hide = true)]
        arguments: Vec<OsString>,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let Command::Mona { arguments } = self;
        let outcome = Flags::parse(arguments).and_then(|flags| {
            Session::new(flags, context.options.clone(), context.settings.json).run()
        });
        match outcome {
            Err(error) if context.settings.json => {
                let outcome = context.settings.complain(error);
                Ok(Outcome {
                    code: if outcome.code == BAD_INPUT { session::FAILED } else { outcome.code },
                    ..outcome
                })
            }
            Err(error) => Ok(session::failure(&error, &context.settings)),
            done => done,
        }
    }
}

/// Does the whole job if the process was started as `mona` or `weald mona`.
pub fn stand_in() -> Option<ExitCode> {
    let mut arguments = std::env::args_os();
    let linked = Path::new(&arguments.next()?).file_stem().is_some_and(|name| name == "mona");
    if !linked && arguments.next()? != "mona" {
        return None;
    }
    let (mut own, mut rest): (Vec<_>, Vec<_>) = arguments.partition(|word| flags::is_monas(word));
    let mut settings = Settings::default();
    if rest.iter().any(|word| word.as_encoded_bytes().starts_with(b"--")) {
        match Line::try_parse_from([OsString::from("weald mona")].into_iter().chain(rest)) {
            Ok(line) => (settings, rest) = (line.settings, Vec::from_iter(line.file)),
            Err(refusal) => {
                _ = refusal.print();
                return Some(if refusal.use_stderr() { session::FAILED } else { 0 }.into());
            }
        }
    }
    own.extend(rest);
    if settings.json || settings.stats {
        let context = Context::new(settings);
        return Some(context.finish(Command::Mona { arguments: own }.run(&context)));
    }
    let options = watched_options(&settings);
    let outcome = Flags::parse(own).and_then(|flags| Session::new(flags, options, false).run());
    watchdog::stand_down();
    let outcome = outcome.unwrap_or_else(|error| session::failure(&error, &settings));
    Some(output::print_plain(&outcome.text).map_or(session::FAILED, |()| outcome.code).into())
}

/// Take MONA's options and print its report
#[derive(Parser)]
#[command(name = "weald mona", version, after_help = flags::HELP, max_term_width = 100)]
struct Line {
    /// A MONA file, or /dev/stdin
    file: Option<OsString>,
    #[command(flatten)]
    settings: Settings,
}

/// The options of `given`, with a watchdog that stops as MONA does when memory runs out.
fn watched_options(given: &Settings) -> Options {
    let (mut settings, given) = (given.clone(), given.clone());
    let (options, _) = settings.options();
    let report = Box::new(move |limit: Limit, step: &str| {
        let outcome = session::failure(&Error::from(limit).during(step), &given);
        _ = std::io::Write::write_all(&mut std::io::stdout(), outcome.text.as_bytes());
        outcome.code.into()
    });
    let (budget, Settings { timeout, max_memory, .. }) = (options.budget().clone(), settings);
    watchdog::start(Watch { budget, timeout, max_memory, progress: false, report });
    options
}
