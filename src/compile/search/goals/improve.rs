//! Finding a witness below a given size, or that there is none.
//!
//! A goal can be part of such a witness only if what must surround it and what it must hold are
//! together below that size. Those goals are expanded in full, the most promising first, as in A*.
//! What a goal must hold is bounded label by label: nodes with different labels are different nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::graph::{GoalId, Graph, Means, Shared};
use super::smallest::smallest;
use crate::automata::symbolic::Derivation;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::work::Work;

/// Between two looks for a smaller witness, the graph grows for this many times what a look costs.
const PATIENCE: usize = 3;

#[derive(Default)]
pub(super) struct Improvement {
    /// The fewest nodes that can meet a goal, or a lower bound on that.
    inside: IdVec<GoalId, Option<u64>>,
    /// A lower bound on the nodes around a goal.
    outside: IdVec<GoalId, u64>,
    /// The bound on a witness with the goal, and on the goal alone.
    agenda: BinaryHeap<Reverse<(u64, u64, GoalId)>>,
    /// The work to do before the next look.
    until_look: Work,
}

impl Improvement {
    /// A witness of fewer than `size` nodes, or of any size, if there is one.
    /// It can go on after a failure, and be
    /// called again with a smaller size.
    pub fn run(
        &mut self,
        size: Option<&BigUint>,
        graph: &mut Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<Option<Derivation>, Limit> {
        if self.outside.is_empty() {
            self.reach(Graph::TOP, 0, graph, shared, meter)?;
            self.until_look = Work::MILLISECOND;
        }
        // Bounds saturate, and one that has says nothing against a still larger size.
        let is_promising = |bound: u64| size.is_none_or(|size| BigUint::from(bound) < *size);
        loop {
            let next =
                self.agenda.peek().map(|entry| entry.0).filter(|entry| is_promising(entry.0));
            let before = meter.spent();
            if let Some(entry) = next.filter(|_| self.until_look > Work::NONE) {
                self.agenda.pop();
                let expanded = self.expand(entry, graph, shared, meter);
                expanded.inspect_err(|_| self.agenda.push(Reverse(entry)))?;
                self.until_look = self.until_look - (meter.spent() - before);
                continue;
            }
            let bounds = self.outside.iter().zip(&self.inside);
            let given = bounds.map(|(&outside, inside)| {
                inside.is_some_and(|inside| is_promising(outside.saturating_add(inside)))
            });
            let found = smallest(graph, &given.collect(), shared, meter)?;
            self.until_look = (meter.spent() - before) * PATIENCE + Work::MILLISECOND;
            let smaller = found.filter(|found| size.is_none_or(|size| found.size < *size));
            if smaller.is_some() || next.is_none() {
                return Ok(smaller);
            }
        }
    }

    fn expand(
        &mut self,
        (bound, inside, goal): (u64, u64, GoalId),
        graph: &mut Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let outside = self.outside[goal];
        if outside.saturating_add(inside) < bound {
            return Ok(());
        } else if !graph.goals[goal].is_complete {
            graph.expand(goal, usize::MAX, shared, meter)?;
        }
        for &edge in &graph.goals[goal].edges {
            meter.spend(Work::ENTRY)?;
            match graph.edges[edge].means {
                Means::Root { forest, .. } => {
                    self.reach(forest, outside.saturating_add(1), graph, shared, meter)?;
                }
                Means::Append { forest, tree } => {
                    for (own, other) in [(forest, tree), (tree, forest)] {
                        let beside = self.inside(other, graph, shared, meter)?;
                        self.reach(own, outside.saturating_add(beside), graph, shared, meter)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Notes that a goal may have as few as `outside` nodes around it.
    fn reach(
        &mut self,
        goal: GoalId,
        outside: u64,
        graph: &Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (inside, outside) =
            (self.inside(goal, graph, shared, meter)?, outside.min(u64::MAX - 1));
        if outside < *self.outside.grown_to(goal, u64::MAX) {
            self.outside[goal] = outside;
            self.agenda.push(Reverse((outside.saturating_add(inside), inside, goal)));
        }
        Ok(())
    }

    fn inside(
        &mut self,
        goal: GoalId,
        graph: &Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<u64, Limit> {
        if let Some(known) = *self.inside.grown_to(goal, None) {
            return Ok(known);
        }
        let (mut largest, mut by_label) =
            (u64::from(graph.goals[goal].is_tree), FxHashMap::default());
        meter.spend(Work::ALLOCATION + Work::EDGE * graph.parts(goal).len())?;
        for &(conjunct, demand) in graph.parts(goal) {
            let automaton = &mut shared.automata[graph.conjuncts[conjunct].automaton];
            largest = largest.max(automaton.size(demand));
            for &(label, need) in automaton.needs(demand, &shared.labels, meter)?.iter() {
                let most = by_label.entry(label).or_insert(need);
                *most = need.max(*most);
            }
        }
        let labelled = by_label.into_values().fold(0, u64::saturating_add);
        Ok(*self.inside[goal].insert(largest.max(labelled)))
    }
}
