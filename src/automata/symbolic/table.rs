//! The letter-free table that combines two states, such as γ.
//!
//! In the automata of schemas and of node variables nearly every cell holds one sink, the *blank*.
//! A large table of that kind lists only its other cells, so that memory and the time of a pass
//! follow the transitions that matter. A small or well-filled one keeps every cell, for a lookup
//! in one step.

use std::sync::OnceLock;

use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Budget;
use crate::kernel::error::Limit;
use crate::kernel::ids::State;
use crate::kernel::work::Space;

/// A table of up to this many cells keeps them all.
const SMALL: usize = 1 << 20;

/// A table is sparse if at most one cell in this many is not blank.
const SPARSE_SHARE: usize = 8;

/// Whether a table is sparse, given how many cells it has and how many are not blank.
pub(super) fn is_sparse(cells: usize, entries: usize) -> bool {
    entries <= cells / SPARSE_SHARE
}

/// A cell with its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub left: State,
    pub right: State,
    pub result: State,
}

/// A row or a column: the state that it belongs to is on this side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub fn other(self) -> Side {
        if self == Side::Left { Side::Right } else { Side::Left }
    }

    /// `own` on this side and `other` on the other, as left and right.
    pub fn arrange<T>(self, own: T, other: T) -> (T, T) {
        if self == Side::Left { (own, other) } else { (other, own) }
    }
}

/// By state, the cells of its row or column that are not blank: the other state, and the result.
type Lines = Buckets<(State, State), State>;

#[derive(Default)]
pub(crate) struct Table {
    height: usize,
    width: usize,
    /// Row after row, or nothing if the table is large and sparse.
    all: Vec<State>,
    /// The blank of a sparse table.
    blank: Option<State>,
    /// In a sparse table, the rows and the columns. They are listed when they are first needed.
    rows: OnceLock<Lines>,
    columns: OnceLock<Lines>,
}

impl Table {
    /// The table with these cells, row after row.
    pub fn full(width: usize, all: Vec<State>) -> Table {
        Table { height: all.len().checked_div(width).unwrap_or(0), width, all, ..Table::default() }
    }

    /// The table with these `entries`, each at a place of its own, and `blank` everywhere else.
    pub fn listed(
        (height, width): (usize, usize),
        blank: State,
        mut entries: Vec<Cell>,
        budget: &Budget,
    ) -> Result<Table, Limit> {
        entries.retain(|cell| cell.result != blank);
        let cells = height.saturating_mul(width);
        let blank_if_sparse = is_sparse(cells, entries.len()).then_some(blank);
        let mut table = Table { height, width, blank: blank_if_sparse, ..Table::default() };
        if cells <= SMALL || table.blank.is_none() {
            table.all = budget.filled(blank, cells)?;
            for cell in entries {
                table.all[cell.left.index() * width + cell.right.index()] = cell.result;
            }
        } else {
            budget.reserve(Space::of::<Cell>() * entries.len())?;
            entries.sort_unstable();
            let by_row = || entries.iter().map(|cell| (cell.left, (cell.right, cell.result)));
            table.rows = Buckets::new(height, by_row).into();
        }
        Ok(table)
    }

    /// Makes the table sparse, if `sink` fills nearly all of it.
    pub fn compact(&mut self, sink: State) {
        let entries = || self.all.iter().filter(|&&cell| cell != sink).count();
        if self.blank.is_none() && is_sparse(self.all.len(), entries()) {
            self.blank = Some(sink);
            if self.all.len() > SMALL {
                self.lines(Side::Left);
                self.all = Vec::new();
            }
        }
    }

    /// The number of rows or of columns.
    pub fn count(&self, side: Side) -> usize {
        if side == Side::Left { self.height } else { self.width }
    }

    /// The blank, if the table is sparse.
    #[inline]
    pub fn blank(&self) -> Option<State> {
        self.blank
    }

    /// The number of cells that are kept.
    pub fn stored(&self) -> usize {
        match self.rows.get() {
            Some(rows) if self.all.is_empty() => rows.len(),
            _ => self.all.len(),
        }
    }

    #[inline]
    pub fn cell(&self, left: State, right: State) -> State {
        match self.all.get(left.index() * self.width + right.index()) {
            Some(&cell) => cell,
            None => self.listed_cell(left, right),
        }
    }

    fn listed_cell(&self, left: State, right: State) -> State {
        let row = self.line(Side::Left, left);
        let found = row.binary_search_by_key(&right, |entry| entry.0);
        found.map_or(self.blank.unwrap_or(State::NONE), |at| row[at].1)
    }

    /// A row as a slice, if every cell is kept.
    #[inline]
    pub fn full_row(&self, left: State) -> Option<&[State]> {
        self.all.get(left.index() * self.width..(left.index() + 1) * self.width)
    }

    /// The cells of a row or column of a sparse table that are not blank, in order: each the state
    /// on the other side, and the result.
    #[inline]
    pub fn line(&self, side: Side, state: State) -> &[(State, State)] {
        self.lines(side).get(state)
    }

    fn lines(&self, side: Side) -> &Lines {
        match side {
            Side::Left => self.rows.get_or_init(|| {
                let kept = || self.kept().filter(|cell| Some(cell.result) != self.blank);
                Buckets::new(self.height, || kept().map(|c| (c.left, (c.right, c.result))))
            }),
            Side::Right => self.columns.get_or_init(|| {
                Buckets::new(self.width, || self.entries().map(|c| (c.right, (c.left, c.result))))
            }),
        }
    }

    /// The cells in `all`.
    fn kept(&self) -> impl Iterator<Item = Cell> {
        let rows = State::range(self.height).zip(self.all.chunks(self.width.max(1)));
        rows.flat_map(|(left, row)| {
            let columns = State::range(row.len()).zip(row);
            columns.map(move |(right, &result)| Cell { left, right, result })
        })
    }

    /// The cells that are not blank, row after row. Unless the table is sparse, that is all.
    pub fn entries(&self) -> impl Iterator<Item = Cell> {
        let listed_rows = if self.blank.is_some() { self.height } else { 0 };
        let listed = State::range(listed_rows).flat_map(move |left| {
            let row = self.line(Side::Left, left).iter();
            row.map(move |&(right, result)| Cell { left, right, result })
        });
        listed.chain(self.blank.is_none().then(|| self.kept()).into_iter().flatten())
    }

    /// The cells of a row or column that do not hold `skipped`, in the form of [`Table::line`]. It
    /// is quick if that is the blank.
    pub fn line_without(
        &self,
        side: Side,
        state: State,
        skipped: State,
    ) -> impl Iterator<Item = (State, State)> {
        let (listed, scanned) = match self.blank == Some(skipped) {
            true => (self.line(side, state), 0),
            false => (&[][..], self.count(side.other())),
        };
        let scanned = State::range(scanned).map(move |other| {
            let (left, right) = side.arrange(state, other);
            (other, self.cell(left, right))
        });
        listed.iter().copied().chain(scanned.filter(move |entry| entry.1 != skipped))
    }

    /// Every cell of a row.
    pub fn row(&self, left: State) -> impl ExactSizeIterator<Item = State> {
        State::range(self.width).map(move |right| self.cell(left, right))
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Table) -> bool {
        let agrees =
            |a: &Table, b: &Table| a.entries().all(|c| b.cell(c.left, c.right) == c.result);
        (self.height, self.width) == (other.height, other.width)
            && if self.blank == other.blank {
                agrees(self, other) && agrees(other, self)
            } else {
                State::range(self.height).all(|left| self.row(left).eq(other.row(left)))
            }
    }
}

impl Eq for Table {}

impl std::fmt::Debug for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entry(&self.blank).entries(self.entries()).finish()
    }
}
