//! The result of each command, as text for a person and as JSON.
//!
//! Nothing here prints or knows of a flag's spelling, so any front end can give the answers of the
//! command line. It is shared with the binary, and is no part of the released API.

#![allow(missing_docs, reason = "not in the documentation")]

pub mod algebra;
pub mod automata;
pub mod conflict;
pub mod documents;
pub mod families;
pub mod interrupted;
pub mod language;
pub mod model;
pub mod mona;
pub mod outcome;
pub mod schema;
pub mod stats;
pub mod style;
pub mod xpath;
