//! The stored form of a compiled automaton. `docs/formats/compiled.md` describes it.

mod read;
mod steps;
mod write;

/// The first word of every such file. The format's version follows it.
pub(crate) const MAGIC: &str = "weald-compiled";

const VERSION: usize = 2;
