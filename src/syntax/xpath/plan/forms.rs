//! The paths and conditions of a plan.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::kernel::ids::{IdVec, id_type};
use crate::syntax::xpath::node::{Kinds, Node, Test};
use crate::syntax::xpath::tree::{Axis, Dependence};
use crate::text::Span;

id_type! {
    pub(in crate::syntax::xpath) struct PathId;
    pub(in crate::syntax::xpath) struct ConditionId;
    pub(crate) struct TestId;
}

#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub(in crate::syntax::xpath) paths: IdVec<PathId, Path>,
    pub(in crate::syntax::xpath) conditions: IdVec<ConditionId, Condition>,
    /// The expressions themselves.
    pub(in crate::syntax::xpath) wholes: Vec<PathId>,
    /// Each once.
    pub tests: IdVec<TestId, Test>,
    test_ids: FxHashMap<Test, TestId>,
    /// A node other than an element can matter only if it passes one of these.
    pub seen: Vec<Test>,
    /// What the values of attributes and text are compared with.
    pub literals: BTreeSet<String>,
    /// Each test of one name, and where it is written.
    pub names: Vec<(Test, Span)>,
    /// The first comparison with `name()`, which depends on a prefix.
    pub prefix_test: Option<Span>,
    /// Whether a position may count attributes and other nodes together.
    pub counts_attributes: bool,
}

/// A relation between a context node and the nodes that are selected from it.
#[derive(Debug)]
pub(in crate::syntax::xpath) enum Path {
    Root,
    /// The context node, if it meets a condition that needs no position.
    Where(ConditionId),
    Step(Step),
    Sequence(Vec<PathId>),
    Union(Vec<PathId>),
    Intersect(PathId, PathId),
    Except(PathId, PathId),
    /// Predicates on all the nodes of a path, in document order. The span is as in [`Step`].
    Filter(PathId, Vec<ConditionId>, Option<Span>),
    Unknown(Unknown),
}

#[derive(Debug)]
pub(in crate::syntax::xpath) struct Step {
    /// Not the namespace axis. The axes that go sideways never start at an attribute.
    pub axis: Axis,
    /// Whether `//` comes before it. Its axis is then child or attribute.
    pub deep: bool,
    pub test: TestId,
    pub predicates: Vec<ConditionId>,
    pub span: Span,
    /// Set if positions may depend on the order of one element's attributes.
    pub among_attributes: Option<Span>,
}

/// A property of a node in a list.
#[derive(Debug)]
pub(in crate::syntax::xpath) enum Condition {
    Constant(bool),
    Not(ConditionId),
    All(Vec<ConditionId>),
    Any(Vec<ConditionId>),
    Same(ConditionId, ConditionId),
    Is(TestId),
    /// The node, which is an attribute or text, has this value.
    Value(String),
    /// The path selects at least this many nodes, which is not 0.
    Selects(PathId, u64),
    /// The list has at least this many nodes on this side of the node, which is not 0.
    Listed(Side, u64),
    Unknown(Unknown),
}

/// A part of a list, in document order, as seen from one of its nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax::xpath) enum Side {
    Earlier,
    Later,
    Whole,
}

/// Something that is not decided. Two with the same spelling agree wherever their contexts do.
#[derive(Debug)]
pub(in crate::syntax::xpath) struct Unknown {
    pub spelling: String,
    pub needs: Dependence,
    pub span: Span,
}

impl Plan {
    pub(super) fn test(&mut self, test: Test) -> TestId {
        *self.test_ids.entry(test).or_insert_with_key(|test| self.tests.push(test.clone()))
    }

    /// Whether the expressions can see any node of these kinds. Elements are not recorded.
    pub fn sees(&self, kinds: Kinds) -> bool {
        self.seen.iter().any(|test| test.kinds.meets(kinds))
    }

    pub(in crate::syntax::xpath) fn uses(&self, axis: Axis) -> bool {
        self.paths.iter().any(|path| matches!(path, Path::Step(step) if step.axis == axis))
    }

    /// Whether leaving such a node out of a document can change what is selected.
    pub fn sees_node(&self, node: &Node) -> bool {
        node.kind == Kinds::ELEMENT || self.seen.iter().any(|test| test.passes(node))
    }
}
