//! The one type that DTDs, RELAX NG and XML Schema are read into.
//!
//! A grammar is a list of element declarations, each with a set of names and one pattern for its
//! attributes and children together. Recursion goes only through elements: a reader declares an
//! element first, and gives it its content later.
//!
//! Text is matched as in RELAX NG. White space between elements is not text. The text of an element
//! without child elements, like the value of an attribute, is matched as a whole, and if it is all
//! white space it also counts as no content.

use std::sync::Arc;

use super::name::{Name, NameClass, XSI};
use super::pattern::{AttributeId, ElementId, Node, Pattern, Patterns};
use crate::kernel::ids::IdVec;
use crate::text::Span;

/// The kind of schema that a grammar came from, where that changes what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Names are as written, prefixes included, and `xmlns` is an attribute like any other.
    Dtd,
    RelaxNg,
    /// `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation` may stand on any element.
    Xsd,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub names: NameClass,
    /// Attributes and children.
    pub content: Pattern,
    /// Where the content allows no children, it does not allow white space either.
    pub refuses_space: bool,
    pub declared: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub names: NameClass,
    /// `TEXT`, `EMPTY`, a value, a data type, or a choice of them.
    pub value: Pattern,
    pub declared: Span,
}

/// A constraint that the grammar does not express, such as a key.
#[derive(Clone, Debug)]
pub(crate) struct Omission {
    /// A noun phrase: "the key `isbn`".
    pub what: String,
    /// Its whole definition. Two schemas with the same definition need no mention.
    pub definition: String,
    pub declared: Span,
}

/// An `xsi:type` that any document could leave out and still be valid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NeedlessType {
    pub attribute: Pattern,
    /// It names a data type. Otherwise it names the complex type that the element has anyway.
    pub is_simple: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    pub dialect: Dialect,
    pub patterns: Patterns,
    pub elements: IdVec<ElementId, Element>,
    pub attributes: IdVec<AttributeId, Attribute>,
    /// A choice of the elements that can be the document element.
    pub start: Pattern,
    /// The prefixes that the schema uses, each with its namespace, for the documents that are
    /// written. The first pair for a prefix or a namespace counts.
    pub prefixes: Vec<(String, String)>,
    /// In a DTD, each element whose `xmlns` attribute has a fixed or default value, with that value.
    pub default_namespaces: Vec<(ElementId, Arc<str>)>,
    pub needless_types: Vec<NeedlessType>,
    pub omissions: Vec<Omission>,
    /// The unparsed entities that a DTD declares: the values of its `ENTITY` attributes.
    pub unparsed_entities: Vec<String>,
}

impl Grammar {
    /// A grammar without documents.
    pub fn new(dialect: Dialect) -> Grammar {
        Grammar {
            dialect,
            patterns: Patterns::default(),
            elements: IdVec::default(),
            attributes: IdVec::default(),
            start: Pattern::NOT_ALLOWED,
            prefixes: Vec::new(),
            default_namespaces: Vec::new(),
            needless_types: Vec::new(),
            omissions: Vec::new(),
            unparsed_entities: Vec::new(),
        }
    }

    /// Declares an element, whose content is `NOT_ALLOWED` until it is set. Gives it as a pattern too.
    pub fn declare(&mut self, names: NameClass, declared: Span) -> (ElementId, Pattern) {
        let content = Pattern::NOT_ALLOWED;
        let id = self.elements.push(Element { names, content, refuses_space: false, declared });
        (id, self.patterns.element(id))
    }

    /// The names of a leaf that is an element or an attribute.
    pub fn names_of(&self, leaf: Pattern) -> &NameClass {
        match *self.patterns.node(leaf) {
            Node::Element(id) => &self.elements[id].names,
            Node::Attribute(id) => &self.attributes[id].names,
            _ => &NameClass::Any,
        }
    }

    /// Whether an attribute with this name is a hint that any element may have, and nothing more.
    pub fn ignores(&self, attribute: &Name) -> bool {
        self.dialect == Dialect::Xsd
            && matches!(&*attribute.local, "schemaLocation" | "noNamespaceSchemaLocation")
            && *attribute.namespace == *XSI
    }

    /// The pattern of one attribute. A wildcard is this under a `repeat`.
    pub fn attribute(&mut self, names: NameClass, value: Pattern, declared: Span) -> Pattern {
        if value == Pattern::NOT_ALLOWED {
            return value;
        }
        let id = self.attributes.push(Attribute { names, value, declared });
        self.patterns.attribute(id)
    }
}
