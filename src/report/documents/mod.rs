//! What is said of each document that is checked or queried.

pub mod place;
pub mod query;
pub mod run;
