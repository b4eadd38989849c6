//! An LTLf formula as it was written.

use std::ops::Range;

use crate::kernel::ids::{IdVec, id_type};

id_type! {
    pub(super) struct NodeId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leaf<'a> {
    Constant(bool),
    Last,
    Proposition(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unary {
    Not,
    /// A bare `X`, which is one of the next two.
    Next,
    StrongNext,
    WeakNext,
    Eventually,
    Always,
    Yesterday,
    WeakYesterday,
    Once,
    Historically,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Iff,
    Implies,
    Or,
    And,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
}

#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Leaf(Leaf<'a>),
    Unary(Unary, NodeId),
    Binary(Binary, [NodeId; 2]),
}

/// Each node with its bytes. Parts come before the whole, and leaves in the order of the text.
pub(super) type Tree<'a> = IdVec<NodeId, (Node<'a>, Range<usize>)>;
