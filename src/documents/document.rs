//! A document: where its text is, and how that is read as a forest.

use std::fs::File;
use std::path::Path;
use std::sync::{Arc, Mutex};

use crate::formats::documents as read;
use crate::formats::documents::Visitor;
use crate::formats::table::Format;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::{Forest, ForestBuilder};
use crate::text::{Input, Origin, Source};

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
    xml: XmlOptions,
}

/// Which parts of XML become nodes. By default only elements do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct XmlOptions {
    /// Each attribute is a node `@name`, before the other children of its element. Namespace
    /// declarations are not attributes.
    pub attributes: bool,
    /// Each run of text that is not all white space is a node `#text`.
    pub text: bool,
    /// The nodes of attributes and text have one child each, whose label is their value.
    pub values: bool,
    /// There may be any number of elements at the top, and text between them.
    pub fragment: bool,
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
        Document { input: Input { name, origin }, format, xml: XmlOptions::default() }
    }

    /// Whether documents come in this format.
    pub fn reads(format: Format) -> bool {
        matches!(format, Format::Xml | Format::Treebank | Format::Forest)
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

    /// The name used in messages.
    pub fn name(&self) -> &str {
        &self.input.name
    }

    /// The whole document, in memory.
    pub fn forest(&self, budget: &Budget) -> Result<Forest> {
        let mut builder = ForestBuilder::default();
        self.walk(&mut builder, budget)?;
        Ok(builder.finish())
    }

    /// Shows `visitor` the nodes in document order. Gives the XML entities that were not read.
    pub(super) fn walk(&self, visitor: &mut impl Visitor, budget: &Budget) -> Result<Vec<String>> {
        let mut walk = || {
            let stream = &mut self.input.open(budget)?;
            match self.format.unwrap_or_else(|| read::detect(stream.text())) {
                Format::Xml => read::xml(stream, self.xml, visitor, budget),
                Format::Treebank => read::treebank(stream, visitor).map(|()| Vec::new()),
                Format::Forest => read::notation(stream, visitor).map(|()| Vec::new()),
                _ => Err(Error::input(format!(
                    "{} cannot be read in that format: a document is xml, treebank or forest",
                    self.name()
                ))),
            }
        };
        walk().map_err(|error| error.during(format_args!("reading {}", self.name())))
    }
}

impl Visitor for ForestBuilder {
    fn open(&mut self, label: &str, _: u64) -> Result<(), Limit> {
        ForestBuilder::open(self, label);
        Ok(())
    }

    fn close(&mut self) -> Result<(), Limit> {
        ForestBuilder::close(self);
        Ok(())
    }
}
