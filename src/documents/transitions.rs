//! The automaton that one pass over one document runs: a finished one, or one that is determinised
//! as the pass goes.

use std::ops::Range;
use std::sync::Arc;

use crate::automata::forest::partial::{Partial, Visited};
use crate::automata::forest::{Automaton, labels};
use crate::kernel::diagram::{Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{Horizontal, LabelId, State, Track, Vertical};
use crate::kernel::options::Options;
use crate::kernel::work::Work;

/// An automaton on demand is renewed once it has this many times the entries that the compiler's
/// first cap pays for. By default that is about a million.
const ROOM: usize = 256;

/// The work that a pass may take before it fails with [`Limit::Suspended`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    pub at_first: Work,
    pub per_node: Work,
}

pub(super) enum Transitions {
    Whole(Automaton),
    OnDemand(Box<OnDemand>),
}

pub(super) struct OnDemand {
    visited: Visited,
    variables: Range<Track>,
    /// The nodes so far, and the work that they allow.
    nodes: usize,
    allowed: Work,
    per_node: Work,
    /// How many entries it may gain, and how many it had when it was last renewed.
    room: usize,
    kept: usize,
}

impl Transitions {
    /// `partial` has this many free variables, on the tracks after the label's.
    pub fn on_demand(
        partial: Arc<Partial>,
        variables: usize,
        Allowance { at_first: allowed, per_node }: Allowance,
        options: &Options,
    ) -> Result<Transitions, Limit> {
        let variables = partial.first_variable..partial.first_variable.after(variables);
        let visited = Visited::new(partial, options.budget.meter())?;
        let room = (options.first_cap * ROOM).count(Work::ENTRY).try_into().unwrap_or(usize::MAX);
        let own = OnDemand { visited, variables, nodes: 0, allowed, per_node, room, kept: 0 };
        Ok(Transitions::OnDemand(Box::new(own)))
    }

    /// The state of the empty forest.
    #[inline]
    pub fn start(&self) -> Horizontal {
        match self {
            Transitions::Whole(_) => Automaton::START,
            Transitions::OnDemand(own) => own.visited.start().into(),
        }
    }

    /// The letter of the next node in document order, which has this label.
    #[inline]
    pub fn enter(&mut self, label: usize) -> LabelId {
        let Transitions::OnDemand(own) = self else { return LabelId::new(label) };
        own.nodes += 1;
        own.allowed += own.per_node;
        own.visited.meter.set_cap(own.allowed);
        own.visited.letter(own.nodes - 1, LabelId::new(label))
    }

    /// λ for one letter, as a diagram over the variables.
    #[inline]
    pub fn outputs(&mut self, children: Horizontal, letter: LabelId) -> Result<Ref, Limit> {
        match self {
            Transitions::Whole(own) => {
                Ok(labels::descend(own.nodes(), own.outputs(children), own.alphabet.bits(), letter))
            }
            Transitions::OnDemand(own) => own.visited.outputs(children.into(), letter),
        }
    }

    /// γ.
    #[inline]
    pub fn step(&mut self, forest: Horizontal, tree: Vertical) -> Result<Horizontal, Limit> {
        match self {
            Transitions::Whole(own) => Ok(own.step(forest, tree)),
            Transitions::OnDemand(own) => Ok(own.visited.step(forest.into(), tree.into())?.into()),
        }
    }

    pub fn is_accepting(&self, forest: Horizontal) -> bool {
        match self {
            Transitions::Whole(own) => own.is_accepting(forest),
            Transitions::OnDemand(own) => own.visited.is_accepting(forest.into()),
        }
    }

    /// Whether it is known that no context accepts a forest in this state.
    #[inline]
    pub fn is_dead_forest(&self, forest: Horizontal) -> bool {
        match self {
            Transitions::Whole(own) => own.is_dead_forest(forest),
            Transitions::OnDemand(_) => Visited::DEAD == forest.into(),
        }
    }

    /// Whether it is time to renew an automaton of which `held` states are in use. The time that
    /// takes is then in proportion to the work since it was last done.
    #[inline]
    pub fn is_crowded(&self, held: usize) -> bool {
        let Transitions::OnDemand(own) = self else { return false };
        own.visited.entries() - own.kept > own.room.max(own.kept + held)
    }

    /// Forgets all states but these, which get new numbers, and all diagrams.
    #[cold]
    pub fn renew(&mut self, mut held: Vec<&mut Horizontal>) -> Result<(), Limit> {
        let Transitions::OnDemand(own) = self else { return Ok(()) };
        let mut states: Vec<State> = held.iter().map(|state| (**state).into()).collect();
        own.visited.renew(&mut states)?;
        own.kept = own.visited.entries();
        held.iter_mut().zip(states).for_each(|(old, new)| **old = new.into());
        Ok(())
    }
}

/// What it takes to count the ways to mark a node.
pub(super) trait Outputs {
    /// The nodes of λ's diagrams.
    fn nodes(&self) -> &Nodes;
    /// The tracks of the free variables.
    fn tracks(&self) -> Range<Track>;
    fn is_dead_tree(&self, tree: Vertical) -> bool;
}

impl Outputs for Automaton {
    fn nodes(&self) -> &Nodes {
        Automaton::nodes(self)
    }

    fn tracks(&self) -> Range<Track> {
        let first = self.alphabet.first_variable();
        first..first.after(self.variables.len())
    }

    fn is_dead_tree(&self, tree: Vertical) -> bool {
        Automaton::is_dead_tree(self, tree)
    }
}

impl Outputs for Transitions {
    fn nodes(&self) -> &Nodes {
        match self {
            Transitions::Whole(own) => own.nodes(),
            Transitions::OnDemand(own) => own.visited.nodes(),
        }
    }

    fn tracks(&self) -> Range<Track> {
        match self {
            Transitions::Whole(own) => own.tracks(),
            Transitions::OnDemand(own) => own.variables.clone(),
        }
    }

    fn is_dead_tree(&self, tree: Vertical) -> bool {
        match self {
            Transitions::Whole(own) => own.is_dead_tree(tree),
            Transitions::OnDemand(_) => Visited::DEAD == tree.into(),
        }
    }
}
