//! The kinds of input file, with their names and extensions.

use std::path::Path;
use std::str::FromStr;

use crate::kernel::error::{Error, Result};

/// A kind of input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// weald's formula language.
    Mso,
    /// MONA's input language.
    Mona,
    /// A compiled automaton.
    Compiled,
    /// Forest notation.
    Forest,
    /// An XML document.
    Xml,
    /// A bracketed treebank.
    Treebank,
    /// A weighted tree grammar, as Tiburon writes them.
    Tiburon,
    /// A nominal automaton on λ-terms.
    Nominal,
    /// A parity automaton on infinite trees.
    Parity,
    /// A regular term or infinite tree.
    Term,
    /// A forest automaton with named states, deterministic or not.
    ForestAutomaton,
    /// A hedge automaton, with a regular expression in each rule.
    Hedge,
    /// A stepwise tree automaton.
    Stepwise,
    /// A ranked tree automaton in Timbuk's format.
    Timbuk,
    /// A ranked tree automaton in the VATA format.
    Vtf,
}

/// Each format with its name and its extensions.
const FORMATS: &[(Format, &str, &[&str])] = &[
    (Format::Mso, "mso", &["mso"]),
    (Format::Mona, "mona", &["mona", "dfa"]),
    (Format::Compiled, "compiled", &["wfa"]),
    (Format::Forest, "forest", &["forest"]),
    (Format::Xml, "xml", &["xml"]),
    (Format::Treebank, "treebank", &["ptb", "mrg"]),
    (Format::Tiburon, "tiburon", &["rtg", "wrtg"]),
    (Format::Nominal, "nominal", &["nom"]),
    (Format::Parity, "parity", &["pta"]),
    (Format::Term, "term", &["term"]),
    (Format::ForestAutomaton, "forest-automaton", &["fa", "budfa", "bunfa"]),
    (Format::Hedge, "hedge", &["hedge"]),
    (Format::Stepwise, "stepwise", &["stepwise"]),
    (Format::Timbuk, "timbuk", &["tmb", "timbuk"]),
    (Format::Vtf, "vtf", &["vtf"]),
];

impl Format {
    /// The format that a file's extension stands for, in upper or lower case.
    pub fn from_extension(path: &Path) -> Option<Format> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        FORMATS.iter().find(|entry| entry.2.contains(&extension.as_str())).map(|entry| entry.0)
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name or one of its extensions.
    fn from_str(name: &str) -> Result<Format> {
        let folded = name.to_lowercase();
        let entry =
            FORMATS.iter().find(|entry| entry.1 == folded || entry.2.contains(&folded.as_str()));
        entry.map(|entry| entry.0).ok_or_else(|| {
            let names: Vec<_> = FORMATS.iter().map(|entry| entry.1).collect();
            Error::input(format!("no format is called `{name}`; there are {}", names.join(", ")))
        })
    }
}
