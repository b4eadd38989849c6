//! When each subformula is compiled, and under what cap on its work.

pub(crate) mod context;
pub(crate) mod rounds;
pub(crate) mod task;
pub(crate) mod workers;
