//! Forest algebras, classes and derived categories.
//!
//! Each report is filled from the cheapest answer up, so that a limit leaves as many as it can. For
//! the same reason a picture goes to its `canvas` as soon as it is ready.

mod classes;
mod derived;
mod findings;
mod specimen;
mod survey;

pub use self::classes::classify;
pub use self::derived::derived;
pub use self::survey::{Picture, Survey};
use crate::automata::forest::Automaton;
use crate::kernel::error::{Error, Result};
use crate::kernel::options::Options;
use crate::language::Language;

/// The minimal automaton of a sentence. Free variables are refused before any work is done.
fn sentence(language: &Language, options: &Options) -> Result<Automaton> {
    match language.variables().first().filter(|_| language.alphabet().is_some()) {
        None => language.compile(options),
        Some(variable) => Err(Error::input(format!(
            "only a sentence has a forest algebra, but `{}` is a free variable",
            variable.name()
        ))
        .with_help("bind it with `exists` or `forall`, or use a label to mark its nodes")),
    }
}
