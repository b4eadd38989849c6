//! Old names of the methods of the families of automata, and of algebras.

use crate::algebra::ForestCategory;

#[doc(hidden)]
impl ForestCategory {
    pub fn objects(&self) -> usize {
        self.object_count()
    }

    pub fn arrows(&self) -> usize {
        self.arrow_count()
    }
}
