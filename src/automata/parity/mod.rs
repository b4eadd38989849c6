//! Parity automata on infinite trees, regular terms, and ω-clones.
//!
//! Emptiness and membership are parity games. [`OmegaClone`] has the three algebras of Bojańczyk
//! and Klin's *A non-regular language of infinite trees that is recognized by a sort-wise finite
//! algebra*. `docs/automata/parity.md` describes the text formats.
//!
//! ```
//! use weald::Budget;
//! use weald::automata::parity::ParityAutomaton;
//!
//! // Every branch has infinitely many `a`.
//! let automaton: ParityAutomaton = "weald-parity 1
//!     states after_a: 2, after_b: 1;
//!     initial after_b;
//!     after_a -> a(after_a, after_a);  after_a -> b(after_b, after_b);
//!     after_b -> a(after_a, after_a);  after_b -> b(after_b, after_b);"
//!     .parse()?;
//! let budget = Budget::new();
//! assert!(automaton.accepts(&"t = b(u, u); u = a(t, u);".parse()?, &budget)?);
//! assert!(!automaton.accepts(&"t = b(t, u); u = a(t, u);".parse()?, &budget)?);
//! assert_eq!(automaton.example(&budget)?.unwrap().to_string(), "t0 = a(t0, t0);");
//! # Ok::<(), weald::Error>(())
//! ```

mod automaton;
mod game;
mod kind;
mod profile;
mod term;

pub use self::automaton::ParityAutomaton;

pub use self::kind::Kind;
pub use self::profile::{Exit, Profile, Profiles};
pub(crate) use self::term::NodeId;
pub use self::term::{Child, OmegaClone, Term};
