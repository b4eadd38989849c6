//! The binary, and the docs that describe it and the code.

#[path = "../common/mod.rs"]
mod common;

mod commands;
mod docs;
mod layers;
#[cfg(target_os = "linux")]
mod process;
mod reference;
