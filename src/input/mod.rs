//! From a file of any kind to the reader that it needs.

mod detect;

use std::path::Path;
use std::str::FromStr;

use crate::automata::forest::Automaton;
use crate::error::{Error, Result};
use crate::kernel::budget::Budget;
use crate::language::Language;
use crate::source::{Format, Source};
use crate::syntax::{mona, mso};
use crate::workbench::{Description, ForestAutomaton, RankedAutomaton};

impl Description {
    /// Reads a formula or an automaton in a given format.
    pub fn parse(source: &Source, format: Format, budget: &Budget) -> Result<Description> {
        Ok(match format {
            Format::Timbuk | Format::Vtf => {
                Description::Ranked(RankedAutomaton::parse(source, format, budget)?)
            }
            Format::ForestAutomaton | Format::Hedge | Format::Stepwise => {
                Description::Forest(ForestAutomaton::parse(source, format, budget)?)
            }
            _ => Description::Language(Language::parse(source, format, budget)?),
        })
    }
}

impl Language {
    /// Reads a language in a given format.
    pub fn parse(source: &Source, format: Format, budget: &Budget) -> Result<Language> {
        budget.begin(format!("reading {}", source.name()));
        match format {
            Format::Mso => mso::parse(source, budget),
            Format::Mona => mona::Program::parse(source, budget).map(|program| program.language),
            Format::Compiled => Automaton::parse(source, budget).map(Language::from),
            Format::ForestAutomaton | Format::Hedge | Format::Stepwise => {
                ForestAutomaton::parse(source, format, budget)?.compile(budget).map(Language::from)
            }
            Format::Timbuk | Format::Vtf => {
                RankedAutomaton::parse(source, format, budget)?.compile(budget).map(Language::from)
            }
            _ => Err(Error::input(format!(
                "{} is not a formula or a finite tree automaton",
                source.name()
            ))),
        }
    }

    /// Reads a file, in the format that [`Format::detect`] finds.
    pub fn read(path: impl AsRef<Path>, budget: &Budget) -> Result<Language> {
        let source = Source::read(path)?;
        Language::parse(&source, Format::detect(&source), budget)
    }
}

/// Reads text in weald's formula language.
impl FromStr for Language {
    type Err = Error;

    fn from_str(text: &str) -> Result<Language> {
        Language::parse(&Source::new("<formula>", text), Format::Mso, &Budget::new())
    }
}
