//! Reading and writing everything but formulas.

pub(crate) mod compiled;
pub(crate) mod dfa;
pub(crate) mod forest;
