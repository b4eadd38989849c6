//! What questions about schemas report besides their answers.

use std::fmt;

use crate::kernel::error::Position;

/// The first thing that is wrong with a document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The element where it shows, as in XPath: `/book[1]/chapter[2]`.
    pub path: String,
    /// That element's name.
    pub element: String,
    /// What is wrong, and what was expected.
    pub message: String,
    /// The declaration that is broken. There is none if the document element is not allowed at all.
    pub declaration: Option<Position>,
}

/// Something that an answer has left undecided, such as a key or a pair of data types.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unchecked {
    /// What it is.
    pub what: String,
    /// Where it is declared.
    pub position: Position,
}

impl fmt::Display for Unchecked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.what)
    }
}

/// An element that a schema declares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeclaredElement {
    /// Its name.
    pub name: String,
    /// Where it is declared.
    pub position: Position,
}
