//! Nominal automata as text.

pub(crate) mod read;
pub(crate) mod write;
