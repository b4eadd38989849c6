//! Minimal bottom-up deterministic forest automata (BUDFA), as the library's users see them.

mod alphabet;
pub(crate) mod labels;
pub(crate) mod named;
mod tables;

use std::sync::Arc;

pub use self::alphabet::Alphabet;
pub use self::tables::Tables;
use super::symbolic::{HORIZONTAL, Machine, State, VERTICAL};
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Event, Forest, Label};
use crate::kernel::model::Value;
use crate::kernel::signature::{Kind, Variable};

/// The minimal complete bottom-up deterministic automaton of a forest language.
///
/// It has *horizontal* states for forests and *vertical* states for trees. The output λ takes the
/// state of a node's children, the node's label and the free variables that mark the node to the
/// state of its tree. The step γ takes the state of a forest and of one more tree to the state of
/// both. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Its tracks are the label's bits and then `variables`. The start state is 0. It rejects
    /// unless each node variable marks exactly one node.
    pub(crate) machine: Arc<Machine>,
    pub(crate) alphabet: Alphabet,
    pub(crate) variables: Vec<Variable>,
}

impl Automaton {
    /// The number of horizontal states, sinks included.
    pub fn horizontal_states(&self) -> usize {
        self.machine.sizes[HORIZONTAL]
    }

    /// The number of vertical states, sinks included.
    pub fn vertical_states(&self) -> usize {
        self.machine.sizes[VERTICAL]
    }

    /// The labels.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The free variables, in no particular order.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// γ.
    #[inline]
    pub(crate) fn step(&self, forest: State, tree: State) -> State {
        self.machine.cell(forest, tree)
    }

    /// λ, at a node that the `i`-th variable marks if `marked(i)`.
    #[inline]
    pub(crate) fn output(
        &self,
        children: State,
        label: usize,
        marked: impl Fn(usize) -> bool,
    ) -> State {
        let (diagrams, bits) = (&self.machine.diagrams[VERTICAL], self.alphabet.bits());
        diagrams.roots[children as usize].evaluate(&diagrams.nodes, |track| {
            match track.checked_sub(bits) {
                Some(variable) => marked(variable as usize),
                None => label >> (bits - 1 - track) & 1 == 1,
            }
        })
    }

    /// Whether the language has `forest`, with these values for the free variables.
    ///
    /// It is an error if a variable has no value of its kind, or a label is not in the alphabet.
    /// Takes linear time.
    pub fn accepts(&self, forest: &Forest, assignment: &[(String, Value)]) -> Result<bool> {
        let mut marks = Vec::new();
        for Variable { name, kind } in &self.variables {
            let nodes = match (kind, assignment.iter().find(|(other, _)| other == name)) {
                (Kind::Node, Some((_, Value::Node(node)))) => std::slice::from_ref(node),
                (Kind::Set, Some((_, Value::Set(nodes)))) => nodes,
                _ => {
                    return Err(Error::input(format!(
                        "the free variable `{name}` needs a value of its kind"
                    )));
                }
            };
            if let Some(node) = nodes.iter().find(|&&node| node >= forest.len()) {
                return Err(Error::input(format!(
                    "`{name}` has node {node}, which the forest does not"
                )));
            }
            marks.push(nodes.iter().map(|&node| node as u32).collect::<roaring::RoaringBitmap>());
        }
        let (mut state, mut outer) = (0, Vec::new());
        for event in forest.events() {
            match event {
                Event::Open(_) => outer.push(std::mem::take(&mut state)),
                Event::Close(node) => {
                    let name = forest.label(node).unwrap_or_default();
                    let outside = || {
                        Error::input(format!("the label {} is not in the alphabet", Label(name)))
                    };
                    let label = self.alphabet.index(name).ok_or_else(outside)?;
                    let tree =
                        self.output(state, label, |variable| marks[variable].contains(node as u32));
                    state = self.step(outer.pop().unwrap_or_default(), tree);
                }
            }
        }
        Ok(self.machine.accepting[state as usize])
    }
}
