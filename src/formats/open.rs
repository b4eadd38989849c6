//! From a file of any kind to the reader that it needs.

use std::path::Path;
use std::str::FromStr;

use super::table::Format;
use crate::automata::forest::Automaton;
use crate::automata::forest::named::ForestAutomaton;
use crate::automata::ranked::RankedAutomaton;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::language::Language;
use crate::language::description::Description;
use crate::syntax::{mona, mso};
use crate::text::Source;

impl Description {
    /// Reads a formula or an automaton in a given format.
    pub fn parse(source: &Source, format: Format, budget: &Budget) -> Result<Description> {
        budget.begin(format!("reading {}", source.name()));
        Ok(match format {
            Format::Mso => Description::Language(mso::parse(source, budget)?),
            Format::Mona => Description::Language(mona::Program::parse(source, budget)?.language),
            Format::Compiled => Description::Language(Automaton::parse(source, budget)?.into()),
            Format::Timbuk | Format::Vtf => {
                Description::Ranked(RankedAutomaton::parse(source, format, budget)?)
            }
            Format::ForestAutomaton | Format::Hedge | Format::Stepwise => {
                Description::Forest(ForestAutomaton::parse(source, format, budget)?)
            }
            _ => {
                let name = source.name();
                return Err(Error::input(format!(
                    "{name} is not a formula or a finite tree automaton"
                )));
            }
        })
    }
}

impl Language {
    /// Reads a language in a given format.
    pub fn parse(source: &Source, format: Format, budget: &Budget) -> Result<Language> {
        Description::parse(source, format, budget)?.to_language(budget)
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
