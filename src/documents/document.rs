//! A document: where its text is, and how that is read as a forest.

use std::fs::File;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::sight::{Seen, Sight};
use crate::formats::documents::xml::{self, Markup};
use crate::formats::documents::{Syntax, Visitor, XmlOptions};
use crate::formats::table::Format;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Forest, ForestBuilder};
use crate::text::namespaces::Namespaces;
use crate::text::{Input, Origin, Source, Stream};

/// XML, a bracketed treebank or forest notation. It is read as a stream each time it is used.
///
/// The format comes from [`Document::with_format`], else from the file's extension, else from the
/// content.
///
/// ```
/// use weald::documents::Document;
///
/// let document = Document::from_bytes("example", b"(S (NP we) (VP walk))".to_vec());
/// assert_eq!(document.forest(&weald::Budget::new())?.to_string(), "S(NP(we)+VP(walk))");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) input: Input,
    format: Option<Format>,
    pub(super) xml: XmlOptions,
    namespaces: Namespaces,
    /// If there is one, it says which parts become nodes, and with what labels.
    sight: Option<Arc<Sight>>,
    empty_trees: Arc<AtomicU64>,
}

impl Document {
    /// The document in a file. A pipe or device cannot be read twice, so it is read now and kept.
    pub fn open(path: impl AsRef<Path>) -> Result<Document> {
        let path = path.as_ref();
        let failed = |cause| Error::io("read", path, &cause);
        let origin = if path.metadata().map_err(failed)?.is_file() {
            Origin::File(path.to_owned())
        } else {
            Origin::Bytes(Arc::new(std::fs::read(path).map_err(failed)?))
        };
        Ok(Document::new(path.display().to_string(), origin, Some(path)))
    }

    /// The document in an open file, which must be able to seek. `name` stands for it in messages.
    pub fn from_file(name: impl Into<String>, file: File) -> Document {
        Document::new(name.into(), Origin::Handle(Arc::new(Mutex::new(file))), None)
    }

    /// The document in these bytes. `name` stands for it in messages.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Document {
        Document::new(name.into(), Origin::Bytes(Arc::new(bytes)), None)
    }

    /// The document in a text that has been decoded already.
    pub fn from_source(source: &Source) -> Document {
        Document::new(source.name().to_owned(), Origin::Text(source.clone()), source.path())
    }

    fn new(name: String, origin: Origin, path: Option<&Path>) -> Document {
        let format =
            path.and_then(Format::from_extension).filter(|&format| Document::reads(format));
        let (xml, namespaces) = (XmlOptions::default(), Namespaces::new());
        Document {
            input: Input { name, origin },
            format,
            xml,
            namespaces,
            sight: None,
            empty_trees: Arc::default(),
        }
    }

    /// Whether documents come in this format.
    pub fn reads(format: Format) -> bool {
        format.holds_document()
    }

    /// Reads it in this format, whatever it looks like.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Document {
        self.format = Some(format);
        self
    }

    /// Says which parts become nodes, if it is XML.
    #[must_use]
    pub fn with_xml(mut self, options: XmlOptions) -> Document {
        self.xml = options;
        self
    }

    /// Resolves the names of XML, unless `namespaces` is empty. A label is then the local name in
    /// the default namespace, `p:name` in one that has a prefix here, and otherwise `{uri}name`.
    #[must_use]
    pub fn with_namespaces(mut self, namespaces: Namespaces) -> Document {
        self.namespaces = namespaces;
        self
    }

    pub(super) fn seen_by(self, sight: Arc<Sight>) -> Document {
        Document { sight: Some(sight), ..self }
    }

    /// The name used in messages.
    pub fn name(&self) -> &str {
        &self.input.name
    }

    /// How many empty trees were left out when it was read. A parser writes `(())` into a treebank
    /// for a sentence on which it fails.
    pub fn empty_trees(&self) -> u64 {
        self.empty_trees.load(Relaxed)
    }

    /// The whole document, in memory.
    pub fn forest(&self, budget: &Budget) -> Result<Forest> {
        let mut builder = ForestBuilder::default();
        self.walk(&mut builder, budget)?;
        Ok(builder.finish())
    }

    /// Shows `visitor` the nodes in document order. Gives the XML entities that were not read.
    pub(super) fn walk(&self, visitor: &mut impl Visitor, budget: &Budget) -> Result<Vec<String>> {
        self.read(budget, |syntax, stream| {
            let Some(sight) = &self.sight else {
                return syntax.read(stream, self.xml, &self.namespaces, visitor, budget);
            };
            let mut seen = Seen::new(sight, visitor, self.xml.fragment);
            match syntax {
                Syntax::Xml => xml::read(stream, &mut seen, budget),
                _ => syntax.read(stream, self.xml, &self.namespaces, &mut seen, budget),
            }
        })
    }

    /// Shows `markup` all the parts of an XML document. Gives the entities that were not read.
    pub(super) fn walk_xml(
        &self,
        markup: &mut impl Markup,
        budget: &Budget,
    ) -> Result<Vec<String>> {
        self.read(budget, |syntax, stream| match syntax {
            Syntax::Xml => xml::read(stream, markup, budget),
            _ => Err(Error::input(format!("{} is not XML", self.name()))),
        })
    }

    /// Opens the text, and gives it to `reader` with its syntax.
    pub(super) fn read<T>(
        &self,
        budget: &Budget,
        reader: impl FnOnce(Syntax, &mut Stream) -> Result<T>,
    ) -> Result<T> {
        let read = || {
            let stream = &mut self.input.open(budget)?;
            let syntax = match self.format {
                Some(format) => format.document_syntax(self.name())?,
                None => Syntax::of(stream.text()),
            };
            let result = reader(syntax, stream);
            self.empty_trees.fetch_max(stream.empty_trees, Relaxed);
            result
        };
        read().map_err(|error| error.during(format_args!("reading {}", self.name())))
    }
}
