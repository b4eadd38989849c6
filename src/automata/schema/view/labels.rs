//! Which parts of a document a question sees, and the labels that they have.

use std::collections::{BTreeMap, BTreeSet};

use crate::automata::schema::grammar::{Dialect, Grammar};
use crate::automata::schema::name::Name;
use crate::automata::schema::resolve::declared_prefix;
use crate::kernel::error::{Error, Result};
use crate::text::namespaces::Namespaces;
use crate::text::xml::is_local_name;

/// The label of a run of text.
pub(crate) const TEXT: &str = "#text";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shown {
    #[default]
    Nothing,
    Only(Vec<String>),
    All,
}

/// What the nodes of a view are, besides elements.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Visible {
    /// By label, with its `@`. They come before the other children, sorted by label.
    pub attributes: Shown,
    pub text: bool,
    /// Unless this is `Nothing`, each attribute and text has one child: its value, or `_` for one
    /// that is not shown.
    pub values: Shown,
    /// The labels that the question mentions, which wildcards may stand for.
    pub labels: Vec<String>,
    /// The other names of a wildcard have a new label for each namespace, in place of `_`.
    pub fresh_names: bool,
    /// Leaves, `#comment` or `?target`, that may stand among any children and around the root.
    pub anywhere: Vec<String>,
    /// No two texts are adjacent.
    pub merged_text: bool,
    pub namespaces: Namespaces,
    /// The view need be right only about forests with at most this many nodes.
    pub most_nodes: Option<u64>,
}

/// Between names and labels.
#[derive(Clone, Debug)]
pub(crate) struct Naming {
    /// The user's prefixes, then the schema's, and the default namespace.
    pub namespaces: Namespaces,
    /// Labels are the names that a DTD writes.
    pub is_literal: bool,
    /// The labels that a question writes with another prefix, each with that spelling.
    spellings: BTreeMap<String, String>,
}

impl Naming {
    /// `grammar` has expanded names, unless it is a DTD and `given` is empty.
    pub fn new(grammar: &Grammar, given: &Namespaces) -> Naming {
        let mut namespaces = given.clone();
        for (prefix, uri) in grammar.prefixes.iter().filter(|(prefix, _)| !prefix.is_empty()) {
            if namespaces.uri(prefix).is_none() && namespaces.prefix(uri).is_none() {
                namespaces.bind(prefix, uri);
            }
        }
        if namespaces.uri("").is_none() {
            namespaces.bind("", usual_namespace(grammar));
        }
        let is_literal = grammar.dialect == Dialect::Dtd && given.is_empty();
        Naming { namespaces, is_literal, spellings: BTreeMap::new() }
    }

    /// Spells names as these labels do. It is an error if two of them are the same name.
    pub fn adopt(&mut self, labels: &[String]) -> Result<()> {
        for label in labels {
            let Some(name) = self.name(label) else { continue };
            let usual = self.namespaces.label(&name.namespace, &name.local, label.starts_with('@'));
            let first = self.spellings.entry(usual).or_insert_with(|| label.clone());
            if first != label {
                let error =
                    Error::input(format!("the labels `{first}` and `{label}` are the same name"));
                return Err(error.with_help("write it in one way"));
            }
        }
        Ok(())
    }

    pub fn label(&self, name: &Name, is_attribute: bool) -> String {
        let usual = self.namespaces.label(&name.namespace, &name.local, is_attribute);
        self.spellings.get(&usual).cloned().unwrap_or(usual)
    }

    /// The name that a label stands for, if it is one. That of an attribute starts with `@`.
    pub fn name(&self, label: &str) -> Option<Name> {
        let (written, default) = match label.strip_prefix('@') {
            Some(written) => (written, ""),
            None => (label, self.namespaces.uri("").unwrap_or_default()),
        };
        let (namespace, local) = match (written.strip_prefix('{'), written.split_once(':')) {
            _ if self.is_literal => return Some(Name::plain(written)),
            (Some(braced), _) => braced.rsplit_once('}')?,
            (None, Some((prefix, local))) => (self.namespaces.uri(prefix)?, local),
            (None, None) => (default, written),
        };
        is_local_name(local).then(|| Name::new(namespace, local))
    }

    /// Whether an attribute is a node, if these are shown.
    pub fn shows(&self, shown: &Shown, attribute: &Name) -> bool {
        match shown {
            Shown::Nothing => false,
            _ if declared_prefix(attribute).is_some() => false,
            Shown::Only(labels) => labels.contains(&self.label(attribute, true)),
            Shown::All => true,
        }
    }
}

/// The namespace of the document element: that of most declarations that it can have.
fn usual_namespace(grammar: &Grammar) -> String {
    let roots = grammar.patterns.elements(grammar.start);
    let names = roots.iter().filter_map(|&root| grammar.elements[root].names.single());
    let namespaces: Vec<&str> = names.map(|name| &*name.namespace).collect();
    let distinct: BTreeSet<&str> = namespaces.iter().copied().collect();
    let uses = |namespace: &&str| namespaces.iter().filter(|other| *other == namespace).count();
    distinct.into_iter().max_by_key(uses).unwrap_or_default().to_owned()
}
