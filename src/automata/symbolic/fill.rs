//! Filling in the table of an automaton whose states are still turning up.
//!
//! It starts with full rows. Once those prove sparse it keeps only the entries, and then asks only
//! for the cells that the automaton does not know to be dead.

use super::table::{self, Cell, Side, Table};
use super::{Implicit, READER, Sort};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::work::{Space, Work};

/// Whether the rows are sparse is first asked at this many cells, and then at each doubling.
const FIRST_CHECK: usize = 1 << 14;

pub(super) enum Filling {
    Full(FullRows),
    Sparse(Entries),
}

pub(super) struct FullRows {
    /// The rows before `next_row` have `width` columns.
    rows: IdVec<State, Vec<State>>,
    next_row: usize,
    width: usize,
    cells: usize,
    next_check: usize,
}

pub(super) struct Entries {
    blank: State,
    entries: Vec<Cell>,
    /// By row, how many of its columns are filled in or `pending`. None has fewer than `width`.
    filled: IdVec<State, usize>,
    width: usize,
    /// Places still to ask for, last first.
    pending: Vec<(State, State)>,
    partners: Vec<State>,
}

impl Default for Filling {
    fn default() -> Filling {
        let rows = IdVec::default();
        Filling::Full(FullRows { rows, next_row: 0, width: 0, cells: 0, next_check: FIRST_CHECK })
    }
}

impl Filling {
    /// Does a share of what is left, and says whether there was any. `sorts` are those of the rows
    /// and the columns.
    pub fn advance(
        &mut self,
        source: &mut impl Implicit,
        sorts: (Sort, Sort),
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        match self {
            Filling::Sparse(entries) => entries.advance(source, sorts, meter),
            Filling::Full(rows) => {
                let advanced = rows.advance(source, sorts, meter)?;
                if let Some(entries) = rows.as_sparse(source) {
                    *self = Filling::Sparse(entries);
                }
                Ok(advanced)
            }
        }
    }

    pub fn finish(self, budget: &Budget) -> Result<Table, Limit> {
        match self {
            Filling::Sparse(Entries { blank, entries, filled, width, .. }) => {
                Table::listed((filled.len(), width), blank, entries, budget)
            }
            Filling::Full(FullRows { rows, width, cells, .. }) => {
                budget.reserve(Space::ID * cells)?;
                let mut all = Vec::with_capacity(cells);
                rows.into_iter().for_each(|row| all.extend(row));
                Ok(Table::full(width, all))
            }
        }
    }
}

impl FullRows {
    fn advance(
        &mut self,
        source: &mut impl Implicit,
        (rows, columns): (Sort, Sort),
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        if (self.width == 0 || self.next_row == source.count(rows))
            && source.count(columns) > self.width
        {
            (self.width, self.next_row) = (source.count(columns), 0);
        }
        let open = self.width > 0 && self.next_row < source.count(rows);
        while open && self.next_row < source.count(rows) && self.cells < self.next_check {
            let left = State::new(self.next_row);
            let row = self.rows.grown_to(left, Vec::new());
            let before = row.len();
            meter.spend(Work::CELL * (self.width - before))?;
            row.reserve(self.width - before);
            let extended = source.extend_row(left, row, self.width, meter);
            self.cells += row.len() - before;
            extended?;
            self.next_row += 1;
        }
        Ok(open)
    }

    /// The same cells as entries, if it is time to look and a sink fills nearly all of them.
    fn as_sparse(&mut self, source: &impl Implicit) -> Option<Entries> {
        if self.cells < self.next_check {
            return None;
        }
        self.next_check = 2 * self.cells;
        let others = |sink: State| self.rows.iter().flatten().filter(|&&cell| cell != sink).count();
        let blank = [source.dead(READER), source.top(READER)]
            .into_iter()
            .find(|&sink| sink != State::NONE && table::is_sparse(self.cells, others(sink)))?;
        let mut entries = Vec::new();
        for (left, row) in self.rows.entries() {
            let kept = State::range(row.len()).zip(row).filter(|entry| *entry.1 != blank);
            entries.extend(kept.map(|(right, &result)| Cell { left, right, result }));
        }
        let filled: IdVec<State, usize> = self.rows.iter().map(Vec::len).collect();
        let width = filled.iter().copied().min().unwrap_or(0);
        Some(Entries { blank, entries, filled, width, pending: Vec::new(), partners: Vec::new() })
    }
}

impl Entries {
    fn advance(
        &mut self,
        source: &mut impl Implicit,
        (rows, columns): (Sort, Sort),
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        if !self.pending.is_empty() {
            self.ask(source, meter)?;
        } else if self.filled.len() < source.count(rows) {
            let left = self.filled.push(self.width);
            let work = self.find_partners(source, Side::Left, left, self.width);
            self.pending.extend(self.partners.iter().rev().map(|&right| (left, right)));
            meter.spend(work)?;
        } else if self.width < source.count(columns) {
            let work = self.add_columns(source, source.count(columns));
            meter.spend(work)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Lists the places of some of the columns before `count`, by row: a subset construction does
    /// the cells of one row best together.
    fn add_columns(&mut self, source: &mut impl Implicit, count: usize) -> Work {
        const BATCH: usize = 1 << 18;
        let mut work = Work::NONE;
        while self.width < count && self.pending.len() < BATCH {
            let right = State::new(self.width);
            work += self.find_partners(source, Side::Right, right, self.filled.len());
            let open = self.partners.iter().filter(|&&left| self.filled[left] <= right.index());
            self.pending.extend(open.map(|&left| (left, right)));
            self.width += 1;
        }
        self.pending.sort_unstable_by(|a, b| b.cmp(a));
        work
    }

    /// Lists those of the first `count` states of the other side that may not be blank with `state`.
    fn find_partners(
        &mut self,
        source: &mut impl Implicit,
        side: Side,
        state: State,
        count: usize,
    ) -> Work {
        self.partners.clear();
        if self.blank != source.dead(READER) || !source.partners(side, state, &mut self.partners) {
            self.partners.clear();
            self.partners.extend(State::range(count));
        }
        let work = Work::EDGE + Work::READ * self.partners.len();
        self.partners.retain(|other| other.index() < count);
        work
    }

    fn ask(&mut self, source: &mut impl Implicit, meter: &mut Meter) -> Result<(), Limit> {
        while let Some(&(left, right)) = self.pending.last() {
            meter.spend(Work::CELL)?;
            let result = source.combine(left, right, meter)?;
            if result != self.blank {
                self.entries.push(Cell { left, right, result });
            }
            self.pending.pop();
        }
        Ok(())
    }
}
