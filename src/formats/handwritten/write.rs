//! Writing the format for forest automata. Rules that differ in one place share a line.

use super::forest::MAGIC;
use super::statements::{OWN, VERSION};
use crate::automata::explicit::RULE_COST;
use crate::automata::forest::named::{ForestAutomaton, initial, of_sort, outputs, steps};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;

/// Groups `[s, x, t]` by `s` and `t`, in order. Each group is `s`, every `x`, and `t`.
pub(crate) fn grouped(rules: impl Iterator<Item = [u32; 3]>) -> Vec<(u32, Vec<u32>, u32)> {
    let mut rules: Vec<[u32; 3]> = rules.collect();
    rules.sort_unstable_by_key(|&[s, x, t]| [s, t, x]);
    let runs = rules.chunk_by(|a, b| (a[0], a[2]) == (b[0], b[2]));
    let mut groups: Vec<(u32, Vec<u32>, u32)> =
        runs.map(|run| (run[0][0], run.iter().map(|rule| rule[1]).collect(), run[0][2])).collect();
    groups.sort_by_key(|(s, seconds, _)| (*s, seconds[0]));
    groups
}

/// The names of these numbers, with `separator` between them.
pub(crate) fn joined(
    numbers: impl IntoIterator<Item = u32>,
    names: &[String],
    separator: &str,
) -> String {
    numbers.into_iter().map(|at| &*names[at as usize]).collect::<Vec<_>>().join(separator)
}

impl ForestAutomaton {
    /// The text of the automaton's file, in [`Format::ForestAutomaton`](crate::Format).
    pub fn to_text(&self, budget: &Budget) -> Result<String> {
        budget.step("writing the automaton", |meter| {
            let (nta, quoted) = (&*self.nta, |name: &String| OWN.quoted(name).into_owned());
            let names: Vec<String> = nta.distinct_names().iter().map(quoted).collect();
            let mut labels: Vec<String> = self.alphabet.names().iter().map(quoted).collect();
            labels.extend(self.alphabet.is_open().then(|| "_".to_owned()));
            let mut text = format!("{MAGIC} {VERSION}\nalphabet {}\n", labels.join(", "));
            let finals = of_sort(nta, false).filter(|&state| nta.accepts(state));
            for (keyword, states) in [
                ("horizontal", joined(of_sort(nta, false), &names, ", ")),
                ("vertical", joined(of_sort(nta, true), &names, ", ")),
                ("initial", joined(initial(nta), &names, ", ")),
                ("final", joined(finals, &names, ", ")),
            ] {
                text.extend([format!("{keyword} {states}").trim_end(), "\n"]);
            }
            text += "\n";
            for (s, roots, q) in grouped(outputs(nta)) {
                meter.spend(RULE_COST * roots.len())?;
                let roots = joined(roots, &labels, " | ");
                text.extend([&roots, "(", &names[s as usize], ") -> ", &names[q as usize], "\n"]);
            }
            text += "\n";
            for (s, trees, t) in grouped(steps(nta)) {
                meter.spend(RULE_COST * trees.len())?;
                let trees = joined(trees, &names, " | ");
                text.extend([&names[s as usize], " + ", &trees, " -> ", &names[t as usize], "\n"]);
            }
            Ok(text + "end\n")
        })
    }
}
