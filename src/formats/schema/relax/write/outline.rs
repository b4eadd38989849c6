//! A RELAX NG schema as it will be written, in either syntax.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::schema::name::{NameClass, XML};

#[derive(Clone)]
pub(super) enum Term {
    /// `empty`, `text` or `notAllowed`.
    Bare(&'static str),
    Reference(String),
    /// `element` or `attribute`.
    Named(&'static str, NameClass, Box<Term>),
    /// `group`, `choice` or `interleave`.
    Joined(&'static str, Vec<Term>),
    /// `optional`, `zeroOrMore`, `oneOrMore`, `mixed` or `list`.
    Around(&'static str, Box<Term>),
    /// `namespace` is that of a qualified name, whose local part is the text.
    Value {
        datatype: &'static str,
        text: String,
        namespace: Option<String>,
    },
    Data {
        datatype: &'static str,
        parameters: Vec<(&'static str, String)>,
        except: Option<Box<Term>>,
    },
}

impl Term {
    pub fn joined(operator: &'static str, parts: impl IntoIterator<Item = Term>) -> Term {
        let neutral = if operator == "choice" { "notAllowed" } else { "empty" };
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Term::Bare(bare) if bare == neutral => {}
                Term::Joined(inner, parts) if inner == operator => flat.extend(parts),
                other => flat.push(other),
            }
        }
        if flat.len() > 1 {
            Term::Joined(operator, flat)
        } else {
            flat.pop().unwrap_or(Term::Bare(neutral))
        }
    }

    pub fn around(self, wrapper: &'static str) -> Term {
        Term::Around(wrapper, Box::new(self))
    }
}

#[derive(Default)]
pub(super) struct Outline {
    /// What the schema leaves out, for a comment at its top.
    pub remarks: Vec<String>,
    /// The first, which has no name, is `start`.
    pub definitions: Vec<(String, Term)>,
    /// How often each stem has been used for a name.
    stems: FxHashMap<String, usize>,
    names: FxHashSet<String>,
}

impl Outline {
    /// A name that no definition has yet.
    pub fn fresh(&mut self, stem: &str) -> String {
        let uses = self.stems.entry(stem.to_owned()).or_default();
        loop {
            *uses += 1;
            let name = if *uses == 1 { stem.to_owned() } else { format!("{stem}.{uses}") };
            if self.names.insert(name.clone()) {
                return name;
            }
        }
    }

    /// Gives a term a name, unless it is as short as one.
    pub fn share(&mut self, stem: &str, term: Term) -> Term {
        if matches!(term, Term::Bare(_) | Term::Reference(_)) {
            return term;
        }
        let name = self.fresh(stem);
        self.definitions.push((name.clone(), term));
        Term::Reference(name)
    }

    /// RELAX NG has no counts. A large one is halved again and again, so its text stays short.
    pub fn repeat(&mut self, item: Term, min: u64, max: Option<u64>) -> Term {
        match (min, max) {
            (0, None) => item.around("zeroOrMore"),
            (1, None) => item.around("oneOrMore"),
            (0, Some(1)) => item.around("optional"),
            _ => {
                let item = self.share("item", item);
                Term::joined(
                    "group",
                    match max {
                        None => [self.exactly(&item, min - 1), item.around("oneOrMore")],
                        Some(max) => {
                            [self.exactly(&item, min), self.up_to(&item, max.saturating_sub(min))]
                        }
                    },
                )
            }
        }
    }

    fn pair(&mut self, item: &Term) -> Term {
        self.share("pair", Term::joined("group", [item.clone(), item.clone()]))
    }

    fn exactly(&mut self, item: &Term, count: u64) -> Term {
        if count <= WRITTEN_OUT {
            return Term::joined("group", (0..count).map(|_| item.clone()));
        }
        let pair = self.pair(item);
        Term::joined("group", [self.exactly(&pair, count / 2), self.exactly(item, count % 2)])
    }

    fn up_to(&mut self, item: &Term, count: u64) -> Term {
        if count == 0 {
            Term::Bare("empty")
        } else if count <= WRITTEN_OUT || count.is_multiple_of(2) {
            Term::joined("group", [item.clone(), self.up_to(item, count - 1)]).around("optional")
        } else {
            let pair = self.pair(item);
            Term::joined("group", [self.up_to(&pair, count / 2), item.clone().around("optional")])
        }
    }
}

/// Counts up to this are written as so many copies.
const WRITTEN_OUT: u64 = 4;

/// The namespaces of a schema that is being written.
pub(super) struct Namespaces<'g> {
    pub default: Arc<str>,
    /// Each prefix that the original had, with its namespace.
    preferred: &'g [(String, String)],
    /// Each prefix that has been used, with its namespace.
    pub used: BTreeMap<String, String>,
}

impl<'g> Namespaces<'g> {
    pub fn new(default: Arc<str>, preferred: &'g [(String, String)]) -> Namespaces<'g> {
        Namespaces { default, preferred, used: BTreeMap::new() }
    }

    pub fn prefix(&mut self, namespace: &str) -> String {
        if namespace == XML {
            return "xml".to_owned();
        } else if let Some((prefix, _)) = self.used.iter().find(|(_, own)| *own == namespace) {
            return prefix.clone();
        }
        let preferred = self
            .preferred
            .iter()
            .filter(|(_, own)| own == namespace)
            .map(|(prefix, _)| prefix.clone());
        let mut candidates = preferred.chain((1usize..).map(|number| format!("ns{number}")));
        let prefix = candidates
            .find(|prefix| !prefix.is_empty() && !self.used.contains_key(prefix))
            .unwrap_or_default();
        self.used.insert(prefix.clone(), namespace.to_owned());
        prefix
    }
}
