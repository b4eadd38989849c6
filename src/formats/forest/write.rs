//! Writing the format for forest automata. Rules that differ in one place share a line.

use super::read::MAGIC;
use crate::automata::forest::named::guarded::grouped;
use crate::automata::forest::named::{ForestAutomaton, initial, of_sort, outputs, steps};
use crate::formats::rules::joined;
use crate::formats::rules::statements::{OWN, VERSION};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::ids::IdVec;
use crate::kernel::work::Work;

impl ForestAutomaton {
    /// The text of the automaton's file, in [`Format::ForestAutomaton`](crate::Format).
    pub fn to_text(&self, budget: &Budget) -> Result<String> {
        budget.step("writing the automaton", |meter| {
            let (nta, quoted) = (&*self.nta, |name: &String| OWN.quoted(name).into_owned());
            let names: IdVec<u32, String> = nta.distinct_names().iter().map(quoted).collect();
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
                meter.spend(Work::ENTRY * roots.len())?;
                let roots = joined(roots, &labels, " | ");
                text.extend([&roots, "(", &names[s], ") -> ", &names[q], "\n"]);
            }
            text += "\n";
            for (s, trees, t) in grouped(steps(nta)) {
                meter.spend(Work::ENTRY * trees.len())?;
                let trees = joined(trees, &names, " | ");
                text.extend([&names[s], " + ", &trees, " -> ", &names[t], "\n"]);
            }
            Ok(text + "end\n")
        })
    }
}
