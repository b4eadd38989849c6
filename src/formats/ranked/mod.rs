//! Ranked tree automata, in Timbuk's format and in VATA's.

mod outputs;
mod reader;
pub(super) mod timbuk;
pub(super) mod vtf;
