//! The front ends, one folder each.

#[path = "../common/mod.rs"]
mod common;

mod mona;
mod mso;
mod temporal;
mod xpath;
