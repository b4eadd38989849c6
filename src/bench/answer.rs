//! What a solver answered, read from how it ended and what it printed.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::launch::{Ending, Run};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Valid,
    /// Satisfiable and not valid.
    Satisfiable,
    Unsatisfiable,
    /// Satisfiable, and perhaps valid.
    Sat,
    /// Not valid, and perhaps unsatisfiable.
    Invalid,
    /// The input was rejected.
    Error,
    /// The program succeeded, but gave no verdict.
    Done,
    Timeout,
    Memory,
    /// The program stopped at a limit of its own.
    Limit,
    Crash,
    /// Two runs gave answers that contradict each other.
    Unstable,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl Answer {
    /// The answer that a word of a table or of a solver's output stands for.
    pub fn named(word: &str) -> Option<Answer> {
        Some(match word.to_lowercase().as_str() {
            "valid" => Answer::Valid,
            "satisfiable" => Answer::Satisfiable,
            "unsatisfiable" | "unsat" => Answer::Unsatisfiable,
            "sat" => Answer::Sat,
            "invalid" => Answer::Invalid,
            _ => return None,
        })
    }

    /// The exact answers that this one leaves possible; none if the program did not finish.
    fn possibilities(self) -> &'static [Answer] {
        use Answer::*;
        match self {
            Valid => &[Valid],
            Satisfiable => &[Satisfiable],
            Unsatisfiable => &[Unsatisfiable],
            Sat => &[Valid, Satisfiable],
            Invalid => &[Satisfiable, Unsatisfiable],
            Error => &[Error],
            Done => &[Valid, Satisfiable, Unsatisfiable],
            Timeout | Memory | Limit | Crash | Unstable => &[],
        }
    }

    pub fn is_finished(self) -> bool {
        !self.possibilities().is_empty()
    }

    pub fn contradicts(self, other: Answer) -> bool {
        let shared = self.possibilities().iter().any(|one| other.possibilities().contains(one));
        self.is_finished() && other.is_finished() && !shared
    }

    pub fn of(run: &Run) -> Answer {
        let code = match run.ending {
            Ending::Timeout => return Answer::Timeout,
            Ending::Signal(_) => None,
            Ending::Code(code) => Some(code),
        };
        // Indented and numbered lines quote the input, and say nothing about the outcome.
        let quotes = |line: &&str| line.starts_with(|c: char| c == ' ' || c.is_ascii_digit());
        let says = |phrases: &[&str]| {
            let mut lines = run.output.lines().filter(|line| !quotes(line)).map(str::to_lowercase);
            lines.any(|line| phrases.iter().any(|phrase| line.contains(phrase)))
        };
        match (code, verdict(&run.output)) {
            (Some(0), verdict) => verdict.unwrap_or(Answer::Done),
            _ if says(&["out of memory", "memory limit", "memory alloc", "bad_alloc"]) => {
                Answer::Memory
            }
            // A Rust panic exits with 101, and a shell reports a signal as 128 and its number.
            (None | Some(101 | 129..=192), _) => Answer::Crash,
            // `--expect` exits with 1, and SAT solvers with 10 or 20.
            (Some(1 | 10 | 20), Some(verdict)) => verdict,
            _ if says(&["time limit"]) => Answer::Timeout,
            _ if says(&["limit was reached", "bdd too large"]) => Answer::Limit,
            (Some(3), _) => Answer::Limit,
            _ => Answer::Error,
        }
    }
}

/// Knows a line that is only a verdict, MONA's report, and weald's JSON.
fn verdict(output: &str) -> Option<Answer> {
    let stated = |line: &str| {
        let starts = ["Formula is ", "{\"verdict\":\""];
        let line = starts.iter().find_map(|start| line.strip_prefix(start)).unwrap_or(line);
        let word = line.split([',', '"']).next()?;
        Answer::named(word.trim_end().trim_matches(['\'', '.']))
    };
    // MONA states no verdict for a formula that has both kinds of example.
    let implied = |line: &str| line.starts_with("A satisfying example");
    let stated = output.lines().find_map(stated);
    stated.or_else(|| output.lines().any(implied).then_some(Answer::Satisfiable))
}

/// The size of the example that `weald check` printed, as text or as JSON.
pub fn example_nodes(output: &str) -> Option<u64> {
    output.lines().find_map(|line| {
        if let Some(size) = line.strip_prefix("example (") {
            return size.split_once(" node")?.0.parse().ok();
        }
        let json: serde_json::Value = line.starts_with('{').then(|| line.parse().ok())??;
        json["example"]["nodes"].as_u64()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reports_are_understood() {
        let both = "A counter-example is:\nx = 0\n\nA satisfying example is:\nx = 3\n";
        for (ending, output, answer) in [
            (Ending::Code(0), "Formula is valid\n\nA satisfying example is:\n", Answer::Valid),
            (
                Ending::Code(0),
                "State 0: X -> state 0\nFormula is unsatisfiable\n",
                Answer::Unsatisfiable,
            ),
            (Ending::Code(0), both, Answer::Satisfiable),
            (Ending::Code(0), "{\"verdict\":\"invalid\",\"example\":null}\n", Answer::Invalid),
            (Ending::Code(0), "3 horizontal states\n", Answer::Done),
            (Ending::Code(1), "valid, but invalid was expected\n", Answer::Valid),
            (Ending::Code(10), "SAT\r\n", Answer::Sat),
            (Ending::Code(255), "\n*** out of memory, execution aborted ***\n", Answer::Memory),
            (Ending::Code(255), "Error in file 'f'\n  foo; # out of memory\n", Answer::Error),
            (Ending::Code(3), "error: the time limit was reached\n", Answer::Timeout),
            (Ending::Code(3), "error: the size limit was reached\n", Answer::Limit),
            (Ending::Code(101), "valid\n", Answer::Crash),
            (Ending::Signal(11), "Formula is valid\n", Answer::Crash),
            (Ending::Timeout, "valid\n", Answer::Timeout),
        ] {
            let run =
                Run { ending, time: Default::default(), peak_bytes: 0, output: output.into() };
            assert_eq!(Answer::of(&run), answer, "{output}");
        }
    }
}
