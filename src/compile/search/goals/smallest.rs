//! The smallest witness that is made of some given goals.
//!
//! An *item* is a goal with a state of the schema. Items are settled smallest first, and the first
//! tree that is settled in a group stands for the whole group.

use super::graph::{Edge, EdgeId, GoalId, Graph, Marks, Means, Shared};
use super::schema::{Group, Schema};
use crate::automata::symbolic::Derivation;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{Horizontal, IdVec, LabelId, Vertical, id_type};
use crate::kernel::reach::reached;
use crate::kernel::smallest::{Size, SmallestFirst, Ties};
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;

id_type! {
    struct ItemId;
    /// The place of a settled item, in the order of settling.
    struct Turn;
}

#[derive(Clone, Copy)]
enum Origin {
    Empty,
    Root(LabelId, Marks, Turn),
    Append(Turn, Turn),
}

struct Item {
    goal: GoalId,
    /// A horizontal or a vertical state, as the goal is for a forest or a tree.
    state: usize,
    turn: Turn,
}

/// What is known of one goal. The vectors are allocated when they are first needed.
#[derive(Clone, Default)]
struct Known {
    /// The edges that need it, among the given goals.
    users: Vec<EdgeId>,
    items: Vec<ItemId>,
    groups: IdVec<Group, Turn>,
}

struct Search<'a> {
    graph: &'a Graph,
    shared: &'a Shared,
    schema: &'a Schema,
    known: IdVec<GoalId, Known>,
    items: IdVec<ItemId, Item>,
    settled: IdVec<Turn, (Size, Origin)>,
    queue: SmallestFirst<Size, Origin>,
    work: Work,
}

/// Its tracks are the bits of the schema's labels, and then the search's variables.
pub(super) fn smallest(
    graph: &Graph,
    given: &IdVec<GoalId, bool>,
    shared: &Shared,
    meter: &mut Meter,
) -> Result<Option<Derivation>, Limit> {
    let (schema, (items, settled)) = (&shared.sets.schema, Default::default());
    let known = IdVec::filled(Known::default(), graph.goals.len());
    let queue = SmallestFirst::new(Ties::FirstOffered);
    let mut search =
        Search { graph, shared, schema, known, items, settled, queue, work: Work::NONE };
    let is_given = |goal| given.get(goal) == Some(&true);
    for (id, goal) in graph.goals.entries().filter(|entry| is_given(entry.0)) {
        meter.spend(Work::ENTRY + Work::EDGE * goal.edges.len())?;
        for &edge in goal.edges.iter().filter(|&&e| graph.edges[e].means.parts().all(is_given)) {
            graph.edges[edge].means.parts().for_each(|part| search.known[part].users.push(edge));
        }
        for state in schema.initial.ones().filter(|_| goal.is_met_by_nothing) {
            search.offer(id, state, Size::ZERO, Origin::Empty);
        }
    }
    while let Some(best) = search.queue.settle() {
        let item = &mut search.items[ItemId::new(best.key)];
        item.turn = search.settled.push((best.cost, best.way));
        let Item { goal, state, turn } = *item;
        if goal == Graph::TOP && schema.accepting.contains(state) {
            return Ok(Some(search.derivation(turn)));
        }
        let users = std::mem::take(&mut search.known[goal].users);
        if graph.goals[goal].is_tree {
            search.use_tree(goal, Vertical::new(state), turn, &users);
        } else {
            search.use_forest(Horizontal::new(state), turn, &users);
        }
        search.known[goal].users = users;
        meter.spend(Work::ENTRY + std::mem::take(&mut search.work))?;
    }
    Ok(None)
}

impl Search<'_> {
    #[inline]
    fn offer(&mut self, goal: GoalId, state: usize, size: Size, origin: Origin) {
        let items = &mut self.known[goal].items;
        if items.is_empty() {
            items.resize(self.schema.tree_count.max(self.schema.forest_count()), ItemId::NONE);
            self.work += Work::READ * items.len();
        }
        if items[state] == ItemId::NONE {
            items[state] = self.items.push(Item { goal, state, turn: Turn::NONE });
        }
        self.work += Work::EDGE;
        self.queue.offer(items[state].index(), size, origin);
    }

    #[inline]
    fn append(&mut self, goal: GoalId, target: Horizontal, forest: Turn, tree: Turn) {
        let size = &self.settled[forest].0 + &self.settled[tree].0;
        self.offer(goal, target.index(), size, Origin::Append(forest, tree));
    }

    fn use_forest(&mut self, state: Horizontal, turn: Turn, users: &[EdgeId]) {
        let (steps, outputs) = (self.schema.steps_from.get(state), self.schema.outputs.get(state));
        self.work += Work::READ * users.len() * (2 + steps.len());
        for &edge in users {
            let Edge { goal, means } = self.graph.edges[edge];
            match means {
                Means::Append { tree, .. } => {
                    for &(group, target) in steps {
                        match self.known[tree].groups.get(group) {
                            None | Some(&Turn::NONE) => {}
                            Some(&tree) => self.append(goal, target, turn, tree),
                        }
                    }
                }
                Means::Root { labels, marks, .. } => {
                    for &(label, tree) in outputs {
                        if self.shared.sets.get(labels).contains(self.schema.seen_as[label].index())
                        {
                            let size = &self.settled[turn].0 + &Size::ONE;
                            self.offer(goal, tree.index(), size, Origin::Root(label, marks, turn));
                        }
                    }
                }
            }
        }
    }

    fn use_tree(&mut self, own: GoalId, state: Vertical, turn: Turn, users: &[EdgeId]) {
        self.known[own].groups.as_mut_vec().resize(self.schema.group_count, Turn::NONE);
        self.work += Work::READ * self.schema.groups_of.get(state).len();
        for &group in self.schema.groups_of.get(state) {
            if self.known[own].groups[group] != Turn::NONE {
                continue;
            }
            self.known[own].groups[group] = turn;
            let steps = self.schema.steps_by.get(group);
            self.work += Work::READ * users.len() * (2 + steps.len());
            for &edge in users {
                let Edge { goal, means: Means::Append { forest, .. } } = self.graph.edges[edge]
                else {
                    continue;
                };
                for &(source, target) in steps {
                    let item = self.known[forest].items.get(source.index());
                    match item.and_then(|&item| self.items.get(item)).map(|item| item.turn) {
                        None | Some(Turn::NONE) => {}
                        Some(forest) => self.append(goal, target, forest, turn),
                    }
                }
            }
        }
    }

    fn derivation(&self, last: Turn) -> Derivation {
        let needed = reached(self.settled.len(), [last], |turn, next| match self.settled[turn].1 {
            Origin::Empty => {}
            Origin::Root(.., children) => next.push(children),
            Origin::Append(forest, tree) => next.extend([forest, tree]),
        });
        let (mut terms, mut term_of) = (Terms::default(), IdVec::filled(Term::EMPTY, needed.len()));
        let alphabet = &self.schema.alphabet;
        for (turn, (_, origin)) in self.settled.entries().filter(|entry| needed[entry.0]) {
            term_of[turn] = match *origin {
                Origin::Empty => Term::EMPTY,
                Origin::Append(forest, tree) => terms.pair(term_of[forest], term_of[tree]),
                Origin::Root(label, marks, children) => {
                    let marks = self.graph.marks.get(marks).iter();
                    let marks =
                        marks.map(|variable| alphabet.first_variable().after(variable.index()));
                    let mut letter: Vec<_> = alphabet.tracks_of(label).chain(marks).collect();
                    letter.sort_unstable();
                    terms.root(letter, term_of[children])
                }
            };
        }
        Derivation { terms, whole: term_of[last], size: self.settled[last].0.exact() }
    }
}
