//! Writing a compiled automaton, in the one way that its language and alphabet determine.

use std::fmt::{self, Write};

use super::{MAGIC, steps};
use crate::automata::forest::{Automaton, labels};
use crate::automata::symbolic::{Machine, VERTICAL};
use crate::kernel::budget::Budget;
use crate::kernel::diagram::{NodeId, Ref};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::Label;
use crate::kernel::ids::{IdVec, Track};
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
        let mut tracks: Vec<Track> = Track::range(bits + order.len()).collect();
        (bits..).zip(&order).for_each(|(track, &at)| tracks[bits + at] = Track::new(track));
        let canonical = || {
            let meter = &mut budget.meter();
            let (machine, _) =
                self.machine.retrack(|track| tracks[track.index()], meter)?.trim(meter)?;
            budget.reserve(
                Space::BYTE * 6 * (2 * machine.table.stored() + 6 * machine.node_count()),
            )?;
            let variables: Vec<_> = order.iter().map(|&at| &self.variables[at]).collect();
            let mut text = String::new();
            self.write(&machine, &variables, &mut text).map_err(|_| Limit::Size)?;
            Ok(text)
        };
        canonical().map_err(|limit: Limit| Error::from(limit).during(STEP))
    }

    fn write(&self, machine: &Machine, variables: &[&Variable], out: &mut String) -> fmt::Result {
        let (bits, diagrams) = (self.alphabet.bits(), &machine.diagrams[VERTICAL]);
        let (first_variable, blank) = (self.alphabet.first_variable(), steps::blank_of(machine));
        let version = if blank.is_some() { 2 } else { 1 };
        write!(out, "{MAGIC} {version}\nalphabet")?;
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
            self.horizontal_state_count(),
            self.vertical_state_count()
        )?;
        machine
            .accepting
            .ids()
            .filter(|&state| machine.accepting[state])
            .try_for_each(|state| write!(out, " {state}"))?;
        out.push_str(" ;\n");
        blank.iter().try_for_each(|blank| writeln!(out, "otherwise {blank}"))?;
        // Tests of the label's bits are not written, so the others are numbered without them.
        let numbers = diagrams.nodes.iter().scan(0, |next, node| {
            Some(std::mem::replace(next, *next + u32::from(node.track >= first_variable)))
        });
        let numbers: IdVec<NodeId, u32> = numbers.collect();
        let name = |diagram: Ref| {
            if diagram.is_leaf() {
                format!("q{}", diagram.state())
            } else {
                format!("t{}", numbers[diagram.id()])
            }
        };
        for (node, number) in
            diagrams.nodes.iter().zip(&numbers).filter(|(node, _)| node.track >= first_variable)
        {
            writeln!(
                out,
                "test t{number} {} {} {}",
                node.track.index() - bits,
                name(node.low),
                name(node.high)
            )?;
        }
        for (state, &root) in diagrams.roots.entries() {
            write!(out, "output {state}")?;
            for (label, diagram) in labels::split(&diagrams.nodes, root, bits) {
                write!(out, " {label} {}", name(diagram))?;
            }
            write!(out, " ;\nstep {state}")?;
            steps::write_row(machine, state, blank, out)?;
            out.push('\n');
        }
        out.write_str("end\n")
    }
}
