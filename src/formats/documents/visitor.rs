//! What the reader of a document tells of its nodes.

use crate::kernel::error::Limit;
use crate::kernel::forest::ForestBuilder;

/// Takes the nodes of a forest in document order. Offsets never decrease.
pub(crate) trait Visitor {
    /// A node starts, at this offset in the text.
    fn open(&mut self, label: &str, offset: u64) -> Result<(), Limit>;

    /// The same, for a node that a path is to call `step`.
    fn open_as(&mut self, label: &str, _step: &str, offset: u64) -> Result<(), Limit> {
        self.open(label, offset)
    }

    /// The innermost open node ends.
    fn close(&mut self) -> Result<(), Limit>;

    fn leaf(&mut self, label: &str, offset: u64) -> Result<(), Limit> {
        self.open(label, offset)?;
        self.close()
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
