//! Temporal logics.
//!
//! A `.ltlf` file is a [`Language`](crate::Language) like any other. [`Ltlf::parse`] also takes the
//! meaning of `X`, and gives the reader's warnings.

mod lower;
mod ltlf;
mod parse;
mod tokens;
mod tree;

pub use self::ltlf::{Ltlf, Next};
