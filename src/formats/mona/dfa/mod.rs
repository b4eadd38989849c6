//! MONA's notations for word automata.

mod listing;
mod read;
mod write;

pub(crate) use self::read::is_external;
pub use self::write::Notation;
pub(crate) use self::write::spell;
use crate::kernel::signature::Kind;

/// The kinds of variable, by their order.
const ORDERS: [Kind; 3] = [Kind::Bool, Kind::Node, Kind::Set];
