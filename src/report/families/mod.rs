//! Weighted, nominal and infinite-tree automata.

pub mod nominal;
pub mod parity;
mod verdict;
pub mod weighted;

pub use self::verdict::Emptiness;
use super::outcome::Outcome;
use crate::formats::contents::Contents;
use crate::formats::table::Format;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::options::Options;
use crate::text::Source;

/// Compares two files, or gives `None` if neither is of these families.
pub fn equiv(files: [(&Source, Format); 2], options: &Options) -> Option<Result<Outcome>> {
    let sources = files.map(|(source, _)| source);
    Some(match files.map(|(_, format)| format) {
        [Format::Tiburon, Format::Tiburon] => weighted::equiv(sources, options),
        [Format::Nominal, Format::Nominal] => nominal::equiv(sources, options),
        [Format::Term, Format::Term] => parity::equiv(sources, options.budget()),
        [Format::Parity, Format::Parity] => Err(parity::unsupported("compare")),
        formats => {
            let own = formats.iter().position(|&format| is_family(format))?;
            let (one, kind, other) =
                (sources[own].name(), formats[own].noun(), sources[1 - own].name());
            Err(Error::input(format!(
                "these cannot be compared: {one} is {kind}, and {other} is not"
            )))
        }
    })
}

/// Minimises a file, or gives `None` if it is no automaton of these families.
pub fn minimize(
    source: &Source,
    format: Format,
    budget: &Budget,
) -> Option<Result<(Contents, Outcome)>> {
    Some(match format {
        Format::Tiburon => weighted::minimize(source, budget),
        Format::Nominal => nominal::minimize(source, budget),
        Format::Parity => Err(parity::unsupported("minimise")),
        _ => return None,
    })
}

/// The text of the file that holds a weighted grammar, a nominal automaton or a regular term.
pub fn file_text(contents: &Contents) -> Result<String> {
    match contents {
        Contents::Weighted(grammar) => Ok(grammar.to_string()),
        Contents::Nominal(automaton) => Ok(automaton.to_string()),
        Contents::Term(term) => Ok(term.to_file()),
        other => Err(other.cannot_be("written")),
    }
}

fn is_family(format: Format) -> bool {
    matches!(format, Format::Tiburon | Format::Nominal | Format::Parity | Format::Term)
}
