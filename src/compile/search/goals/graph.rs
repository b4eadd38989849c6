//! The graph of goals, as far as it has been worked out.
//!
//! A *goal* is what some conjuncts together ask of a forest or a tree. An *edge* is one way to meet
//! it, by meeting one or two others. The graph knows nothing of the schema's states.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::backward::{Backward, Demand};
use super::choose::{Choice, Menu, Variable};
use super::forward::LabelClass;
use super::state_sets::{Set, StateSets};
use crate::automata::forest::Alphabet;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, LabelId, id_type};
use crate::kernel::interner::IdInterner;
use crate::kernel::work::Work;

id_type! {
    /// An automaton, which conjuncts that differ only in their variables share.
    pub(super) struct AutomatonId;
    pub(super) struct ConjunctId;
    pub(super) struct GoalId;
    pub(super) struct EdgeId;
    /// The variables that mark a node.
    pub(super) struct Marks;
}

/// What outlasts a graph, and serves the next.
pub(super) struct Shared {
    /// The formula's labels.
    pub labels: Alphabet,
    pub automata: IdVec<AutomatonId, Backward>,
    pub sets: StateSets,
}

pub(super) struct Conjunct {
    pub automaton: AutomatonId,
    pub variables: Arc<[Variable]>,
}

pub(super) type Part = (ConjunctId, Demand);

/// Ends the parts of a goal for a tree, so that they differ from those of a goal for a forest.
const TREE: Part = (ConjunctId::NONE, Demand::NONE);

pub(super) struct Goal {
    pub is_tree: bool,
    /// Whether the empty forest meets it.
    pub is_met_by_nothing: bool,
    /// How hard it looks: the number of its independent demands, and then their weight in all.
    pub weight: (usize, u64),
    /// How many detours its edges have been listed with, and whether those are all its edges.
    pub detours: usize,
    pub is_complete: bool,
    pub edges: Vec<EdgeId>,
    /// The edges that need it.
    pub users: Vec<EdgeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Means {
    /// A forest, and one more tree.
    Append { forest: GoalId, tree: GoalId },
    /// A root with one of some labels of the formula's, above a forest.
    Root { labels: Set, marks: Marks, forest: GoalId },
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub goal: GoalId,
    pub means: Means,
}

impl Means {
    /// The goals that it needs.
    pub fn parts(self) -> impl Iterator<Item = GoalId> {
        match self {
            Means::Append { forest, tree } => [Some(forest), Some(tree)],
            Means::Root { forest, .. } => [Some(forest), None],
        }
        .into_iter()
        .flatten()
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub conjuncts: IdVec<ConjunctId, Conjunct>,
    pub goals: IdVec<GoalId, Goal>,
    pub edges: IdVec<EdgeId, Edge>,
    pub marks: IdInterner<Marks, Variable>,
    parts: IdInterner<GoalId, Part>,
    /// A goal, with the goals and labels of one of its edges. Which marks it has does not matter.
    known: FxHashSet<(GoalId, GoalId, u32)>,
    choice: Choice,
    scratch: Vec<Part>,
}

impl Graph {
    /// The goal of a whole witness.
    pub const TOP: GoalId = GoalId::FIRST;

    /// The graph that has just the top goal, unless some conjunct is false.
    pub fn new(conjuncts: IdVec<ConjunctId, Conjunct>, shared: &mut Shared) -> Option<Graph> {
        let whole = |conjunct: &Conjunct| shared.automata[conjunct.automaton].whole();
        let demands: Vec<Demand> = conjuncts.iter().map(whole).collect::<Option<_>>()?;
        let mut graph = Graph { conjuncts, ..Graph::default() };
        graph.goal(graph.conjuncts.ids().zip(demands), false, shared);
        Some(graph)
    }

    /// What each conjunct that asks something of a goal asks.
    pub fn parts(&self, goal: GoalId) -> &[Part] {
        let parts = self.parts.get(goal);
        &parts[..parts.len() - usize::from(self.goals[goal].is_tree)]
    }

    fn goal(
        &mut self,
        parts: impl Iterator<Item = Part>,
        is_tree: bool,
        shared: &Shared,
    ) -> GoalId {
        self.scratch.clear();
        self.scratch
            .extend(parts.filter(|part| part.1 != Demand::NONE).chain(is_tree.then_some(TREE)));
        let (goal, is_new) = self.parts.intern(&self.scratch);
        if is_new {
            let weight =
                self.weigh(&self.scratch[..self.scratch.len() - usize::from(is_tree)], shared);
            let (edges, users) = Default::default();
            let is_met_by_nothing = !is_tree && weight.1 == 0;
            self.goals.push(Goal {
                is_tree,
                is_met_by_nothing,
                weight,
                detours: 0,
                is_complete: false,
                edges,
                users,
            });
        }
        goal
    }

    /// Demands that have a node variable in common count as one.
    fn weigh(&self, parts: &[Part], shared: &Shared) -> (usize, u64) {
        let (mut merged, mut independent, mut total) = (FxHashMap::default(), 0, 0u64);
        for &(conjunct, demand) in parts {
            let Conjunct { automaton, variables } = &self.conjuncts[conjunct];
            let (automaton, mut first) = (&shared.automata[*automaton], None);
            total = total.saturating_add(automaton.weight(demand));
            for mut variable in automaton.marked(demand).map(|place| variables[place]) {
                merged.entry(variable).or_insert_with(|| {
                    independent += 1;
                    variable
                });
                while merged[&variable] != variable {
                    variable = merged[&variable];
                }
                let first = *first.get_or_insert(variable);
                independent -= usize::from(merged.insert(variable, first) != Some(first));
            }
            independent += usize::from(first.is_none() && automaton.weight(demand) > 0);
        }
        (independent, total)
    }

    /// Adds the edges of a goal that take up to so many detours. If it fails, it can be called again.
    pub fn expand(
        &mut self,
        goal: GoalId,
        detours: usize,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (parts, mut is_complete) = (self.parts(goal).to_vec(), true);
        let cases = match self.goals[goal].is_tree {
            true => self.label_sets(&parts, shared, meter)?,
            false => vec![(Set::NONE, vec![LabelClass::NONE; parts.len()])],
        };
        for (labels, classes) in cases {
            let mut menus = Vec::with_capacity(parts.len());
            for (&(conjunct, demand), class) in parts.iter().zip(classes) {
                let Conjunct { automaton, variables } = &self.conjuncts[conjunct];
                let ways = shared.automata[*automaton].ways(demand, class, meter)?;
                menus.push(Menu { ways, variables: variables.clone() });
            }
            meter.spend(Work::ALLOCATION + Work::LOOKUP * parts.len())?;
            let mut choice = std::mem::take(&mut self.choice);
            let add = &mut |choice: &Choice, meter: &mut Meter| {
                let conjuncts = || parts.iter().map(|part| part.0).zip(choice.ways(&menus));
                let goals_before = self.goals.len();
                let forest = self.goal(conjuncts().map(|(c, way)| (c, way.forest)), false, shared);
                let means = if labels == Set::NONE {
                    let tree = self.goal(conjuncts().map(|(c, way)| (c, way.tree)), true, shared);
                    Means::Append { forest, tree }
                } else {
                    let marks = self.marks.intern(&choice.ones().collect::<Vec<_>>()).0;
                    Means::Root { labels, marks, forest }
                };
                self.connect(Edge { goal, means });
                let new_goals = self.goals.len() - goals_before;
                meter
                    .spend(Work::ALLOCATION + (Work::CELL + Work::LOOKUP * new_goals) * parts.len())
            };
            is_complete &= choice.for_each(&menus, detours, add, meter)?;
            self.choice = choice;
        }
        (self.goals[goal].detours, self.goals[goal].is_complete) = (detours, is_complete);
        Ok(())
    }

    /// The sets of labels that `parts` cannot tell apart, each with its class for every part.
    fn label_sets(
        &self,
        parts: &[Part],
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<Vec<(Set, Vec<LabelClass>)>, Limit> {
        let (mut sets, mut places) = (Vec::new(), FxHashMap::default());
        for label in LabelId::range(shared.labels.len()) {
            meter.spend(Work::ENTRY + Work::CELL * parts.len())?;
            let class =
                |part: &Part| shared.automata[self.conjuncts[part.0].automaton].class_of(label);
            let classes: Vec<LabelClass> = parts.iter().map(class).collect();
            let place = *places.entry(classes).or_insert_with_key(|classes| {
                sets.push((FixedBitSet::with_capacity(shared.labels.len()), classes.clone()));
                sets.len() - 1
            });
            sets[place].0.insert(label.index());
        }
        Ok(sets.into_iter().map(|(set, classes)| (shared.sets.intern(set), classes)).collect())
    }

    fn connect(&mut self, edge: Edge) {
        let key = match edge.means {
            Means::Append { forest, tree } => (edge.goal, forest, tree.raw()),
            Means::Root { labels, forest, .. } => (edge.goal, forest, labels.raw()),
        };
        if self.known.insert(key) {
            let id = self.edges.push(edge);
            self.goals[edge.goal].edges.push(id);
            edge.means.parts().for_each(|part| self.goals[part].users.push(id));
        }
    }
}
