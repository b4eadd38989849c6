//! Released paths and names that the library no longer uses. Each keeps compiling, and none is in
//! the documentation.
//!
//! They are not deprecated, because a warning stops a build that denies warnings.
//! `tests/compat/released.rs` checks that none is missing.

mod families;
mod language;
pub(crate) mod paths;
