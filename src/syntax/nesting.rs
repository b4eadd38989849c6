//! The limits on a formula's text, which are checked before a parser spends memory on it.

use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::work::Space;
use crate::text::Source;
use crate::text::lexical::code;

/// Room for a conjunction of 10^5 formulas that a program has bracketed in full, and then some.
const DEEPEST: usize = 250_000;

/// Fails if brackets nest too deeply, or if the tokens are sure not to fit in memory.
pub(super) fn check(source: &Source, budget: &Budget) -> Result<()> {
    if source.text().len() <= DEEPEST {
        return Ok(());
    }
    let (mut depth, mut marks) = (0usize, 0);
    for (start, stretch) in code(source.text()) {
        for (byte, at) in stretch.bytes().zip(start..) {
            marks += usize::from(b"(),;&|".contains(&byte));
            depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
            if depth > DEEPEST {
                let message = format!("brackets nest more than {DEEPEST} levels deep");
                let help = "leave out the brackets that precedence makes needless";
                return Err(source.span(at, at + 1).error(message).with_help(help));
            }
        }
    }
    // A parser's queue has two entries of five words for each mark.
    budget
        .reserve(Space::WORD * 10 * marks)
        .map_err(|limit| Error::from(limit).during(format_args!("reading {}", source.name())))
}
