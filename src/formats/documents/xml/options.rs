//! Which parts of an XML document become nodes.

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
