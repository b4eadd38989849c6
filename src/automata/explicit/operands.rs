//! The two sides of an inclusion, in the form that its algorithms need.

use super::StateId;
use super::binary::{Binary, BinaryRule};
use super::images::Images;
use crate::kernel::buckets::Buckets;
use crate::kernel::ids::IdVec;

/// The left automaton by its rules, and the right one by its sets of states.
pub(super) struct Operands {
    pub accepting: IdVec<StateId, bool>,
    pub leaves: Vec<BinaryRule>,
    pub by_child: [Buckets<BinaryRule, StateId>; 2],
    pub images: Images,
}

impl Operands {
    pub fn new(left: &Binary, right: &Binary) -> Operands {
        Operands {
            accepting: left.accepting.clone(),
            leaves: left.leaves(),
            by_child: [left.by_child(0), left.by_child(1)],
            images: Images::new(right),
        }
    }
}
