//! From text to the core logic.

pub(crate) mod mona;
pub(crate) mod mso;
mod nesting;
pub(crate) mod xpath;
