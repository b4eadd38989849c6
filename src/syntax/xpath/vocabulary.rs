//! The labels of the forests that stand for documents.
//!
//! A document is a forest as `--attributes --text --values` makes it, with leaves `#comment` and
//! `?target` too, and without the nodes that the expressions cannot see. The document node is not
//! in the forest. Names are endless, but the expressions tell few apart: two nodes are in one
//! *class* if they pass the same tests. Each class has a label, and one of its nodes as a sample.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::node::{Kinds, Node, Test, split_name};
use super::plan::{Plan, TestId};
use crate::automata::forest::Alphabet;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;
use crate::text::namespaces::{Namespaces, XML_NAMESPACE};
use crate::text::xml::{is_local_name, is_name};

pub(crate) const TEXT: &str = "#text";
pub(crate) const COMMENT: &str = "#comment";

#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub label: String,
    pub sample: Node,
    /// Whether its nodes may be written with another prefix than the sample's.
    pub any_prefix: bool,
}

#[derive(Debug)]
pub(crate) struct Vocabulary {
    /// The first is that of the elements whose names are not mentioned. It is the label `_`.
    pub classes: Vec<Class>,
    by_signature: FxHashMap<Signature, usize>,
    fresh: Fresh,
    /// Whether names are resolved, and not taken as they are written.
    resolves: bool,
}

/// The kind of a node, and the tests that it passes.
type Signature = (Kinds, Vec<TestId>);

/// Stems of names that the expressions do not mention, whatever is appended to them.
#[derive(Debug)]
struct Fresh {
    local: String,
    prefix: String,
    namespace: String,
}

impl Fresh {
    fn new(plan: &Plan, namespaces: &Namespaces) -> Fresh {
        let parts = plan.tests.iter().flat_map(|test| [&test.namespace, &test.prefix, &test.local]);
        let mut used: Vec<&str> =
            parts.flatten().chain(&plan.literals).map(String::as_str).collect();
        used.extend(namespaces.iter().flat_map(|(prefix, uri)| [prefix, uri]));
        let unused = |stem: &str| {
            let mut stem = stem.to_owned();
            while used.iter().any(|name| name.starts_with(&stem)) {
                stem.push('_');
            }
            stem
        };
        Fresh { local: unused("other"), prefix: unused("ns"), namespace: unused("urn:other:") }
    }
}

fn signature(plan: &Plan, node: &Node) -> Signature {
    let kind = if node.kind.meets(Kinds::REMARKS) { Kinds::REMARKS } else { node.kind };
    (kind, plan.tests.entries().filter(|(_, test)| test.passes(node)).map(|(id, _)| id).collect())
}

/// What the tests of nodes of this kind mention as one part of a name.
fn mentioned(plan: &Plan, kind: Kinds, part: fn(&Test) -> &Option<String>) -> BTreeSet<&str> {
    let tests = plan.tests.iter().filter(|test| test.kinds.meets(kind));
    tests.filter_map(|test| part(test).as_deref()).collect()
}

impl Vocabulary {
    pub(super) fn new(
        plan: &Plan,
        namespaces: &Namespaces,
        resolves: bool,
        meter: &mut Meter,
    ) -> Result<Vocabulary, Limit> {
        let mut vocabulary = Vocabulary {
            classes: Vec::new(),
            by_signature: FxHashMap::default(),
            fresh: Fresh::new(plan, namespaces),
            resolves,
        };
        let mut labels = FxHashSet::default();
        for sample in vocabulary.samples(plan, namespaces) {
            meter.spend(Work::EDGE * plan.tests.len())?;
            // Two texts need something between them.
            let parts_texts = sample.kind.meets(Kinds::REMARKS) && plan.sees(Kinds::TEXT);
            let next = vocabulary.classes.len();
            if (plan.sees_node(&sample) || parts_texts)
                && *vocabulary.by_signature.entry(signature(plan, &sample)).or_insert(next) == next
            {
                let mut label = vocabulary.usual_label(&sample, namespaces);
                if !labels.insert(label.clone()) {
                    label = format!("{label} as {}", sample.written());
                }
                vocabulary.classes.push(Class { label, sample, any_prefix: false });
            }
        }
        Ok(vocabulary)
    }

    fn usual_label(&self, node: &Node, namespaces: &Namespaces) -> String {
        match node.kind {
            Kinds::TEXT => TEXT.to_owned(),
            Kinds::COMMENT => COMMENT.to_owned(),
            Kinds::INSTRUCTION => format!("?{}", node.local),
            kind if self.resolves => {
                namespaces.label(&node.namespace, &node.local, kind == Kinds::ATTRIBUTE)
            }
            Kinds::ATTRIBUTE => format!("@{}", node.written()),
            _ => node.written(),
        }
    }

    /// Well-formed nodes of every class, the plainest first.
    fn samples(&self, plan: &Plan, namespaces: &Namespaces) -> Vec<Node> {
        let locals = |kind| {
            let names = mentioned(plan, kind, |test| &test.local);
            [self.fresh.local.as_str()].into_iter().chain(names).filter(|name| is_local_name(name))
        };
        let mut samples = Vec::new();
        for kind in [Kinds::ELEMENT, Kinds::ATTRIBUTE] {
            for (namespace, prefix) in self.qualifiers(kind, plan, namespaces) {
                samples
                    .extend(locals(kind).map(|local| Node::new(kind, &namespace, &prefix, local)));
            }
        }
        samples.retain(|node| node.kind != Kinds::ATTRIBUTE || node.written() != "xmlns");
        samples.extend([Kinds::TEXT, Kinds::COMMENT].map(Node::nameless));
        let targets = locals(Kinds::INSTRUCTION).filter(|name| !name.eq_ignore_ascii_case("xml"));
        samples.extend(targets.map(|target| Node::new(Kinds::INSTRUCTION, "", "", target)));
        samples
    }

    /// The pairs of a namespace and a prefix that elements or attributes can be told apart by.
    fn qualifiers(&self, kind: Kinds, plan: &Plan, bound: &Namespaces) -> Vec<(String, String)> {
        let pair = |namespace: &str, prefix: &str| (namespace.to_owned(), prefix.to_owned());
        let has_default = self.resolves && kind == Kinds::ELEMENT;
        let default = bound.uri("").filter(|_| has_default).unwrap_or_default();
        let mut pairs = vec![pair(default, ""), pair("", "")];
        let mut prefixes = mentioned(plan, kind, |test| &test.prefix);
        prefixes.retain(|&prefix| is_local_name(prefix) && !["xml", "xmlns"].contains(&prefix));
        let uris = mentioned(plan, kind, |test| &test.namespace);
        for (index, uri) in uris.into_iter().enumerate() {
            if !["", XML_NAMESPACE].contains(&uri) {
                pairs.extend(bound.prefix(uri).map(|prefix| pair(uri, prefix)));
                pairs.extend(has_default.then(|| pair(uri, "")));
                pairs.push(pair(uri, &format!("{}-{index}", self.fresh.prefix)));
                pairs.extend(prefixes.iter().map(|prefix| pair(uri, prefix)));
            }
        }
        prefixes.insert(&self.fresh.prefix);
        prefixes.extend(has_default.then_some(""));
        pairs.extend(prefixes.iter().map(|prefix| pair(&self.foreign(prefix), prefix)));
        pairs.push(pair(XML_NAMESPACE, "xml"));
        pairs
    }

    /// A namespace for `prefix` that the expressions do not mention.
    fn foreign(&self, prefix: &str) -> String {
        format!("{}{prefix}", self.fresh.namespace)
    }

    /// The classes, and one more for each other element that `alphabet` names.
    pub fn classes_with(&self, alphabet: Option<&Alphabet>, namespaces: &Namespaces) -> Vec<Class> {
        let own: FxHashSet<&str> = self.classes.iter().map(|class| class.label.as_str()).collect();
        let labels = alphabet.into_iter().flat_map(Alphabet::names);
        let others =
            labels.filter(|label| is_name(label) && !own.contains(label.as_str())).map(|label| {
                let namespace = namespaces.uri(split_name(label).0).unwrap_or_default();
                let sample = self.named(Kinds::ELEMENT, namespace, label);
                Class { label: label.clone(), sample, any_prefix: false }
            });
        self.classes.iter().cloned().chain(others).collect()
    }

    /// Whether a document's names must be resolved.
    pub fn resolves(&self) -> bool {
        self.resolves
    }

    /// A value that the expressions compare nothing with.
    pub fn fresh_value(&self) -> &str {
        &self.fresh.local
    }

    /// A namespace that the expressions do not mention.
    pub fn fresh_namespace(&self) -> &str {
        &self.fresh.namespace
    }

    /// The node of a document that has this name. `namespace` is empty if it was not resolved.
    pub fn named(&self, kind: Kinds, namespace: &str, name: &str) -> Node {
        match split_name(name) {
            ("xml", local) => Node::new(kind, XML_NAMESPACE, "xml", local),
            (prefix, local) if prefix.is_empty() || !namespace.is_empty() => {
                Node::new(kind, namespace, prefix, local)
            }
            (prefix, local) => Node::new(kind, &self.foreign(prefix), prefix, local),
        }
    }

    /// The index of a node's class, unless the expressions cannot see it.
    pub fn class_of(&self, plan: &Plan, node: &Node) -> Option<usize> {
        let class = self.by_signature.get(&signature(plan, node)).copied();
        // Only a name that the rules of namespaces forbid has no class.
        class.or((node.kind == Kinds::ELEMENT).then_some(0)).filter(|_| plan.sees_node(node))
    }

    /// Another attribute of the class of `sample`, different for each `number`. There is none if an
    /// element can have only one attribute of that class.
    pub fn variant(&self, plan: &Plan, sample: &Node, number: usize) -> Option<Node> {
        let (local, prefix) = (&self.fresh.local, format!("{}{number}", self.fresh.prefix));
        let renamed = Node { local: format!("{local}{number}"), ..sample.clone() };
        let moved = Node::new(sample.kind, &self.foreign(&prefix), &prefix, &sample.local);
        [renamed, moved].into_iter().find(|node| signature(plan, node) == signature(plan, sample))
    }
}
