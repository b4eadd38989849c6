//! Streaming readers. Each shows a visitor the nodes of a document, and keeps only the open ones.

mod notation;
mod treebank;
mod xml;

pub(crate) use self::notation::read as notation;
pub(crate) use self::treebank::read as treebank;
pub(crate) use self::xml::{is_character as is_xml_character, is_name as is_xml_name, read as xml};
use super::table::Format;
use crate::kernel::error::Limit;
use crate::text::lexical::is_space;

/// Takes the nodes of a forest in document order. Offsets never decrease.
pub(crate) trait Visitor {
    /// A node starts, at this offset in the text.
    fn open(&mut self, label: &str, offset: u64) -> Result<(), Limit>;

    /// The innermost open node ends.
    fn close(&mut self) -> Result<(), Limit>;

    fn leaf(&mut self, label: &str, offset: u64) -> Result<(), Limit> {
        self.open(label, offset)?;
        self.close()
    }
}

/// The format of a document that starts with `text`. No tree in forest notation starts with `(`.
pub(crate) fn detect(text: &str) -> Format {
    let lines = text.lines().map(|line| line.trim_start_matches(is_space));
    let mut lines = lines.filter(|line| !treebank::is_comment(line));
    match lines.find_map(|line| line.chars().next()) {
        Some('<') => Format::Xml,
        Some('(') => Format::Treebank,
        _ => Format::Forest,
    }
}
