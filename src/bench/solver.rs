//! A solver's command line, and one measured run of it on a file.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::answer::{self, Answer};
use super::launch::{Ending, Job, Run};
use super::results::{Measurement, Setup};
use crate::kernel::error::{Error, Result};
use crate::report::style::real;

pub struct Solver {
    program: String,
    arguments: Vec<String>,
    launcher: PathBuf,
    setup: Setup,
}

impl Solver {
    /// This executable, or `program` in its place, with the arguments of the setup.
    pub fn weald(program: Option<&Path>, setup: &Setup) -> Result<Solver> {
        let own = std::env::current_exe();
        let launcher = own.map_err(|cause| Error::io("find", Path::new("weald"), &cause))?;
        let program = anchored(&program.unwrap_or(&launcher).to_string_lossy());
        Ok(Solver { program, arguments: words(&setup.args)?, launcher, setup: setup.clone() })
    }

    /// Another program under the same limits.
    pub fn peer(&self, command: &str) -> Result<Solver> {
        let words = words(command)?;
        let empty = || Error::input("--against needs a command").with_help("try 'mona -q'");
        let (program, arguments) = words.split_first().ok_or_else(empty)?;
        Ok(Solver {
            program: anchored(program),
            arguments: arguments.iter().map(|word| anchored(word)).collect(),
            launcher: self.launcher.clone(),
            setup: self.setup.clone(),
        })
    }

    pub fn measure(&self, file: &Path) -> Result<Measurement> {
        let unnamed = || Error::input(format!("the path {} is not UTF-8", file.display()));
        let file = file.to_str().ok_or_else(unnamed)?;
        let mut arguments: Vec<_> = self.arguments.iter().map(|w| w.replace("{}", file)).collect();
        if arguments == self.arguments {
            arguments.push(file.to_owned());
        }
        let job = Job {
            program: self.program.clone(),
            arguments,
            timeout: Duration::try_from_secs_f64(self.setup.timeout).unwrap_or(Duration::MAX),
            max_memory: self.setup.max_memory,
            discard_output: self.setup.discard_output,
        };
        let run = job.run(&self.launcher)?;
        let answer = match Answer::of(&run) {
            Answer::Satisfiable if self.arguments.iter().any(|word| word == "--sat") => Answer::Sat,
            answer => answer,
        };
        let seconds = real(run.time.as_micros().max(1)) / 1e6;
        Ok(Measurement {
            answer,
            example_nodes: answer::example_nodes(&run.output),
            seconds,
            runs: vec![seconds],
            peak_bytes: run.peak_bytes,
            message: matches!(answer, Answer::Error | Answer::Crash).then(|| complaint(&run)),
        })
    }
}

fn words(command: &str) -> Result<Vec<String>> {
    shlex::split(command)
        .ok_or_else(|| Error::input(format!("a quote is not closed in `{command}`")))
}

/// Programs run in a scratch folder, so a word that is a relative path (`./solve`, `solve.py`)
/// is made absolute.
fn anchored(word: &str) -> String {
    let is_path = word.contains(['/', '.']) && Path::new(word).is_file();
    let absolute = std::path::absolute(word).ok().filter(|_| is_path);
    absolute.map_or_else(|| word.to_owned(), |path| path.to_string_lossy().into_owned())
}

/// How a failed run ended, and the start of what it printed.
fn complaint(run: &Run) -> String {
    let ending = match run.ending {
        Ending::Code(code) => format!("exit code {code}"),
        Ending::Signal(signal) => format!("signal {signal}"),
        Ending::Timeout => "timeout".to_owned(),
    };
    let line = run.output.lines().map(str::trim).find(|line| !line.is_empty());
    let shown = |line: &str| line.chars().filter(|c| !c.is_control()).take(160).collect::<String>();
    line.map_or_else(|| ending.clone(), |line| format!("{ending}, {}", shown(line)))
}
