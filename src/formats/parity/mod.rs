//! Parity automata and regular terms as text.

pub(crate) mod equations;
pub(crate) mod read;
pub(crate) mod write;
