//! What every command is given, and how its outcome is reported.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use serde_json::{Value as Json, json};
use weald::{Budget, Error, Limit, Options, Result, Stats};

use crate::files;
use crate::output::{self, Outcome};
use crate::settings::Settings;
use crate::watchdog::{self, Watch};

pub struct Context {
    pub settings: Settings,
    pub options: Options,
    stats: Stats,
}

impl Context {
    /// Starts the clock and the watchdog.
    pub fn new(mut settings: Settings) -> Context {
        let (options, stats) = settings.options();
        let own = settings.clone();
        let report = Box::new(move |limit: Limit, step: &str| {
            let outcome = own.complain(Error::from(limit).during(step));
            if own.json {
                _ = writeln!(std::io::stdout(), "{}", outcome.json);
            }
            outcome.code.into()
        });
        let (budget, timeout, max_memory) =
            (options.budget().clone(), settings.timeout, settings.max_memory);
        watchdog::start(Watch { budget, timeout, max_memory, progress: true, report });
        Context { settings, options, stats }
    }

    pub fn budget(&self) -> &Budget {
        self.options.budget()
    }

    /// Writes the file of an `-o` flag, whole or not at all. `-` is standard output, and then the
    /// command should print nothing else there.
    pub fn write(&self, path: &Path, contents: &str) -> Result<()> {
        if !output::is_stdout(path) {
            files::write(path, contents)
        } else if self.settings.json {
            Err(Error::input("`-o -` and `--json` both need standard output")
                .with_help("give `-o` a file"))
        } else {
            output::print_plain(contents)
        }
    }

    /// Prints the outcome, and gives the exit code.
    pub fn finish(&self, outcome: Result<Outcome>) -> ExitCode {
        watchdog::stand_down();
        let mut outcome = outcome.unwrap_or_else(|error| self.settings.complain(error));
        if self.settings.stats {
            self.add_stats(&mut outcome);
        }
        let printed = if !self.settings.json {
            output::print(&outcome.text)
        } else if outcome.json.is_null() {
            // The command has streamed its own JSON.
            Ok(())
        } else {
            output::print_plain(&format!("{}\n", outcome.json))
        };
        ExitCode::from(
            printed.map_or_else(|error| self.settings.complain(error).code, |()| outcome.code),
        )
    }

    fn add_stats(&self, outcome: &mut Outcome) {
        let costs = self.stats.costliest(10);
        if let (true, Json::Object(fields)) = (self.settings.json, &mut outcome.json) {
            let rows = costs.iter().map(|cost| {
                let position = cost.position.as_ref();
                json!({
                    "formula": cost.formula,
                    "file": position.map(|at| at.file()),
                    "line": position.map(|at| at.line()),
                    "column": position.map(|at| at.column()),
                    "seconds": cost.time.as_secs_f64(),
                    "states": cost.states,
                    "peak_states": cost.peak_states,
                    "diagram_nodes": cost.diagram_nodes,
                })
            });
            fields.insert("stats".to_owned(), rows.collect());
            return;
        }
        let mut table =
            format!("{:>9} {:>9} {:>9} {:>9}  subformula\n", "ms", "states", "peak", "nodes");
        for cost in costs {
            let place = cost.position.map(|at| format!("{at}: ")).unwrap_or_default();
            let milliseconds = cost.time.as_secs_f64() * 1e3;
            table += &format!(
                "{milliseconds:>9.2} {:>9} {:>9} {:>9}  {place}{}\n",
                cost.states, cost.peak_states, cost.diagram_nodes, cost.formula
            );
        }
        output::eprint(&table);
    }
}
