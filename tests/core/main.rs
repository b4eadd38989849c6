//! The formula language, the compiler, and the commands that decide.

#[path = "../common/mod.rs"]
mod common;

#[path = "../fuzz/exercises.rs"]
mod exercises;

mod commands;
mod corpus;
mod diagnostics;
mod docs;
mod fuzzed;
mod language;
mod large;
mod limits;
mod modules;
#[cfg(target_os = "linux")]
mod process;
mod random;
mod saved;
mod stored;
