//! The costliest subformulas of a run.

use serde_json::{Value as Json, json};

use crate::kernel::stats::{Cost, Stats};

const LISTED: usize = 10;

pub fn json(stats: &Stats) -> Json {
    let row = |cost: &Cost| {
        let position = cost.position.as_ref();
        json!({
            "formula": cost.formula,
            "file": position.map(|at| at.file()),
            "line": position.map(|at| at.line()),
            "column": position.map(|at| at.column()),
            "seconds": cost.time.as_secs_f64(),
            "states": cost.states,
            "peak_states": cost.peak_states,
            "diagram_nodes": cost.diagram_nodes,
        })
    };
    stats.costliest(LISTED).iter().map(row).collect()
}

pub fn table(stats: &Stats) -> String {
    let mut table =
        format!("{:>9} {:>9} {:>9} {:>9}  subformula\n", "ms", "states", "peak", "nodes");
    for cost in stats.costliest(LISTED) {
        let place = cost.position.map(|at| format!("{at}: ")).unwrap_or_default();
        let milliseconds = cost.time.as_secs_f64() * 1e3;
        table += &format!(
            "{milliseconds:>9.2} {:>9} {:>9} {:>9}  {place}{}\n",
            cost.states, cost.peak_states, cost.diagram_nodes, cost.formula
        );
    }
    table
}
