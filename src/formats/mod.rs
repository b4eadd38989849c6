//! Reading and writing everything but formulas.

pub(crate) mod compiled;
pub(crate) mod detect;
pub(crate) mod documents;
pub(crate) mod handwritten;
pub mod mona;
pub(crate) mod nominal;
pub(crate) mod notation;
pub(crate) mod open;
pub(crate) mod parity;
pub(crate) mod picture;
pub(crate) mod ranked;
pub(crate) mod sentence;
pub(crate) mod table;
pub(crate) mod tiburon;
