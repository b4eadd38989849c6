//! Tables whose rows and columns each have their own type of id.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use crate::kernel::budget::Budget;
use crate::kernel::error::Limit;
use crate::kernel::ids::Id;

/// One `T` for each row `R` and column `C`, in one array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Grid<R, C, T> {
    /// Row after row.
    pub cells: Vec<T>,
    width: usize,
    ids: PhantomData<fn(R, C)>,
}

impl<R: Id, C: Id, T: Clone> Grid<R, C, T> {
    /// A table with no rows yet.
    pub fn of_width(width: usize) -> Self {
        Grid { cells: Vec::new(), width, ids: PhantomData }
    }

    pub fn square(value: T, size: usize, budget: &Budget) -> Result<Self, Limit> {
        Ok(Grid { cells: budget.filled(value, size.saturating_mul(size))?, ..Grid::of_width(size) })
    }

    #[inline]
    pub fn row(&self, row: R) -> &[T] {
        &self.cells[row.index() * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, row: R) -> &mut [T] {
        &mut self.cells[row.index() * self.width..][..self.width]
    }

    /// The row and the column of a place in `cells`.
    pub fn position(&self, cell: usize) -> (R, C) {
        (R::new(cell / self.width), C::new(cell % self.width))
    }
}

impl<R: Id, C: Id, T> Index<(R, C)> for Grid<R, C, T> {
    type Output = T;

    #[inline]
    fn index(&self, (row, column): (R, C)) -> &T {
        &self.cells[row.index() * self.width + column.index()]
    }
}

impl<R: Id, C: Id, T> IndexMut<(R, C)> for Grid<R, C, T> {
    #[inline]
    fn index_mut(&mut self, (row, column): (R, C)) -> &mut T {
        &mut self.cells[row.index() * self.width + column.index()]
    }
}
