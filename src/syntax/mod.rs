//! From text to the core logic.

pub(crate) mod mona;
pub(crate) mod mso;
mod nesting;
pub mod temporal;
pub(crate) mod xpath;
