//! Nominal automata and λ-terms as text.

pub(super) mod read;
mod term;
mod write;
