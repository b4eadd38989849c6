//! A nominal automaton as text and as a drawing.

use std::fmt;

use super::read::MAGIC;
use crate::automata::nominal::automaton::{NominalAutomaton, OrbitId, Pattern, Rule, State};
use crate::automata::nominal::show::{atom_name, show_step};
use crate::drawing::{Direction, Drawing, Line, Outline};
use crate::kernel::ids::IdVec;
use crate::text::header::VERSION;

impl NominalAutomaton {
    /// An orbit with its atoms in order, and then in the order of each symmetry.
    fn spellings(&self, orbit: OrbitId) -> Vec<String> {
        let own = &self.orbits[orbit];
        let orders = own.group[..1].iter().chain(&own.symmetries);
        orders.map(|order| self.show_state(&State { orbit, atoms: order.clone() })).collect()
    }

    fn show_left(&self, rule: &Rule) -> String {
        let show = |pattern: &Pattern| {
            let atoms = pattern.variables.iter().map(|each| each.map_or("_".to_owned(), atom_name));
            pattern.orbit.map_or("_".to_owned(), |orbit| self.show(orbit, atoms))
        };
        format!(
            "{}{}",
            if rule.is_fallback { "else " } else { "" },
            show_step(&rule.left.map(show))
        )
    }

    /// A picture with a circle for each orbit and a box for each rule.
    pub fn draw(&self) -> Drawing {
        let mut drawing = Drawing::new(Direction::Right);
        let orbits = self.orbits.entries().map(|(number, orbit)| {
            let outline = if orbit.is_final { Outline::DoubleCircle } else { Outline::Circle };
            drawing.node(self.spellings(number).join("\n= "), outline)
        });
        let orbits: IdVec<OrbitId, _> = orbits.collect();
        for rule in &self.rules {
            let label = format!("{}\n→ {}", self.show_left(rule), self.show_state(&rule.result));
            let node = drawing.node(label, Outline::Box);
            let mut children: Vec<OrbitId> =
                rule.left.children().filter_map(|child| child.orbit).collect();
            children.dedup();
            children.iter().for_each(|&child| drawing.edge(orbits[child], node, "", Line::Dashed));
            drawing.edge(node, orbits[rule.result.orbit], "", Line::Solid);
        }
        drawing.caption("A rule reads along its dashed arrows, and any state at a _.");
        drawing
    }
}

impl fmt::Display for NominalAutomaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{MAGIC} {VERSION}")?;
        let spellings: Vec<_> = self.orbits.ids().map(|orbit| self.spellings(orbit)).collect();
        let states: Vec<&str> = spellings.iter().map(|each| each[0].as_str()).collect();
        let finals = self.orbits.iter().filter(|orbit| orbit.is_final);
        for (word, list) in
            [("states", states), ("final", finals.map(|orbit| orbit.name.as_str()).collect())]
        {
            if !list.is_empty() {
                writeln!(f, "{word} {};", list.join(", "))?;
            }
        }
        for each in &spellings {
            each[1..]
                .iter()
                .try_for_each(|other| writeln!(f, "symmetry {} = {other};", each[0]))?;
        }
        for rule in &self.rules {
            writeln!(f, "{} -> {};", self.show_left(rule), self.show_state(&rule.result))?;
        }
        Ok(())
    }
}
