//! MONA's command line.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use weald::mona::{DontCare, Notation};
use weald::{Error, Result};

pub const HELP: &str = "\
MONA's options:
  -q    Print no headings
  -w    Print the whole word automaton
  -xw   Print only the word automaton, in MONA's external format
  -gw   Print only the word automaton, for Graphviz
  -u    Make the automaton's don't-care states reject, and print its size
  -n    Print no verdict and no examples
  -t    Print the total time
  -s    Print the size of the largest automaton
  -c, -e, -f, -p, -r, -oN  Accepted; they change nothing

Exit codes: 0 for any verdict, 255 for bad input or when memory runs out, 3 at the limit of
--timeout or --max-memory.

Example:
  weald mona -q -u -w formula.mona";

pub struct Flags {
    pub file: PathBuf,
    pub quiet: bool,
    pub analyze: bool,
    pub time: bool,
    pub statistics: bool,
    pub dont_care: DontCare,
    /// How to print the automaton, and the option that asked for it.
    pub automaton: Option<(Notation, &'static str)>,
}

/// Whether a word has the form of one of MONA's options: one dash, then a letter.
pub fn is_monas(word: &OsStr) -> bool {
    matches!(word.as_encoded_bytes(), [b'-', letter, ..] if letter.is_ascii_alphabetic())
}

/// The option that MONA takes a word for. Of those with two letters, it reads no more than that.
fn recognize(word: &str) -> Result<&'static str> {
    let short = ["-q", "-w", "-u", "-n", "-t", "-s", "-f", "-e", "-r", "-p", "-c"];
    let is_level = word
        .strip_prefix("-o")
        .is_some_and(|level| level.starts_with(|c: char| c.is_ascii_digit()));
    let long = || ["-xw", "-gw"].into_iter().find(|option| word.starts_with(option));
    let known = short.into_iter().find(|&option| option == word).or_else(long);
    known.or(is_level.then_some("-o")).ok_or_else(|| refusal(word))
}

fn refusal(option: &str) -> Error {
    let purpose = match option {
        "-d" | "-gd" => "dumping MONA's internal code",
        "-i" => "printing intermediate automata",
        "-m" => "the M2L-Str emulation of MONA 1.3",
        "-h" => "inherited acceptance analysis",
        "-gs" | "-gc" => "drawing example trees",
        _ => return usage(&format!("there is no option {option}")),
    };
    usage(&format!("the option {option} ({purpose}) is not supported"))
}

fn usage(message: &str) -> Error {
    Error::input(message).with_help("usage: mona [OPTIONS] FILE; --help lists the options")
}

impl Flags {
    pub fn parse(arguments: Vec<OsString>) -> Result<Flags> {
        let (options, files): (Vec<_>, Vec<_>) = arguments.into_iter().partition(|w| is_monas(w));
        let options = options.iter().map(|option| recognize(&option.to_string_lossy()));
        let options = options.collect::<Result<Vec<_>>>()?;
        let [file] = <[OsString; 1]>::try_from(files)
            .map_err(|files| usage(&format!("expected one file, but found {}", files.len())))?;
        let has = |wanted| options.contains(&wanted);
        let notations =
            [(Notation::External, "-xw"), (Notation::Graphviz, "-gw"), (Notation::Table, "-w")];
        let alone = has("-xw") || has("-gw");
        Ok(Flags {
            file: file.into(),
            quiet: alone || has("-q"),
            analyze: !alone && !has("-n"),
            time: has("-t"),
            statistics: has("-s"),
            dont_care: if has("-u") { DontCare::Reject } else { DontCare::Keep },
            automaton: notations.into_iter().find(|(_, option)| has(option)),
        })
    }
}
