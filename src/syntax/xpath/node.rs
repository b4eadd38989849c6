//! What can be said of one node without looking at any other: its kind and its name.

use std::ops::{BitAnd, BitOr, Sub};

/// A set of kinds of node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const DOCUMENT: Kinds = Kinds(1);
    pub const ELEMENT: Kinds = Kinds(1 << 1);
    pub const ATTRIBUTE: Kinds = Kinds(1 << 2);
    pub const TEXT: Kinds = Kinds(1 << 3);
    pub const COMMENT: Kinds = Kinds(1 << 4);
    pub const INSTRUCTION: Kinds = Kinds(1 << 5);

    /// Those that can have children.
    pub const PARENTS: Kinds = Kinds(Kinds::DOCUMENT.0 | Kinds::ELEMENT.0);
    /// Those whose values are compared exactly.
    pub const VALUED: Kinds = Kinds(Kinds::ATTRIBUTE.0 | Kinds::TEXT.0);
    /// Those that a schema lets stand anywhere.
    pub const REMARKS: Kinds = Kinds(Kinds::COMMENT.0 | Kinds::INSTRUCTION.0);
    /// Those that can be children.
    pub const CHILDREN: Kinds = Kinds(Kinds::ELEMENT.0 | Kinds::TEXT.0 | Kinds::REMARKS.0);
    pub const ALL: Kinds = Kinds(Kinds::DOCUMENT.0 | Kinds::ATTRIBUTE.0 | Kinds::CHILDREN.0);

    /// Whether the two have a kind in common.
    pub fn meets(self, other: Kinds) -> bool {
        self & other != Kinds::NONE
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;

    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl Sub for Kinds {
    type Output = Kinds;

    fn sub(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }
}

/// A node's kind and name. A part of the name that it does not have is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub kind: Kinds,
    pub namespace: String,
    pub prefix: String,
    /// For a processing instruction, its target.
    pub local: String,
}

impl Node {
    pub fn new(kind: Kinds, namespace: &str, prefix: &str, local: &str) -> Node {
        Node { kind, namespace: namespace.into(), prefix: prefix.into(), local: local.into() }
    }

    pub fn nameless(kind: Kinds) -> Node {
        Node::new(kind, "", "", "")
    }

    /// The name as a document spells it.
    pub fn written(&self) -> String {
        match self.prefix.as_str() {
            "" => self.local.clone(),
            prefix => format!("{prefix}:{}", self.local),
        }
    }
}

/// The prefix, which may be empty, and the local part of a name as it is written.
pub(crate) fn split_name(name: &str) -> (&str, &str) {
    let parts = name.split_once(':');
    parts.filter(|(prefix, local)| !prefix.is_empty() && !local.is_empty()).unwrap_or(("", name))
}

/// A test of a node's kind and name. A part that is `None` may be anything.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    pub kinds: Kinds,
    pub namespace: Option<String>,
    pub prefix: Option<String>,
    pub local: Option<String>,
}

impl Test {
    pub fn of_kinds(kinds: Kinds) -> Test {
        Test { kinds, namespace: None, prefix: None, local: None }
    }

    pub fn passes(&self, node: &Node) -> bool {
        self.passes_but_for_prefix(node) && agrees(&self.prefix, &node.prefix)
    }

    pub fn passes_but_for_prefix(&self, node: &Node) -> bool {
        self.kinds.meets(node.kind)
            && agrees(&self.local, &node.local)
            && agrees(&self.namespace, &node.namespace)
    }

    /// Whether an element has at most one attribute that passes.
    pub fn is_one_name(&self) -> bool {
        self.namespace.is_some() && self.local.is_some()
    }
}

fn agrees(wanted: &Option<String>, part: &str) -> bool {
    wanted.as_ref().is_none_or(|wanted| wanted == part)
}
