//! weald's own formula language.

mod diagnostics;
mod meaning;
