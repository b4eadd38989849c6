//! Forest automata with named states: read in three notations, and written as a file, a table for
//! people or a formula.

mod formula;
pub(super) mod hedge;
mod listing;
pub(super) mod read;
pub(super) mod stepwise;
mod write;
