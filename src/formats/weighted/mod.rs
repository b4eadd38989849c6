//! Weighted tree grammars, in Tiburon's format.

pub(super) mod read;
mod tokens;
mod tree;
mod write;
