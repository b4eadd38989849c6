//! weald decides monadic second-order logic on forests, words and binary trees.
//!
//! A [`Language`] comes from a formula's text, from a [`Builder`], or from an [`Automaton`]. It can
//! be checked, compared with another, and compiled into its minimal automaton.
//!
//! ```
//! use weald::{Language, Options, Verdict};
//!
//! let language: Language = "alphabet a, b; exists x, y: C(x, y) & L_b(x) & L_a(y)".parse()?;
//! let options = Options::new();
//!
//! let decision = language.check(&options)?;
//! assert_eq!(decision.verdict, Verdict::Satisfiable);
//! assert_eq!(decision.example.unwrap().forest().unwrap().to_string(), "a(b)");
//!
//! let automaton = language.compile(&options)?;
//! assert_eq!(automaton.horizontal_states(), 3);
//! assert!(automaton.accepts(&"b + a(a(b))".parse()?, &[])?);
//! # Ok::<(), weald::Error>(())
//! ```
//!
//! The library never prints, exits or panics on input. Work that passes its [`Budget`] returns an
//! [`Error`] that names the limit and the step.

mod automata;
mod compile;
mod drawing;
mod error;
mod forest;
mod formats;
mod input;
mod kernel;
mod language;
mod logic;
mod model;
mod options;
mod signature;
mod source;
mod stats;
mod syntax;

pub mod algebra;
pub mod documents;
pub mod mona;
pub mod nominal;
pub mod parity;
pub mod weighted;
pub mod workbench;

pub use num_bigint::BigUint;

pub use self::automata::forest::{Alphabet, Automaton, Tables};
pub use self::drawing::Drawing;
pub use self::error::{Error, ErrorKind, Limit, Position, Result};
pub use self::forest::{Event, Forest, Label};
pub use self::kernel::budget::Budget;
pub use self::language::{Builder, Formula, Language, NodeVar, SetVar};
pub use self::model::{Decision, Model, Value, Verdict};
pub use self::options::{Optimization, Options};
pub use self::signature::{Kind, Shape, Variable};
pub use self::source::{Format, Source};
pub use self::stats::{Cost, Stats};
