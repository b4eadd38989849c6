//! Automata, and the operations on them.

pub(crate) mod forest;
pub(crate) mod nta;
pub(crate) mod symbolic;
pub(crate) mod word;
