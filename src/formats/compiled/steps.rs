//! The rows of γ, which are written in full or by their entries.

use std::fmt::{self, Write};

use crate::automata::symbolic::{HORIZONTAL, Machine, Side};
use crate::kernel::ids::State;

/// A table of up to this many cells is written in full, so that every release can read it.
const MOST_CELLS: usize = 1 << 16;

/// Entries are written if at most one cell in this many is one.
const SHARE: usize = 8;

/// The state that is to be left out of the rows. The language alone decides that.
pub(super) fn blank_of(machine: &Machine) -> Option<State> {
    let (table, height) = (&machine.table, machine.sizes[HORIZONTAL]);
    let cells = height.saturating_mul(table.count(Side::Right));
    let entries = |sink| -> usize {
        State::range(height).map(|left| table.line_without(Side::Left, left, sink).count()).sum()
    };
    let mut sinks = [machine.dead[HORIZONTAL], machine.top[HORIZONTAL]].into_iter();
    sinks.find(|&sink| cells > MOST_CELLS && sink != State::NONE && entries(sink) <= cells / SHARE)
}

/// Writes what follows `step` and the state's number.
pub(super) fn write_row(
    machine: &Machine,
    left: State,
    blank: Option<State>,
    out: &mut String,
) -> fmt::Result {
    match blank {
        None => machine.table.row(left).try_for_each(|next| write!(out, " {next}")),
        Some(blank) => {
            let mut entries = machine.table.line_without(Side::Left, left, blank);
            entries.try_for_each(|(tree, next)| write!(out, " {tree} {next}"))?;
            out.write_str(" ;")
        }
    }
}
