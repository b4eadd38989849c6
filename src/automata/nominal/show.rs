//! States and steps as messages and files spell them.

use super::automaton::{NominalAutomaton, OrbitId, State};
use super::{Atom, Step, nth_name};

pub(crate) fn atom_name(atom: Atom) -> String {
    nth_name("abcdefgh", atom as usize)
}

pub(crate) fn show_step(step: &Step<String>) -> String {
    match step {
        Step::Var(atom) => format!("var({})", atom_name(*atom)),
        Step::App(left, right) => format!("app({left}, {right})"),
        Step::Lam(atom, body) => format!("lam({}, {body})", atom_name(*atom)),
    }
}

impl NominalAutomaton {
    pub(crate) fn show(&self, orbit: OrbitId, atoms: impl Iterator<Item = String>) -> String {
        let (name, atoms) = (&self.orbits[orbit].name, atoms.collect::<Vec<_>>());
        if atoms.is_empty() { name.clone() } else { format!("{name}({})", atoms.join(", ")) }
    }

    pub(crate) fn show_state(&self, state: &State) -> String {
        self.show(state.orbit, state.atoms.iter().copied().map(atom_name))
    }
}
