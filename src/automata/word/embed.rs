//! An imported automaton as atoms of the core logic.
//!
//! The core's automata ignore padding with zeros. One that was exported from `m2l-str` need not, so
//! it gets a first track of its own, which marks where the word ends.

use std::sync::Arc;

use super::WordAutomaton;
use crate::automata::symbolic::{Diagrams, Machine, READER};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Node, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State, Track};
use crate::kernel::signature::Kind;

/// One of the two questions to ask of a three-valued automaton. Its arguments are sets or Booleans.
pub(crate) struct Embedded {
    pub machine: Arc<Machine>,
    /// Whether the first argument is the end of the word.
    pub needs_length: bool,
}

impl WordAutomaton {
    /// "It has a value" and "it accepts".
    pub(crate) fn embed(&self, meter: &mut Meter) -> Result<[Embedded; 2], Limit> {
        Ok([self.test(Option::is_some, meter)?, self.test(|value| *value == Some(true), meter)?])
    }

    fn test(&self, test: fn(&Option<bool>) -> bool, meter: &mut Meter) -> Result<Embedded, Limit> {
        let mut nodes = Nodes::default();
        // Booleans are read on the first letter alone, and other variables on the rest alone.
        let mut reading = |booleans: bool| {
            let read =
                |track: Track| (self.variables[track.index()].kind == Kind::Bool) == booleans;
            let new_track = |track| read(track).then(|| track.after(1));
            super::copy_diagrams(&self.diagrams, new_track, &mut nodes, meter)
        };
        let (first, mut roots) = (reading(true)?[State::FIRST], reading(false)?);
        let mut accepting: IdVec<State, bool> = self.values.iter().map(test).collect();
        accepting.push(accepting[first.evaluate(&nodes, |_| false)]);
        let start = roots.push(first);
        let machine = super::machine(Diagrams { nodes, roots }, accepting, start);
        let (mut machine, _) = machine.trim(meter)?;
        let Diagrams { mut nodes, mut roots } = machine.diagrams[READER].clone();
        let padded = roots.iter().map(|root| root.evaluate(&nodes, |_| false));
        let needs_length = !padded.map(|state| &machine.accepting[state]).eq(&machine.accepting);
        if needs_length {
            let sink =
                |accepts: bool| Ref::leaf(State::new(machine.sizes[READER] + usize::from(accepts)));
            for (root, &accepts) in roots.iter_mut().zip(&machine.accepting).skip(1) {
                *root = Node { track: Track::FIRST, low: *root, high: sink(accepts) }
                    .push_to(&mut nodes)?;
            }
            roots.as_mut_vec().extend([false, true].map(sink));
            let accepting = roots.ids().map(|state| state == sink(true).state()).collect();
            machine = super::machine(Diagrams { nodes, roots }, accepting, State::FIRST);
        } else {
            machine = machine.retrack(|track| Track::new(track.index() - 1), meter)?;
        }
        Ok(Embedded { machine: Arc::new(machine.normalize(meter)?), needs_length })
    }
}
