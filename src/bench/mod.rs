//! The regression benchmark behind `weald bench`. It is no part of the released API.
//!
//! `suite` finds the cases, `runner` has each `solver` measured on them through `launch`, and
//! `results` holds the measurements. All that follows (`judge`, `summary`, `table`, `verdict`, `plot`)
//! is computed from results alone, so merged files are reported exactly as a single run is.

#![allow(missing_docs, reason = "not in the documentation")]

mod answer;
mod expected;
mod judge;
mod launch;
mod plot;
mod results;
mod runner;
mod solver;
mod suite;
mod summary;
mod table;
mod units;
mod verdict;

pub use self::judge::Baseline;
pub use self::launch::serve;
pub use self::plot::cactus;
pub use self::results::{Results, Setup};
pub use self::runner::{Peer, Runner};
pub use self::suite::{Case, Selection, Shard};
pub use self::table::Table;
pub use self::verdict::verdict;
