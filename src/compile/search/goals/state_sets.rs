//! Sets of a schema's states, and λ and γ on them.
//!
//! Thousands of goals share a few hundred sets, so each set is stored once and each operation on
//! them is remembered. This determinises the schema, but only as far as the search goes.

use fixedbitset::FixedBitSet;

use super::schema::{Group, Schema};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{Horizontal, IdVec, Vertical, id_type};
use crate::kernel::numbering::IdNumbering;
use crate::kernel::work::Work;

id_type! {
    /// A set of horizontal states, of vertical states, of groups, or of the formula's labels.
    pub(super) struct Set;
}

impl Set {
    pub const EMPTY: Set = Set::FIRST;
}

pub(super) struct StateSets {
    pub schema: Schema,
    sets: IdNumbering<Set, FixedBitSet>,
    unions: FlatMap<2, Set, Set>,
    outputs: FlatMap<2, Set, Set>,
    steps: FlatMap<2, Set, Set>,
    /// By a set of vertical states, the groups that it meets, once they are known.
    groups: IdVec<Set, Set>,
}

impl StateSets {
    pub fn new(schema: Schema) -> StateSets {
        let (mut sets, unions, outputs, steps, groups) = Default::default();
        IdNumbering::number(&mut sets, FixedBitSet::new());
        StateSets { schema, sets, unions, outputs, steps, groups }
    }

    pub fn get(&self, set: Set) -> &FixedBitSet {
        &self.sets.values[set.index()]
    }

    pub fn intern(&mut self, members: FixedBitSet) -> Set {
        if members.is_clear() { Set::EMPTY } else { self.sets.number(members) }
    }

    /// Interns a set that took so many steps to collect.
    fn finish(&mut self, members: FixedBitSet, steps: usize, meter: &mut Meter) -> Set {
        meter.charge(Work::ALLOCATION + Work::READ * (steps / 2 + members.as_slice().len()));
        self.intern(members)
    }

    pub fn union(&mut self, a: Set, b: Set, meter: &mut Meter) -> Result<Set, Limit> {
        let key = [a.min(b), a.max(b)];
        if a == b || key[0] == Set::EMPTY {
            return Ok(key[1]);
        } else if let Some(known) = self.unions.get(key) {
            return Ok(known);
        }
        let mut both = self.get(a).clone();
        both.union_with(self.get(b));
        let both = self.finish(both, 0, meter);
        self.unions.get_or(key, both, meter.budget())
    }

    /// The states of the trees with one of `labels` above `children`.
    pub fn output(&mut self, labels: Set, children: Set, meter: &mut Meter) -> Result<Set, Limit> {
        if let Some(known) = self.outputs.get([labels, children]) {
            return Ok(known);
        }
        let (mut trees, mut work) = (FixedBitSet::with_capacity(self.schema.tree_count), 0);
        let allowed = self.get(labels);
        for state in self.get(children).ones().map(Horizontal::new) {
            work += 1 + self.schema.outputs.get(state).len();
            for &(label, tree) in self.schema.outputs.get(state) {
                if allowed.contains(self.schema.seen_as[label].index()) {
                    trees.insert(tree.index());
                }
            }
        }
        let trees = self.finish(trees, work, meter);
        self.outputs.get_or([labels, children], trees, meter.budget())
    }

    /// The states of one of `forests` followed by one of `trees`.
    pub fn step(&mut self, forests: Set, trees: Set, meter: &mut Meter) -> Result<Set, Limit> {
        if forests == Set::EMPTY || trees == Set::EMPTY {
            return Ok(Set::EMPTY);
        }
        let groups = self.groups_met(trees, meter);
        if let Some(known) = self.steps.get([forests, groups]) {
            return Ok(known);
        }
        let (mut longer, mut work) = (FixedBitSet::with_capacity(self.schema.forest_count()), 0);
        let sources = self.get(forests);
        for group in self.get(groups).ones().map(Group::new) {
            work += 1 + self.schema.steps_by.get(group).len();
            for &(source, target) in self.schema.steps_by.get(group) {
                if sources.contains(source.index()) {
                    longer.insert(target.index());
                }
            }
        }
        let longer = self.finish(longer, work, meter);
        self.steps.get_or([forests, groups], longer, meter.budget())
    }

    fn groups_met(&mut self, trees: Set, meter: &mut Meter) -> Set {
        if *self.groups.grown_to(trees, Set::NONE) == Set::NONE {
            let (mut met, mut work) = (FixedBitSet::with_capacity(self.schema.group_count), 0);
            for tree in self.get(trees).ones().map(Vertical::new) {
                work += 1 + self.schema.groups_of.get(tree).len();
                self.schema.groups_of.get(tree).iter().for_each(|group| met.insert(group.index()));
            }
            self.groups[trees] = self.finish(met, work, meter);
        }
        self.groups[trees]
    }
}
