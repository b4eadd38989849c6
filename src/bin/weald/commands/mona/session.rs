//! One run of the stand-in: the steps of MONA's report, and its way of failing.

use std::time::Instant;

use serde_json::json;
use weald::mona::{Analysis, DontCare, Program};
use weald::report::mona::{self, Solution, clock};
use weald::report::outcome::Outcome;
use weald::{Error, ErrorKind, Limit, Options, Result, Shape, Stats};

use super::flags::Flags;
use crate::settings::Settings;
use crate::{exports, inputs, output, watchdog};

/// MONA's exit code for every failure.
pub const FAILED: u8 = 255;

pub struct Session {
    flags: Flags,
    options: Options,
    json: bool,
    stats: Stats,
    started: Instant,
}

impl Session {
    pub fn new(flags: Flags, options: Options, json: bool) -> Session {
        let stats = Stats::new();
        let options = if flags.statistics { options.with_stats(&stats) } else { options };
        Session { flags, options, json, stats, started: Instant::now() }
    }

    /// Runs a step under its heading.
    fn step<T>(&self, heading: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.flags.quiet || self.json {
            return work();
        }
        output::print_plain(&format!("\n{heading}\n"))?;
        let start = Instant::now();
        let result = work()?;
        output::print_plain(&format!("Time: {}\n", clock(start.elapsed()))).map(|()| result)
    }

    pub fn run(self) -> Result<Outcome> {
        let (flags, budget) = (&self.flags, self.options.budget());
        if !flags.quiet && !self.json {
            output::print_plain(concat!("weald ", env!("CARGO_PKG_VERSION"), " for WS1S/WS2S\n"))?;
        }
        let program =
            self.step("PARSING", || Program::parse(&inputs::read(&flags.file)?, budget))?;
        let solution = self.step("AUTOMATON CONSTRUCTION", || self.solve(&program))?;
        if self.json {
            return solution.json(flags.automaton.map(|(notation, _)| notation), budget);
        }
        let mut text = String::new();
        match (solution.automaton, flags.automaton) {
            (Some(automaton), Some((notation, _))) => {
                watchdog::hide_progress();
                automaton.write(notation, std::io::stdout(), budget)?;
            }
            (Some(automaton), None) => text += &mona::size(&automaton),
            (None, _) => {}
        }
        if let Some(decision) = solution.decision {
            let heading = if flags.quiet { "" } else { "\nANALYSIS\n" };
            text += &format!("{heading}{}", Analysis::new(&program.language, &decision));
        }
        if flags.statistics {
            text += &mona::largest(&self.stats);
        }
        if flags.time || !flags.quiet {
            let gap = if flags.time { "     " } else { " " };
            text += &format!("\nTotal time:{gap}{}\n", clock(self.started.elapsed()));
        }
        Ok(Outcome::done(text, json!({})))
    }

    /// Writes the exports, and builds the automaton only if it is to be printed or counted.
    fn solve(&self, program: &Program) -> Result<Solution> {
        let (flags, options, language) = (&self.flags, &self.options, &program.language);
        if let Some((_, option)) = flags.automaton.filter(|_| language.shape() != Shape::Word) {
            let error = Error::input(format!("the option {option} is not supported for trees"));
            return Err(error.with_help("`weald compile FILE -o -` lists the tree automaton"));
        }
        exports::write(program, flags.dont_care, options)?;
        let is_counted = flags.dont_care == DontCare::Reject
            && !flags.quiet
            && !self.json
            && language.shape() == Shape::Word;
        let dont_care = (flags.automaton.is_some() || is_counted).then_some(flags.dont_care);
        Solution::find(language, dont_care, flags.analyze, options)
    }
}

/// An error as MONA's callers expect it: on standard output, with the words that they look for.
/// A limit is also explained on standard error. `settings` has those that the user set.
pub fn failure(error: &Error, settings: &Settings) -> Outcome {
    if let ErrorKind::Limit(limit) = error.kind() {
        let outcome = settings.complain(error.clone());
        return match limit {
            Limit::Memory | Limit::Size => {
                let text = "\n*** out of memory, execution aborted ***\n".to_owned();
                let code = if settings.max_memory.is_some() { outcome.code } else { FAILED };
                Outcome { text, code, ..outcome }
            }
            _ => Outcome { text: "Execution aborted\n".to_owned(), ..outcome },
        };
    }
    Outcome { text: mona::complaint(error), json: json!({}), code: FAILED }
}
