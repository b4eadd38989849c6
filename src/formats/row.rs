//! The columns of the table of formats.

use super::contents::Contents;
use super::documents::Syntax;
use crate::automata::forest::named::ForestAutomaton;
use crate::automata::ranked::RankedAutomaton;
use crate::automata::schema::grammar::Grammar;
use crate::drawing::Drawing;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::Result;
use crate::kernel::options::Options;
use crate::language::description::Description;
use crate::text::Source;

/// All that weald knows of a format.
pub(super) struct Row {
    /// Its name on the command line.
    pub name: &'static str,
    /// In lower case, the usual one first.
    pub extensions: &'static [&'static str],
    /// What a file holds, as messages call it.
    pub noun: &'static str,
    pub signs: &'static [Sign],
    pub reader: Reader,
    /// The usual way to write it, if there is one, and then its variants.
    pub writers: &'static [Writer],
}

/// What shows a format in a text, strongest first. Among equals the earlier row wins.
#[derive(Clone, Copy)]
pub(super) enum Sign {
    /// The text starts with this. No other sign outweighs the file's extension.
    Magic(&'static str),
    /// The first word after any comments.
    FirstWord(&'static str),
    /// A test of the whole text that tells this format from a more general one, such as XML.
    Marked(fn(&str) -> bool),
    /// A test of how the text opens.
    Opening(fn(&str) -> bool),
    /// A search for something typical, which might turn up in other formats too.
    Anywhere(fn(&str) -> bool),
}

/// What a format holds, and the function that reads it.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    /// A language of any kind.
    Language(fn(&Source, &Budget) -> Result<Description>),
    ForestAutomaton(fn(&Source, &mut Meter) -> Result<ForestAutomaton>),
    Ranked(fn(&Source, &mut Meter) -> Result<RankedAutomaton>),
    Schema(fn(&Source, &Budget) -> Result<Grammar>),
    Document(Syntax),
    /// Neither a language of finite trees nor a document.
    Other(fn(&Source, &Budget) -> Result<Contents>),
}

/// One way to write a format.
pub(super) struct Writer {
    /// For a variant, the one of the format's extensions that asks for it, which is also its name.
    pub variant: Option<&'static str>,
    /// Its line in the help.
    pub about: &'static str,
    /// Lists for people are in this order, and then in that of the table.
    pub place: u8,
    /// Makes contents into a kind that the format holds. What is of such a kind stays as it is.
    pub convert: fn(Contents, &Options) -> Result<Contents>,
    /// The text of what `convert` gave, or `None` for contents of another kind.
    pub text: fn(&Contents, &Budget) -> Option<Result<String>>,
}

/// A format of pictures, which are written and never read.
pub(super) struct PictureRow {
    /// In lower case, the usual one first.
    pub extensions: &'static [&'static str],
    pub text: fn(&Drawing, &Budget) -> Result<String>,
}
