//! Counting and ranking the ways to mark one node, without listing them.
//!
//! Below the label, an automaton's diagram tests one track for each free variable. A *marking* is
//! a set of variables, and the markings that lead to a state are counted by one pass over the
//! diagram, as for the satisfying assignments of a BDD. They are ranked with the empty one first.

use num_bigint::BigUint;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::transitions::Outputs;
use crate::automata::forest::{Automaton, labels};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{Horizontal, IdVec, Track, Vertical, id_type};
use crate::kernel::model::Value;
use crate::kernel::signature::{Kind, Variable};
use crate::kernel::work::Work;
use crate::kernel::{diagram, stack};

id_type! {
/// A free variable, in the order of the automaton's tracks.
pub(super) struct VariableId;
/// A node of a forest that is held in memory, in document order.
pub(super) struct NodeId;
}

/// A free variable's place in the order of declaration, and a node that it marks.
pub(super) type Mark = (u32, NodeId);

/// The vertical states other than the dead one, in order, each with its number of markings.
pub(super) type Outcomes = Vec<(Vertical, BigUint)>;

pub(super) struct Letters<A = Automaton> {
    pub automaton: A,
    /// For each diagram met, its outcomes over the tracks from its own top down.
    known: FxHashMap<Ref, Outcomes>,
}

impl Letters {
    /// By label, the diagram over the variables for a node whose children have this state.
    pub fn by_label(&self, children: Horizontal) -> labels::Runs<Ref> {
        let root = self.automaton.outputs(children);
        let mut runs = labels::split(self.nodes(), root, self.automaton.alphabet.bits());
        runs.retain(|run| run.0.index() < self.automaton.alphabet.len());
        runs
    }
}

impl<A: Outputs> Letters<A> {
    pub fn new(automaton: A) -> Self {
        Letters { automaton, known: FxHashMap::default() }
    }

    /// For when the automaton's diagrams have been given up.
    pub fn forget(&mut self) {
        self.known = FxHashMap::default();
    }

    fn nodes(&self) -> &Nodes {
        self.automaton.nodes()
    }

    fn tracks(&self) -> std::ops::Range<Track> {
        self.automaton.tracks()
    }

    /// How many tracks from `track` on come before the first that `diagram` tests.
    fn skipped(&self, diagram: Ref, track: Track) -> usize {
        diagram::top(self.nodes(), diagram).track.min(self.tracks().end).index() - track.index()
    }

    /// The outcomes of a diagram that tests no label.
    pub fn outcomes(&mut self, diagram: Ref, meter: &mut Meter) -> Result<Outcomes, Limit> {
        self.outcomes_from(diagram, self.tracks().start, meter)
    }

    fn outcomes_from(
        &mut self,
        diagram: Ref,
        track: Track,
        meter: &mut Meter,
    ) -> Result<Outcomes, Limit> {
        if !self.known.contains_key(&diagram) {
            let mut outcomes = Outcomes::new();
            if !diagram.is_leaf() {
                let node = self.nodes()[diagram.id()];
                for branch in [node.low, node.high] {
                    outcomes.extend(stack::guarded(|| {
                        self.outcomes_from(branch, node.track.after(1), meter)
                    })?);
                }
                outcomes.sort_by_key(|outcome| outcome.0);
                outcomes.dedup_by(|next, kept| {
                    let same = next.0 == kept.0;
                    if same {
                        kept.1 += &next.1;
                    }
                    same
                });
            } else if !self.automaton.is_dead_tree(diagram.state().into()) {
                outcomes.push((diagram.state().into(), BigUint::one()));
            }
            self.known.insert(diagram, outcomes);
        }
        let (outcomes, skipped) = (&self.known[&diagram], self.skipped(diagram, track));
        meter.spend(Work::ENTRY * (1 + outcomes.len()))?;
        Ok(outcomes.iter().map(|(state, ways)| (*state, ways << skipped)).collect())
    }

    /// The variables of the marking with this rank among those that lead to `target`, which must
    /// be among the outcomes that have been worked out for `diagram`.
    pub fn marking(
        &self,
        mut diagram: Ref,
        target: Vertical,
        mut rank: BigUint,
    ) -> Vec<VariableId> {
        let mut marked = Vec::new();
        let tracks = self.tracks();
        for variable in VariableId::range(tracks.end.index() - tracks.start.index()) {
            let track = tracks.start.after(variable.index());
            let (low, high) = diagram::top(self.nodes(), diagram).cofactors(diagram, track);
            let outcomes = &self.known[&low];
            let found = outcomes.binary_search_by_key(&target, |outcome| outcome.0);
            let ways = found
                .map(|at| &outcomes[at].1 << self.skipped(low, track.after(1)))
                .unwrap_or_default();
            diagram = if rank < ways {
                low
            } else {
                rank -= ways;
                marked.push(variable);
                high
            };
        }
        marked
    }
}

/// Turns marks into the values of a language's free variables.
#[derive(Clone, Debug)]
pub(super) struct Declared {
    /// In order of declaration.
    pub variables: Vec<Variable>,
    /// For each variable of the automaton, its place in `variables`.
    pub places: IdVec<VariableId, u32>,
}

impl Declared {
    /// `by_track` are the same variables, in the order of the automaton.
    pub fn new(variables: Vec<Variable>, by_track: &[Variable]) -> Declared {
        let by_name: FxHashMap<&str, u32> = variables.iter().map(Variable::name).zip(0..).collect();
        let places = by_track.iter().map(|variable| by_name[variable.name()]).collect();
        Declared { variables, places }
    }

    /// The values for these marks, which are sorted.
    pub fn values(&self, mut marks: &[Mark]) -> Vec<Value> {
        let value = |(place, variable): (u32, &Variable)| {
            let own;
            (own, marks) = marks.split_at(marks.partition_point(|mark| mark.0 == place));
            match (variable.kind, own) {
                (Kind::Node, [(_, node)]) => Value::Node(node.index()),
                _ => Value::Set(own.iter().map(|mark| mark.1.index()).collect()),
            }
        };
        (0..).zip(&self.variables).map(value).collect()
    }
}
