//! Readers and writers of XML schemas.
#![allow(dead_code, reason = "its users are being written")]

mod catalog;
pub(crate) mod dtd;
mod tree;

mod files;
pub(crate) mod relax;
pub(crate) mod xsd;
