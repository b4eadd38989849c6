//! A conjunct's automaton, read from the top down.
//!
//! A *demand* on a forest or a tree is a marking, and the set of states that it may have. A demand
//! on a tree and a letter determine the demand on its children. A demand on a forest is met by pairs
//! of a shorter forest and a last tree, and those pairs are covered by a few maximal rectangles:
//! each is one way to part the demand between the two.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::forward::{Costs, Cube, Forward, LabelClass, Marking};
use crate::automata::forest::{Alphabet, labels};
use crate::automata::symbolic::{HORIZONTAL, Sort, VERTICAL};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, LabelId, State, id_type};
use crate::kernel::numbering::{IdNumbering, Numbering};
use crate::kernel::work::Work;

id_type! {
    /// What one conjunct asks of a forest or a tree. `NONE` asks nothing.
    pub(super) struct Demand;
}

/// One way to meet a demand.
#[derive(Clone)]
pub(super) struct Way {
    /// Which variables mark the root of a tree, or lie in the last tree of a forest.
    pub cube: Cube,
    /// On the children of a tree, or on all but the last tree of a forest.
    pub forest: Demand,
    /// On the last tree of a forest.
    pub tree: Demand,
}

/// How much is kept of what a conjunct asks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A demand is dropped once every forest with its marking meets it.
    Sets,
    /// It is kept as long as it has a marking: this conjunct sees to it that a variable gets a node.
    Placing,
    /// Each demand but the first has one state. There are then no more demands than states, which
    /// suits one automaton alone.
    States,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    sort: Sort,
    marking: Marking,
    states: FixedBitSet,
}

#[derive(Default)]
struct Facts {
    /// The fewest nodes that meet it.
    size: u64,
    /// Under a label class, or for a forest just once.
    ways: FxHashMap<LabelClass, Arc<[Way]>>,
    needs: Option<Arc<[(LabelId, u64)]>>,
}

pub(super) struct Backward {
    forward: Forward,
    style: Style,
    sizes: Costs,
    /// For each label that is alone in its class, the costs when only that label counts.
    label_costs: Option<Vec<(LabelId, Costs)>>,
    keys: IdNumbering<Demand, Key>,
    facts: IdVec<Demand, Facts>,
}

/// The least cost of a state of `key`, if it has one that can be reached.
fn least(costs: &Costs, key: &Key) -> Option<u64> {
    let mut in_order = costs.get(&(key.sort, key.marking))?.iter();
    in_order.find(|entry| key.states.contains(entry.0.index())).map(|entry| entry.1)
}

impl Backward {
    pub fn new(forward: Forward, style: Style, meter: &mut Meter) -> Result<Backward, Limit> {
        let (sizes, (keys, facts)) = (forward.costs(|_| 1, meter)?, Default::default());
        Ok(Backward { forward, style, sizes, label_costs: None, keys, facts })
    }

    fn key(&self, demand: Demand) -> &Key {
        &self.keys.values[demand.index()]
    }

    /// The states that can be reached with a marking.
    fn states(&self, sort: Sort, marking: Marking) -> impl ExactSizeIterator<Item = State> + Clone {
        self.sizes.get(&(sort, marking)).map_or(&[][..], Vec::as_slice).iter().map(|entry| entry.0)
    }

    fn set_of(&self, sort: Sort, states: impl Iterator<Item = State>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.forward.machine.sizes[sort]);
        states.for_each(|state| set.insert(state.index()));
        set
    }

    /// The demand for some of the states that can be reached with a marking, unless they are none.
    fn demand(&mut self, sort: Sort, marking: Marking, states: FixedBitSet) -> Option<Demand> {
        let asks_nothing = states.count_ones(..) == self.states(sort, marking).len();
        let key = Key { sort, marking, states };
        let size = least(&self.sizes, &key)?;
        if asks_nothing && (marking == 0 || self.style == Style::Sets) {
            return Some(Demand::NONE);
        }
        let demand = self.keys.number(key);
        if demand == self.facts.next_id() {
            self.facts.push(Facts { size, ..Facts::default() });
        }
        Some(demand)
    }

    /// What it asks of a whole witness, unless nothing meets that.
    pub fn whole(&mut self) -> Option<Demand> {
        let all = (1 << self.forward.nodes.len()) - 1;
        let accepting = self.states(HORIZONTAL, all).filter(|&s| self.forward.machine.accepting[s]);
        self.demand(HORIZONTAL, all, self.set_of(HORIZONTAL, accepting))
    }

    /// The fewest nodes that meet a demand.
    pub fn size(&self, demand: Demand) -> u64 {
        self.facts.get(demand).map_or(0, |facts| facts.size)
    }

    /// How hard a demand looks: the nodes that it takes beyond those that any would, or one if it
    /// has a variable to place.
    pub fn weight(&self, demand: Demand) -> u64 {
        let Some(facts) = self.facts.get(demand) else { return 0 };
        let key = self.key(demand);
        (facts.size - u64::from(key.sort == VERTICAL)).max((key.marking != 0).into())
    }

    /// The places of the node variables that lie in whatever meets a demand.
    pub fn marked(&self, demand: Demand) -> impl Iterator<Item = usize> {
        self.cube(self.key(demand).marking, 0).into_iter().map(|literal| literal.0)
    }

    fn cube(&self, marking: Marking, ones: Marking) -> Cube {
        let nodes =
            self.forward.nodes.iter().enumerate().filter(|(bit, _)| marking >> bit & 1 == 1);
        nodes.map(|(bit, &place)| (place, ones >> bit & 1 == 1)).collect()
    }

    /// For some labels, how many nodes with that label a demand takes at least.
    pub fn needs(
        &mut self,
        demand: Demand,
        alphabet: &Alphabet,
        meter: &mut Meter,
    ) -> Result<Arc<[(LabelId, u64)]>, Limit> {
        if let Some(known) = &self.facts[demand].needs {
            return Ok(known.clone());
        }
        if self.label_costs.is_none() {
            let costs = |(label, own): (LabelId, LabelClass)| {
                Ok((label, self.forward.costs(|class| (class == own).into(), meter)?))
            };
            let lone = self.forward.lone_labels(alphabet).into_iter();
            self.label_costs = Some(lone.map(costs).collect::<Result<_, Limit>>()?);
        }
        let need =
            |(label, costs): &(LabelId, Costs)| Some((*label, least(costs, self.key(demand))?));
        let needs = self.label_costs.iter().flatten().filter_map(need).filter(|need| need.1 > 0);
        let needs = needs.collect();
        Ok(self.facts[demand].needs.insert(needs).clone())
    }

    pub fn class_of(&self, label: LabelId) -> LabelClass {
        labels::lookup(&self.forward.class_of, label)
    }

    /// The ways to meet a demand: on a tree with a label of this class, or on a forest that is not
    /// empty. Those that ask least of the children, or of the last tree, come first.
    pub fn ways(
        &mut self,
        demand: Demand,
        class: LabelClass,
        meter: &mut Meter,
    ) -> Result<Arc<[Way]>, Limit> {
        if let Some(known) = self.facts[demand].ways.get(&class) {
            return Ok(known.clone());
        }
        let key = self.key(demand).clone();
        let mut ways = Vec::new();
        if key.sort == VERTICAL {
            self.read(&key, class, &mut ways, meter)?;
            ways.sort_by_key(|way| self.weight(way.forest));
        } else {
            for in_tree in (0..=key.marking).filter(|part| part & !key.marking == 0) {
                self.part(&key, in_tree, &mut ways, meter)?;
            }
            ways.sort_by_key(|way| (self.weight(way.tree), self.weight(way.forest)));
        }
        Ok(self.facts[demand].ways.entry(class).or_insert(ways.into()).clone())
    }

    fn read(
        &mut self,
        key: &Key,
        class: LabelClass,
        ways: &mut Vec<Way>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        for at in 0..self.forward.readings[class].len() {
            let reading = &self.forward.readings[class][at];
            if reading.marking & !key.marking != 0 {
                continue;
            }
            let (below, cube) = (key.marking ^ reading.marking, reading.cube.clone());
            let all = self.states(HORIZONTAL, below);
            meter.spend(Work::ALLOCATION + Work::CELL * all.len())?;
            let fit = all.filter(|&state| key.states.contains(reading.outputs[state].index()));
            let sets = match self.style {
                Style::States => {
                    fit.map(|one| self.set_of(HORIZONTAL, [one].into_iter())).collect()
                }
                _ => vec![self.set_of(HORIZONTAL, fit)],
            };
            let demands = sets.into_iter().filter_map(|set| self.demand(HORIZONTAL, below, set));
            ways.extend(demands.map(|forest| Way {
                cube: cube.clone(),
                forest,
                tree: Demand::NONE,
            }));
        }
        Ok(())
    }

    /// Adds the ways to part a demand with just the variables `in_tree` in the last tree.
    fn part(
        &mut self,
        key: &Key,
        in_tree: Marking,
        ways: &mut Vec<Way>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (before, table) = (key.marking ^ in_tree, &self.forward.machine.table);
        let mut columns = Vec::new();
        for tree in self.states(VERTICAL, in_tree) {
            let all = self.states(HORIZONTAL, before);
            meter.spend(Work::ALLOCATION + Work::READ * all.len())?;
            let fit = all.filter(|&left| key.states.contains(table.cell(left, tree).index()));
            columns.push((tree, self.set_of(HORIZONTAL, fit)));
        }
        let rectangles = match self.style {
            Style::States => self.cells(&columns, meter)?,
            _ => self.rectangles(&columns, meter)?,
        };
        for (forests, trees) in rectangles {
            let sides =
                self.demand(HORIZONTAL, before, forests).zip(self.demand(VERTICAL, in_tree, trees));
            let cube = self.cube(key.marking, in_tree);
            ways.extend(sides.map(|(forest, tree)| Way { cube, forest, tree }));
        }
        Ok(())
    }

    /// Covers the `columns`, each a tree with the forests that fit before it. Each distinct column
    /// gives a maximal rectangle, which is needless if smaller columns make it up between them.
    fn rectangles(
        &self,
        columns: &[(State, FixedBitSet)],
        meter: &mut Meter,
    ) -> Result<Vec<(FixedBitSet, FixedBitSet)>, Limit> {
        let mut distinct = Numbering::default();
        columns.iter().for_each(|column| _ = distinct.number(&column.1));
        let mut rectangles = Vec::new();
        for &forests in &distinct.values {
            meter.spend(Work::READ * columns.len() * (1 + forests.as_slice().len()))?;
            let mut covered = FixedBitSet::with_capacity(forests.len());
            for &smaller in distinct.values.iter().filter(|other| other.is_subset(forests)) {
                if !std::ptr::eq(smaller, forests) {
                    covered.union_with(smaller);
                }
            }
            if covered != *forests {
                let trees = columns.iter().filter(|column| forests.is_subset(&column.1));
                rectangles.push((forests.clone(), self.set_of(VERTICAL, trees.map(|c| c.0))));
            }
        }
        Ok(rectangles)
    }

    /// Covers the `columns` one cell at a time.
    fn cells(
        &self,
        columns: &[(State, FixedBitSet)],
        meter: &mut Meter,
    ) -> Result<Vec<(FixedBitSet, FixedBitSet)>, Limit> {
        let (one, mut cells) = (|sort, state| self.set_of(sort, [state].into_iter()), Vec::new());
        for (tree, forests) in columns {
            meter.spend(
                Work::ALLOCATION * forests.count_ones(..) * (2 + forests.as_slice().len()),
            )?;
            let lefts = forests.ones().map(State::new);
            cells.extend(lefts.map(|left| (one(HORIZONTAL, left), one(VERTICAL, *tree))));
        }
        Ok(cells)
    }
}
