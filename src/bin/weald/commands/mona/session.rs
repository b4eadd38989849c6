//! One run of the stand-in: the steps of MONA's report, and its way of failing.

use std::time::Instant;

use serde_json::json;
use weald::mona::{Analysis, Program, WordAutomaton};
use weald::{Decision, Error, ErrorKind, Limit, Options, Result, Shape, Stats};

use super::flags::Flags;
use crate::inputs::Input;
use crate::output::Outcome;
use crate::settings::Settings;
use crate::{output, watchdog, witness};

/// MONA's exit code for every failure.
pub const FAILED: u8 = 255;

pub struct Session {
    flags: Flags,
    options: Options,
    json: bool,
    stats: Stats,
    started: Instant,
}

/// The time since `start`, as hours, minutes, seconds and hundredths.
fn clock(start: Instant) -> String {
    let elapsed = start.elapsed();
    let (seconds, hundredths) = (elapsed.as_secs(), elapsed.subsec_millis() / 10);
    format!("{:02}:{:02}:{:02}.{hundredths:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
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
        output::print_plain(&format!("Time: {}\n", clock(start))).map(|()| result)
    }

    pub fn run(self) -> Result<Outcome> {
        let (flags, budget) = (&self.flags, self.options.budget());
        if !flags.quiet && !self.json {
            output::print_plain(concat!("weald ", env!("CARGO_PKG_VERSION"), " for WS1S/WS2S\n"))?;
        }
        let source = || Input::Path(flags.file.clone()).source();
        let program = self.step("PARSING", || Program::parse(&source()?, budget))?;
        let (automaton, decision) = self.step("AUTOMATON CONSTRUCTION", || self.solve(&program))?;
        if self.json {
            return self.as_json(automaton.as_ref(), decision.as_ref());
        }
        if let Some((automaton, (notation, _))) = automaton.zip(flags.automaton) {
            watchdog::hide_progress();
            automaton.write(notation, std::io::stdout(), budget)?;
        }
        let mut text = String::new();
        if let Some(decision) = decision {
            let heading = if flags.quiet { "" } else { "\nANALYSIS\n" };
            text += &format!("{heading}{}", Analysis::new(&program.language, &decision));
        }
        if flags.statistics {
            let costs = self.stats.costliest(usize::MAX);
            let largest = costs.iter().map(|cost| (cost.states, cost.diagram_nodes)).max();
            let (states, nodes) = largest.unwrap_or_default();
            text += &format!(
                "\nLargest number of states in a minimized automaton: {states}, BDD nodes: {nodes}\n"
            );
        }
        if flags.time || !flags.quiet {
            let gap = if flags.time { "     " } else { " " };
            text += &format!("\nTotal time:{gap}{}\n", clock(self.started));
        }
        Ok(Outcome::done(text, json!({})))
    }

    /// Writes the exports, and builds the automaton only if it is to be printed.
    fn solve(&self, program: &Program) -> Result<(Option<WordAutomaton>, Option<Decision>)> {
        let (flags, options, language) = (&self.flags, &self.options, &program.language);
        if let Some((_, option)) = flags.automaton.filter(|_| language.shape() != Shape::Word) {
            let error = Error::input(format!("the option {option} is not supported for trees"));
            return Err(error.with_help("`weald compile FILE -o -` lists the tree automaton"));
        }
        super::write_exports(program, flags.dont_care, options)?;
        Ok(match (flags.automaton, flags.analyze) {
            (None, analyze) => (None, analyze.then(|| language.check(options)).transpose()?),
            (_, false) => (Some(WordAutomaton::compile(language, flags.dont_care, options)?), None),
            (_, true) => {
                let both = WordAutomaton::compile_and_check(language, flags.dont_care, options)?;
                (Some(both.0), Some(both.1))
            }
        })
    }

    fn as_json(
        &self,
        automaton: Option<&WordAutomaton>,
        decision: Option<&Decision>,
    ) -> Result<Outcome> {
        let mut json = json!({
            "verdict": decision.map(|decision| decision.verdict.to_string()),
            "example": witness::json(decision.and_then(|decision| decision.example.as_ref())),
            "counterexample": witness::json(decision.and_then(|each| each.counterexample.as_ref())),
            "automaton": null,
        });
        if let Some((automaton, (notation, _))) = automaton.zip(self.flags.automaton) {
            let mut text = Vec::new();
            automaton.write(notation, &mut text, self.options.budget())?;
            json["automaton"] = json!({
                "states": automaton.states(),
                "diagram_nodes": automaton.diagram_nodes(),
                "text": String::from_utf8_lossy(&text),
            });
        }
        Ok(Outcome::done(String::new(), json))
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
    let mut text = match error.position() {
        None => "Error: ".to_owned(),
        Some(at) => {
            // A generated file can be one long line.
            let skipped = at.column().saturating_sub(60);
            let line = at.source_line().chars().skip(skipped).take(78);
            let line: String = line.map(|c| if c.is_control() { ' ' } else { c }).collect();
            let (file, number, column) = (at.file(), at.line(), at.column());
            let mark = format!("{:>1$}", "^", column - skipped);
            format!("Error in file '{file}' line {number} column {column}\n  {line}\n  {mark}\n")
        }
    };
    text += &format!("{}\n", error.message());
    text.extend(error.help().map(|help| format!("help: {help}\n")));
    Outcome { text: text + "Execution aborted\n", json: json!({}), code: FAILED }
}
