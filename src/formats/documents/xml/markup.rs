//! What the reader shows of an XML document: every node of XPath's data model, in document order.

use super::scope::Scope;
use crate::kernel::error::Limit;

/// What a [`Markup`] takes an interest in. The rest costs no time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wants {
    pub attributes: bool,
    /// Without this, the values that it is given may be empty.
    pub attribute_values: bool,
    pub text: bool,
    pub text_values: bool,
    /// Without this, the scope that it is given has no declarations.
    pub namespaces: bool,
    /// Namespace declarations count as attributes.
    pub declarations: bool,
    /// There may be any number of elements at the top, and text between them.
    pub fragment: bool,
}

/// An attribute. It is not a namespace declaration, unless those are wanted.
pub(crate) struct Attribute<'a> {
    /// As it is written.
    pub name: &'a str,
    /// With references replaced, and tabs and line ends made spaces.
    pub value: &'a str,
    pub offset: u64,
    pub value_offset: u64,
}

/// All the text between two tags, comments or processing instructions. It is not empty. CDATA
/// sections and references are part of it.
pub(crate) struct Run<'a> {
    pub value: &'a str,
    pub offset: u64,
    /// The offset of the first character that is not white space, if there is one.
    pub visible: Option<u64>,
}

/// Takes the parts of a document. Names are as they are written, and offsets never decrease.
pub(crate) trait Markup {
    fn wants(&self) -> Wants;

    /// An element starts. `scope` has its declarations already.
    fn start(&mut self, name: &str, offset: u64, scope: &Scope) -> Result<(), Limit>;

    fn attribute(&mut self, attribute: Attribute, scope: &Scope) -> Result<(), Limit>;

    /// The element that has just started has no more attributes.
    fn end_attributes(&mut self) -> Result<(), Limit> {
        Ok(())
    }

    fn text(&mut self, run: Run, scope: &Scope) -> Result<(), Limit>;

    fn comment(&mut self, _offset: u64) -> Result<(), Limit> {
        Ok(())
    }

    fn instruction(&mut self, _target: &str, _offset: u64) -> Result<(), Limit> {
        Ok(())
    }

    /// The innermost open element ends.
    fn end(&mut self) -> Result<(), Limit>;
}
