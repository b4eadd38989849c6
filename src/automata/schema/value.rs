//! The values of attributes, and the text of elements that have no child elements.

use super::datatype::{Datatype, Prefixes, Role};
use super::derive::Sort;
use super::name::Name;
use super::pattern::{Node, Pattern, Patterns};

/// Texts of several shapes. With a type's own samples they stand for all of its values.
const PROBES: [&str; 12] = [
    "text",
    "",
    "7",
    "-1",
    "0.5",
    "a b",
    "?!",
    "%%:/#[#",
    "1000000000000000000000",
    " a",
    "a:b",
    "_",
];

/// A text to write in a document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sample {
    pub text: String,
    /// If it is a qualified name, `text` is its local part and this is its namespace.
    pub namespace: Option<String>,
    /// `None` for an enumerated value.
    pub datatype: Option<Datatype>,
    /// No other value of the type will do.
    pub is_pinned: bool,
}

impl Sample {
    pub fn of(text: &str) -> Sample {
        Sample { text: text.to_owned(), ..Sample::default() }
    }

    pub fn role(&self) -> Option<Role> {
        self.datatype.as_ref()?.role()
    }

    pub fn qname(&self) -> Option<Name> {
        self.namespace.as_deref().map(|namespace| Name::new(namespace, &*self.text))
    }

    /// Whether it may stand for something that a document lacks.
    pub fn is_reference(&self) -> bool {
        self.role().is_some_and(|role| role != Role::Id)
    }
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))
}

impl Patterns {
    /// The leaves that can match a whole text in `pattern`, with `EMPTY` if white space will do.
    pub fn value_leaves(&mut self, pattern: Pattern) -> Vec<Pattern> {
        let mut leaves = self.firsts(pattern, Sort::Text);
        if !self.options(pattern).iter().all(|&option| self.node(option).parts().is_empty()) {
            leaves.retain(|&leaf| {
                let rest = self.after(pattern, Sort::Text, &[leaf]);
                self.is_nullable(rest)
            });
        }
        if self.is_nullable(pattern) {
            leaves.insert(0, Pattern::EMPTY);
        }
        leaves
    }

    pub fn leaf_accepts(&self, leaf: Pattern, text: &str, prefixes: Prefixes<'_>) -> bool {
        match self.node(leaf) {
            Node::Text => true,
            Node::Empty => is_blank(text),
            Node::Value(constant) => constant.matches(text, prefixes),
            Node::Data(datatype) => datatype.accepts(text, prefixes),
            _ => false,
        }
    }

    pub fn leaf_accepts_sample(&self, leaf: Pattern, sample: &Sample) -> bool {
        match (&sample.namespace, self.node(leaf)) {
            (Some(namespace), _) if !namespace.is_empty() => {
                let text = format!("prefix:{}", sample.text);
                self.leaf_accepts(leaf, &text, &|_| Some(namespace.clone()))
            }
            _ => self.leaf_accepts(leaf, &sample.text, &|_| None),
        }
    }

    pub fn role(&self, leaf: Pattern) -> Option<Role> {
        if let Node::Data(datatype) = self.node(leaf) { datatype.role() } else { None }
    }

    /// Whether a leaf accepts every text.
    pub fn is_any_text(&self, leaf: Pattern) -> bool {
        leaf == Pattern::TEXT || matches!(self.node(leaf), Node::Data(own) if own.is_any_text())
    }

    /// The leaf's reading of `text`, which it accepts.
    pub fn sample_of(&self, leaf: Pattern, text: String) -> Sample {
        let datatype = match self.node(leaf) {
            Node::Data(own) => Some(own.clone()),
            Node::Text => Datatype::builtin("string"),
            _ => None,
        };
        Sample { text, datatype, ..Sample::default() }
    }

    /// Distinct texts that a leaf accepts, the plainest first. There may be no end to them.
    pub fn samples(&self, leaf: Pattern) -> Box<dyn Iterator<Item = Sample> + '_> {
        let sample = move |text| self.sample_of(leaf, text);
        match self.node(leaf) {
            _ if self.is_any_text(leaf) => {
                let numbered = (2u64..).map(|number| format!("text{number}"));
                Box::new(["text".to_owned()].into_iter().chain(numbered).map(sample))
            }
            Node::Data(datatype) => Box::new(datatype.texts().map(sample)),
            Node::Value(constant) => match constant.qname() {
                Some((namespace, local)) => Box::new(std::iter::once(Sample {
                    namespace: Some(namespace.to_owned()),
                    ..Sample::of(local)
                })),
                None => {
                    let others = std::iter::once_with(|| constant.spellings()).flatten();
                    Box::new([constant.text().to_owned()].into_iter().chain(others).map(sample))
                }
            },
            _ => Box::new(std::iter::once(Sample::default())),
        }
    }

    /// Texts that a leaf accepts, for finding one that other leaves do not: at least `count` of
    /// them if it has that many, and of as many shapes as can be found.
    pub fn probes(&self, leaf: Pattern, count: usize) -> Vec<Sample> {
        /// A type's first samples are its bounds and other likely outliers.
        const VARIED: usize = 24;
        let is_typed = matches!(self.node(leaf), Node::Data(_) | Node::Value(_));
        let count = count + if is_typed { VARIED } else { 1 };
        let mut probes: Vec<Sample> = self.samples(leaf).take(count).collect();
        if matches!(self.node(leaf), Node::Data(_) | Node::Text) {
            let accepted = PROBES.iter().filter(|text| self.leaf_accepts(leaf, text, &|_| None));
            probes.extend(accepted.map(|&text| self.sample_of(leaf, text.to_owned())));
        }
        probes
    }
}
