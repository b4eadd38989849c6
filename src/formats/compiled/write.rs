//! Writing a compiled automaton, in the one way that its language and alphabet determine.

use std::fmt::{self, Write};

use super::{MAGIC, VERSION};
use crate::automata::forest::{Automaton, labels};
use crate::automata::symbolic::{Machine, VERTICAL};
use crate::kernel::budget::Budget;
use crate::kernel::diagram::Ref;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::Label;
use crate::kernel::signature::{Kind, Variable};
use crate::kernel::work::Space;

/// Orders names by the number at their end first, so that `X1` is beside `Y1`. Variables that
/// share a number are usually related, and diagrams are small when related tracks are close.
fn sort_key(name: &str) -> (usize, &str, &str) {
    let number =
        name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..].trim_start_matches('0');
    (number.len(), number, name)
}

impl Automaton {
    /// The text of the automaton's file, which [`Automaton::parse`] reads back.
    ///
    /// Equal languages over one alphabet and one set of free variables give equal text.
    pub fn to_text(&self, budget: &Budget) -> Result<String> {
        const STEP: &str = "writing the automaton";
        budget.begin(STEP);
        let mut order: Vec<usize> = (0..self.variables.len()).collect();
        order.sort_by_key(|&at| {
            (self.variables[at].kind != Kind::Node, sort_key(&self.variables[at].name))
        });
        let bits = self.alphabet.bits();
        let mut tracks: Vec<u32> = (0..bits + order.len() as u32).collect();
        (bits..).zip(&order).for_each(|(track, &at)| tracks[bits as usize + at] = track);
        let canonical = || {
            let meter = &mut budget.meter();
            let (machine, _) =
                self.machine.retrack(|track| tracks[track as usize], meter)?.trim(meter)?;
            budget.reserve(Space::BYTE * 6 * (machine.table.len() + 6 * machine.node_count()))?;
            let variables: Vec<_> = order.iter().map(|&at| &self.variables[at]).collect();
            let mut text = String::new();
            self.write(&machine, &variables, &mut text).map_err(|_| Limit::Size)?;
            Ok(text)
        };
        canonical().map_err(|limit: Limit| Error::from(limit).during(STEP))
    }

    fn write(&self, machine: &Machine, variables: &[&Variable], out: &mut String) -> fmt::Result {
        let (bits, diagrams) = (self.alphabet.bits(), &machine.diagrams[VERTICAL]);
        write!(out, "{MAGIC} {VERSION}\nalphabet")?;
        self.alphabet.names().iter().try_for_each(|name| write!(out, " {}", Label(name)))?;
        out.push_str(if self.alphabet.is_open() { " _ ;\nfree" } else { " ;\nfree" });
        for variable in variables {
            write!(
                out,
                " {} {}",
                if variable.kind == Kind::Node { "node" } else { "set" },
                Label(&variable.name)
            )?;
        }
        write!(
            out,
            " ;\nstates {} {}\naccepting",
            self.horizontal_states(),
            self.vertical_states()
        )?;
        (0..machine.accepting.len())
            .filter(|&state| machine.accepting[state])
            .try_for_each(|state| write!(out, " {state}"))?;
        out.push_str(" ;\n");
        // Tests of the label's bits are not written, so the others are numbered without them.
        let numbers = diagrams.nodes.iter().scan(0, |next, node| {
            Some(std::mem::replace(next, *next + u32::from(node.track >= bits)))
        });
        let numbers: Vec<u32> = numbers.collect();
        let name = |diagram: Ref| {
            if diagram.is_leaf() {
                format!("q{}", diagram.state())
            } else {
                format!("t{}", numbers[diagram.index()])
            }
        };
        for (node, number) in
            diagrams.nodes.iter().zip(&numbers).filter(|(node, _)| node.track >= bits)
        {
            writeln!(
                out,
                "test t{number} {} {} {}",
                node.track - bits,
                name(node.low),
                name(node.high)
            )?;
        }
        for (state, &root) in diagrams.roots.iter().enumerate() {
            write!(out, "output {state}")?;
            for (label, diagram) in labels::split(&diagrams.nodes, root, bits) {
                write!(out, " {label} {}", name(diagram))?;
            }
            write!(out, " ;\nstep {state}")?;
            machine.row(state as u32).iter().try_for_each(|next| write!(out, " {next}"))?;
            out.push('\n');
        }
        out.write_str("end\n")
    }
}
