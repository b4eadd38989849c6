//! XML schemas as grammars, and the questions about them.
#![allow(dead_code, reason = "its users are being written")]

pub(crate) mod datatype;
pub(crate) mod grammar;
pub(crate) mod name;
pub(crate) mod pattern;
