//! A forest automaton as a table for people: a row for each horizontal state, with γ and then λ.

use crate::automata::forest::Automaton;
use crate::automata::forest::named::guarded::Guarded;
use crate::automata::forest::named::{ForestAutomaton, initial, of_sort, outputs, steps};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::Result;
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::work::{Space, Work};

const STEP: &str = "filling the table";

impl ForestAutomaton {
    /// The steps and outputs as a table. `→` marks an initial state and `*` a final one.
    pub fn to_table(&self, budget: &Budget) -> Result<String> {
        budget.step(STEP, |meter| write(&Guarded::written(self), meter))
    }
}

impl Automaton {
    /// The steps and outputs as a table. `→` marks the initial state and `*` a final one.
    pub fn to_table(&self, budget: &Budget) -> Result<String> {
        budget.step(STEP, |meter| write(&Guarded::compiled(self, meter)?, meter))
    }
}

fn write(automaton: &Guarded<'_>, meter: &mut Meter) -> Result<String> {
    let (nta, labels) = (&*automaton.nta, automaton.label_names());
    let names: IdVec<u32, String> = nta.distinct_names().into();
    let name = |state: u32| &names[state];
    let mut header = vec![String::new(), "│".to_owned()];
    // By state, its row or its column.
    let mut places = IdVec::filled(0, names.len());
    for q in of_sort(nta, true) {
        places[q] = header.len();
        header.push(format!("+ {}", name(q)));
    }
    header.push("│".to_owned());
    let first_label = header.len();
    match automaton.variables {
        [] => header.extend(labels.iter().map(|label| format!("{label}(·)"))),
        _ => header.push("label [marks] → tree".to_owned()),
    }
    meter.budget().reserve(
        Space::of::<String>() * 3 * of_sort(nta, false).count().saturating_mul(header.len()),
    )?;
    let mut is_initial = IdVec::filled(false, names.len());
    initial(nta).for_each(|s| is_initial[s] = true);
    let mut rows = vec![header];
    for s in of_sort(nta, false) {
        meter.spend(Work::LOOKUP * rows[0].len())?;
        let mut row = vec![String::new(); rows[0].len()];
        let (start, end) =
            (if is_initial[s] { '→' } else { ' ' }, if nta.accepts(s) { '*' } else { ' ' });
        (row[0], row[1], row[first_label - 1]) =
            (format!("{start}{end} {}", name(s)), "│".to_owned(), "│".to_owned());
        places[s] = rows.len();
        rows.push(row);
    }
    let mut put = |s: u32, column: usize, separator: &str, entry: &str| {
        let cell = &mut rows[places[s]][column];
        cell.extend([if cell.is_empty() { "" } else { separator }, entry]);
    };
    steps(nta).for_each(|[s, q, t]| put(s, places[q], ",", name(t)));
    if automaton.variables.is_empty() {
        outputs(nta).for_each(|[s, label, q]| put(s, first_label + label.index(), ",", name(q)));
    } else {
        for (outputs, s) in automaton.outputs().iter().zip(0..) {
            outputs.iter().for_each(|output| {
                put(s, first_label, ";  ", &automaton.show(output, &labels, &names))
            });
        }
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
    let mut text = String::new();
    for (index, row) in rows.iter().enumerate() {
        meter.spend(Work::READ * widths.iter().sum())?;
        for (cell, width) in row.iter().zip(&widths) {
            let cell = if cell.is_empty() && index > 0 { "-" } else { cell };
            text.extend(cell.chars().chain(std::iter::repeat(' ')).take(width + 2));
        }
        text.truncate(text.trim_end().len());
        text.push('\n');
    }
    Ok(text)
}
