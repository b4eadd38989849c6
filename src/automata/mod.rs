//! Automata, and the operations on them.

pub(crate) mod explicit;
pub(crate) mod forest;
pub mod nominal;
pub mod parity;
pub(crate) mod ranked;
pub(crate) mod schema;
pub(crate) mod symbolic;
pub mod weighted;
pub(crate) mod word;
