//! Finding some witness, or that there is none.
//!
//! Each goal keeps the set of the schema's states in which something meets it, and those sets grow
//! to a least fixed point as edges are added. So the schema is never multiplied into the goals. The
//! goals that look easiest are expanded first, and the harder side of an edge only once the easier
//! one has been met.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::graph::{Edge, EdgeId, GoalId, Graph, Means, Shared};
use super::state_sets::Set;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::reach::reached;
use crate::kernel::work::Work;

#[derive(Clone, Copy, Default)]
struct Status {
    states: Set,
    is_wanted: bool,
    /// Whether it has grown since its users last looked.
    has_news: bool,
}

#[derive(Default)]
pub(super) struct Exploration {
    status: IdVec<GoalId, Status>,
    /// For each edge that has been taken in, whether it has ever added a state.
    has_helped: IdVec<EdgeId, bool>,
    news: VecDeque<GoalId>,
    agenda: BinaryHeap<Reverse<((usize, u64), GoalId)>>,
}

impl Exploration {
    /// The goals that some witness is made of, if there is a witness. It can go on after a failure.
    pub fn run(
        &mut self,
        graph: &mut Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<Option<IdVec<GoalId, bool>>, Limit> {
        loop {
            self.take_in(graph, shared, meter)?;
            self.want(Graph::TOP, graph);
            let top = shared.sets.get(self.status[Graph::TOP].states);
            if !top.is_disjoint(&shared.sets.schema.accepting) {
                return Ok(Some(self.support(graph)));
            }
            if let Some(&goal) = self.news.front() {
                self.spread(goal, graph, shared, meter)?;
                continue;
            }
            let Some(&Reverse((_, goal))) = self.agenda.peek() else { return Ok(None) };
            graph.expand(goal, (2 * graph.goals[goal].detours).max(1), shared, meter)?;
            self.agenda.pop();
            self.schedule(goal, graph);
        }
    }

    /// More detours make a goal count as harder.
    fn schedule(&mut self, id: GoalId, graph: &Graph) {
        let goal = &graph.goals[id];
        if !goal.is_complete {
            self.agenda.push(Reverse(((goal.weight.0 + goal.detours, goal.weight.1), id)));
        }
    }

    fn want(&mut self, goal: GoalId, graph: &Graph) {
        if !std::mem::replace(&mut self.status[goal].is_wanted, true) {
            self.schedule(goal, graph);
        }
    }

    /// Looks at the goals and edges that are new.
    fn take_in(
        &mut self,
        graph: &Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        while let Some(goal) = graph.goals.get(self.status.next_id()) {
            let initial = goal.is_met_by_nothing.then(|| shared.sets.schema.initial.clone());
            let states = initial.map_or(Set::EMPTY, |initial| shared.sets.intern(initial));
            self.status.push(Status { states, ..Status::default() });
        }
        while self.has_helped.len() < graph.edges.len() {
            meter.spend(Work::ENTRY)?;
            let edge = self.has_helped.push(false);
            self.follow(edge, graph, shared, meter)?;
        }
        Ok(())
    }

    /// Tells the users of the first goal with news.
    fn spread(
        &mut self,
        goal: GoalId,
        graph: &Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        meter.spend(Work::ENTRY * graph.goals[goal].users.len())?;
        self.news.pop_front();
        self.status[goal].has_news = false;
        graph.goals[goal].users.iter().try_for_each(|&edge| self.follow(edge, graph, shared, meter))
    }

    /// Gives an edge's goal the states that the edge leads to by now.
    fn follow(
        &mut self,
        edge: EdgeId,
        graph: &Graph,
        shared: &mut Shared,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (Edge { goal, means }, sets) = (graph.edges[edge], &mut shared.sets);
        let more = match means {
            Means::Root { labels, forest, .. } => {
                self.want(forest, graph);
                sets.output(labels, self.status[forest].states, meter)?
            }
            Means::Append { forest, tree } => {
                let mut sides = [forest, tree];
                sides.sort_by_key(|&side| graph.goals[side].weight);
                self.want(sides[0], graph);
                if self.status[sides[0]].states != Set::EMPTY {
                    self.want(sides[1], graph);
                }
                sets.step(self.status[forest].states, self.status[tree].states, meter)?
            }
        };
        let status = &mut self.status[goal];
        let all = sets.union(status.states, more, meter)?;
        if std::mem::replace(&mut status.states, all) != all {
            self.has_helped[edge] = true;
            if !std::mem::replace(&mut status.has_news, true) {
                self.news.push_back(goal);
            }
        }
        Ok(())
    }

    fn support(&self, graph: &Graph) -> IdVec<GoalId, bool> {
        reached(graph.goals.len(), [Graph::TOP], |goal, next| {
            let helpful = graph.goals[goal].edges.iter().filter(|&&edge| self.has_helped[edge]);
            next.extend(helpful.flat_map(|&edge| graph.edges[edge].means.parts()));
        })
    }
}
