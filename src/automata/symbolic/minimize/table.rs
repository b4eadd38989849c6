//! The signatures of the table's rows and columns.
//!
//! A signature is a sum of cells with random weights, so that a change to one cell is one addition.
//! In a sparse table a cell counts by how it differs from the blank, so blank cells add nothing.

use super::blocks::{Blocks, is_plain, mix};
use crate::automata::symbolic::{Cell, Machine, READER, Sort, Table};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::work::{Space, Work};

/// The rows, or the columns.
#[derive(Default)]
struct Lines {
    weights: IdVec<State, u64>,
    sums: IdVec<State, u64>,
}

#[derive(Default)]
pub(super) struct TableHashes {
    /// By state of sort 0, the hash of its block as the sums know it.
    hashes: IdVec<State, u64>,
    rows: Lines,
    columns: Lines,
    /// By state of sort 0, the rows and columns of the entries that hold it.
    places: Option<Buckets<(State, State), State>>,
    rounds: usize,
}

impl Lines {
    fn new(count: usize, seed: u64) -> Lines {
        let weight = |state: State| mix(!seed ^ u64::from(state.raw())) | 1;
        Lines { weights: State::range(count).map(weight).collect(), sums: IdVec::filled(0, count) }
    }
}

/// Adds `amount` to the cell of `left` and `right`.
#[inline]
fn add(rows: &mut Lines, columns: &mut Lines, (left, right): (State, State), amount: u64) {
    let (row, column) = (&mut rows.sums[left], &mut columns.sums[right]);
    *row = row.wrapping_add(amount.wrapping_mul(columns.weights[right]));
    *column = column.wrapping_add(amount.wrapping_mul(rows.weights[left]));
}

impl TableHashes {
    /// Takes in the renamed states of sort 0, and splits the states of the rows and the columns.
    pub fn refine(
        &mut self,
        machine: &Machine,
        blocks: &mut Blocks,
        (rows, columns): (Sort, Sort),
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let moved = std::mem::take(&mut blocks.renamed[READER]);
        let settled = [rows, columns].iter().all(|&sort| blocks.partitions[sort].is_discrete());
        if moved.is_empty() || settled {
            return Ok(());
        }
        if self.hashes.is_empty() {
            self.hashes = IdVec::filled(blocks.first_hash(), machine.sizes[READER]);
            self.rows = Lines::new(machine.sizes[rows], blocks.seed);
            self.columns = Lines::new(machine.sizes[columns], blocks.seed);
        }
        let table = &*machine.table;
        let blank_moved = table.blank().is_some_and(|blank| moved.contains(&blank));
        if is_plain(&mut self.rounds, moved.len(), self.hashes.len()) || blank_moved {
            moved.iter().for_each(|&state| self.hashes[state] = blocks.hash(READER, state));
            self.sum_all(table, meter)?;
            blocks.partitions[rows].mark_all();
            blocks.partitions[columns].mark_all();
        } else {
            self.update(table, &moved, blocks, (rows, columns), meter)?;
        }
        blocks.split(rows, |state| self.rows.sums[state]);
        blocks.split(columns, |state| self.columns.sums[state]);
        Ok(())
    }

    /// Works out every sum anew.
    fn sum_all(&mut self, table: &Table, meter: &mut Meter) -> Result<(), Limit> {
        let TableHashes { hashes, rows, columns, .. } = self;
        rows.sums.fill(0);
        columns.sums.fill(0);
        if let Some(blank) = table.blank() {
            return table.entries().try_for_each(|Cell { left, right, result }| {
                add(rows, columns, (left, right), hashes[result].wrapping_sub(hashes[blank]));
                meter.spend(Work::READ)
            });
        }
        // This is `add` on each cell, with the row's part taken out of the inner loop.
        for (left, &row_weight) in rows.weights.entries() {
            let (row, mut sum) = (table.full_row(left).unwrap_or_default(), 0u64);
            meter.spend(Work::READ * row.len() / 2)?;
            let across = columns.sums.iter_mut().zip(&columns.weights);
            for (&cell, (column_sum, &column_weight)) in row.iter().zip(across) {
                sum = sum.wrapping_add(hashes[cell].wrapping_mul(column_weight));
                *column_sum = column_sum.wrapping_add(hashes[cell].wrapping_mul(row_weight));
            }
            rows.sums[left] = sum;
        }
        Ok(())
    }

    /// Updates and marks the rows and columns in which a `moved` state stands.
    fn update(
        &mut self,
        table: &Table,
        moved: &[State],
        blocks: &mut Blocks,
        (rows, columns): (Sort, Sort),
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        if self.places.is_none() {
            meter.budget().reserve(Space::of::<(State, State)>() * table.stored())?;
        }
        let by_result = || table.entries().map(|cell| (cell.result, (cell.left, cell.right)));
        let places = self.places.get_or_insert_with(|| Buckets::new(self.hashes.len(), by_result));
        for &state in moved {
            let hash = blocks.hash(READER, state);
            let change = hash.wrapping_sub(std::mem::replace(&mut self.hashes[state], hash));
            meter.spend(Work::EDGE + Work::CELL * places.get(state).len())?;
            for &(left, right) in places.get(state) {
                add(&mut self.rows, &mut self.columns, (left, right), change);
                blocks.partitions[rows].mark(left);
                blocks.partitions[columns].mark(right);
            }
        }
        Ok(())
    }
}
