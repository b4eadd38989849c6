//! Parity automata and regular terms as text.

pub(super) mod equations;
pub(super) mod read;
mod write;
