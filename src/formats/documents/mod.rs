//! Streaming readers. Each shows a visitor the nodes of a document, and keeps only the open ones.

mod notation;
pub(super) mod treebank;
mod visitor;
pub(crate) mod xml;

pub(crate) use self::visitor::Visitor;
pub use self::xml::XmlOptions;
pub(crate) use self::xml::{is_character as is_xml_character, is_name as is_xml_name};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::forest::{Forest, ForestBuilder};
use crate::text::namespaces::Namespaces;
use crate::text::{Input, Source, Stream};

/// One of the readers. It is not a function pointer, because each is compiled for its visitor.
#[derive(Clone, Copy)]
pub(crate) enum Syntax {
    Xml,
    Treebank,
    Notation,
}

impl Syntax {
    /// That of a document that starts with `text`. No tree in forest notation starts with `(`.
    pub fn of(text: &str) -> Syntax {
        match treebank::after_asides(text).chars().next() {
            Some('<') => Syntax::Xml,
            Some('(') => Syntax::Treebank,
            _ => Syntax::Notation,
        }
    }

    /// Shows `visitor` the nodes in document order. Gives the XML entities that were not read.
    pub fn read(
        self,
        stream: &mut Stream,
        options: XmlOptions,
        namespaces: &Namespaces,
        visitor: &mut impl Visitor,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        match self {
            Syntax::Xml => {
                xml::read(stream, &mut xml::Nodes::new(visitor, options, namespaces), budget)
            }
            Syntax::Treebank => treebank::read(stream, visitor).map(|()| Vec::new()),
            Syntax::Notation => notation::read(stream, visitor).map(|()| Vec::new()),
        }
    }

    /// The whole of a document that is in memory already.
    pub(super) fn forest(self, source: &Source, budget: &Budget) -> Result<Forest> {
        let (input, mut builder) = (Input::from(source), ForestBuilder::default());
        let (options, namespaces) = (XmlOptions::default(), Namespaces::new());
        input
            .open(budget)
            .and_then(|mut stream| {
                self.read(&mut stream, options, &namespaces, &mut builder, budget)
            })
            .map_err(|error| error.during(format_args!("reading {}", source.name())))?;
        Ok(builder.finish())
    }
}
