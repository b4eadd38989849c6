//! From a plan to formulas of the core logic, about the forests of a vocabulary.

mod axes;
mod bounds;
mod count;
mod document;
mod paths;
mod state;

pub(crate) use self::bounds::{Bounds, DOCUMENT, OTHER, Set};
pub(crate) use self::state::{Layout, Lowering, SELECTED};
