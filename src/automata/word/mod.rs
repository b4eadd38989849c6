//! MONA's view of a language of words: an automaton whose states accept, reject or do not care.

mod embed;
pub(crate) mod labelled;
pub(crate) mod layered;

pub(crate) use self::embed::Embedded;
use super::symbolic::{Diagrams, Machine, READER};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Copies, Node, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State, Track};
use crate::kernel::signature::{Shape, Variable};
use crate::kernel::work::{Space, Work};

/// What becomes of the words on which a formula has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DontCare {
    /// They lead to states that neither accept nor reject.
    Keep,
    /// They are rejected, as with MONA's `-u`.
    Reject,
}

/// A minimal deterministic automaton with one track for each variable.
///
/// The first letter of a word holds the Booleans, and each later letter is a position. A
/// first-order variable's value is the first 1 on its track. States are numbered breadth-first from
/// the initial state 0, so equal automata are the same value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordAutomaton {
    pub(crate) diagrams: Diagrams,
    /// By state.
    pub(crate) values: IdVec<State, Option<bool>>,
    pub(crate) variables: Vec<Variable>,
}

impl WordAutomaton {
    /// The variables, in the order of their tracks.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.values.len()
    }

    /// The number of decision diagram nodes. Leaves count, as they do in MONA.
    pub fn diagram_node_count(&self) -> usize {
        let Diagrams { nodes, roots } = &self.diagrams;
        let children = nodes.iter().flat_map(|node| [&node.low, &node.high]);
        let initial_is_leaf =
            children.chain(roots).any(|&diagram| diagram == Ref::leaf(State::FIRST));
        nodes.len() + self.state_count() - usize::from(!initial_is_leaf)
    }

    /// Whether a state accepts, or `None` if it does not care or does not exist.
    pub fn value(&self, state: usize) -> Option<bool> {
        (*self.values).get(state).copied().flatten()
    }

    /// Where `state` goes on the letter with these bits, if it is a state. Missing bits are 0.
    pub fn step(&self, state: usize, letter: &[bool]) -> Option<usize> {
        let bit = |track: Track| letter.get(track.index()) == Some(&true);
        Some((*self.diagrams.roots).get(state)?.evaluate(&self.diagrams.nodes, bit).index())
    }

    /// Numbers a minimal machine whose states have these `values`.
    pub(crate) fn numbered(
        minimal: &Machine,
        values: &IdVec<State, Option<bool>>,
        variables: Vec<Variable>,
        meter: &mut Meter,
    ) -> Result<WordAutomaton, Limit> {
        let (mut numbered, before) = minimal.trim(meter)?;
        Ok(WordAutomaton {
            diagrams: std::mem::take(&mut numbered.diagrams[READER]),
            values: before.iter().map(|&state| values[state]).collect(),
            variables,
        })
    }
}

/// Minimises a machine whose states are all reachable and have these `values`.
pub(crate) fn minimize(
    machine: &Machine,
    values: &IdVec<State, Option<bool>>,
    meter: &mut Meter,
) -> Result<(Machine, IdVec<State, Option<bool>>), Limit> {
    let color = |state: State| values[state].map_or(2, u64::from);
    let (minimal, names) = machine.minimize_by(color, meter)?;
    let mut merged = IdVec::filled(None, minimal.state_count());
    names.iter().zip(values).for_each(|(&name, &value)| merged[name] = value);
    Ok((minimal, merged))
}

/// A word automaton of which no sink is known, so that a product keeps all pairs apart.
pub(crate) fn machine(diagrams: Diagrams, accepting: IdVec<State, bool>, start: State) -> Machine {
    let mut machine = Machine::blank(Shape::Word);
    machine.sizes[READER] = accepting.len();
    machine.start[READER] = start;
    machine.diagrams[READER] = diagrams;
    machine.accepting = accepting;
    machine
}

/// Copies `old` to the end of `nodes`, with each track renamed, or taken as 0 if it has no new name.
/// Gives the copy of each root.
pub(crate) fn copy_diagrams(
    old: &Diagrams,
    new_track: impl Fn(Track) -> Option<Track>,
    nodes: &mut Nodes,
    meter: &mut Meter,
) -> Result<IdVec<State, Ref>, Limit> {
    meter.budget().reserve(Space::of::<Node>() * 2 * old.nodes.len())?;
    meter.spend(Work::READ * old.nodes.len())?;
    let mut copies = Copies::from(Vec::with_capacity(old.nodes.len()));
    for node in &old.nodes {
        let (low, high) = (node.low.copied(&copies), node.high.copied(&copies));
        let copy = new_track(node.track).map(|track| Node { track, low, high }.push_to(nodes));
        copies.push(copy.unwrap_or(Ok(low))?);
    }
    Ok(old.roots.iter().map(|root| root.copied(&copies)).collect())
}
