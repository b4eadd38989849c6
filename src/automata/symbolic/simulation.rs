//! Bisimulation and simulation on what projection makes of a word automaton.
//!
//! States that the projected tracks told apart can behave alike without them. In a linear equation
//! every carry has its own language, and none includes another; with a variable projected they fall
//! into a few classes, and form chains. So these relations can shrink subsets that inclusion
//! between the deterministic states leaves alone.

use fixedbitset::FixedBitSet;

use super::project::{Nondeterministic, Subsets};
use super::{Diagrams, Machine, Names};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, Builder, Copies, Node, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State, Track};
use crate::kernel::partition::Partition;
use crate::kernel::subsets::{ScratchSet, SubsetTable};
use crate::kernel::work::{Space, Work};

/// A projected automaton's quotient by its coarsest forward bisimulation.
pub(super) struct Quotient {
    automaton: Nondeterministic,
    /// Each state's class, and a state of each class.
    class_of: Names,
    representatives: Names,
    /// By class, the other classes that simulate it, once that is known.
    above: Option<IdVec<State, FixedBitSet>>,
    classes: ScratchSet<State>,
}

impl Quotient {
    /// Refines in whole rounds. The meter's cap keeps a long run from costing more than it saves.
    pub fn new(
        machine: &Machine,
        projected: &[Track],
        meter: &mut Meter,
    ) -> Result<Quotient, Limit> {
        let whole = Subsets::new(machine, projected).into_nondeterministic(meter)?;
        let (mut partition, mut moved) = (Partition::new(whole.accepting.len()), Vec::new());
        partition.mark_all();
        partition.split(|state| whole.accepting[state].into(), &mut moved);
        loop {
            // Every state's diagram, with sets of blocks at the leaves: equal if its `Ref` is.
            let (mut table, mut blocks, mut leaves) =
                (SubsetTable::default(), ScratchSet::default(), Names::default());
            let class = |state: State| State::from_raw(partition.blocks()[state].raw());
            for set in &whole.sets {
                meter.spend(Work::LOOKUP + Work::READ * set.len())?;
                blocks.clear();
                set.iter().for_each(|&state| _ = blocks.insert(class(state)));
                leaves.push(State::from_raw(table.intern_within(blocks.members(), &blocks).0));
            }
            let (mut builder, mut copies) = (Builder::default(), Copies::default());
            let copy = |diagram: Ref, copies: &Copies| diagram.map(copies, |set| leaves[set]);
            for node in &whole.diagrams.nodes {
                meter.spend(Work::EDGE)?;
                let (low, high) = (copy(node.low, &copies), copy(node.high, &copies));
                copies.push(builder.node(Node { low, high, ..*node }, meter.budget())?);
            }
            let root = |state: State| copy(whole.diagrams.roots[state], &copies);
            moved.clear();
            partition.mark_all();
            partition.split(|state| root(state).vertex().raw().into(), &mut moved);
            if !moved.is_empty() {
                continue;
            }
            let class_of: Names =
                partition.blocks().iter().map(|block| State::from_raw(block.raw())).collect();
            let mut representatives = Names::filled(State::FIRST, partition.block_count());
            class_of.entries().for_each(|(state, &class)| representatives[class] = state);
            // A set with the top state is cut down to it, so that state must stand for its class.
            if let Some(&class) = class_of.get(machine.top[0]) {
                representatives[class] = machine.top[0];
            }
            let mut sets =
                IdVec::filled(Vec::new(), leaves.iter().max().map_or(0, |last| last.index() + 1));
            (0..).zip(sets.iter_mut()).for_each(|(set, members)| table.decode(set, members));
            let automaton = Nondeterministic {
                diagrams: Diagrams {
                    nodes: builder.nodes,
                    roots: representatives.iter().map(|&state| root(state)).collect(),
                },
                sets,
                accepting: representatives.iter().map(|&state| whole.accepting[state]).collect(),
            };
            return Ok(Quotient {
                automaton,
                class_of,
                representatives,
                above: None,
                classes: ScratchSet::default(),
            });
        }
    }

    /// About the least that [`Quotient::simulate`] costs.
    pub fn simulation_cost(&self) -> Work {
        Work::EDGE * self.representatives.len().pow(2)
    }

    pub fn knows_simulation(&self) -> bool {
        self.above.is_some()
    }

    /// Finds the greatest simulation, by dropping pairs until those left justify each other.
    pub fn simulate(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let (automaton, count) = (&self.automaton, self.representatives.len());
        meter.budget().reserve(Space::BYTE * count * count / 8)?;
        let fits = |small: State| {
            State::range(count)
                .filter(|&large| automaton.accepting[small] <= automaton.accepting[large])
                .map(State::index)
                .collect()
        };
        let mut above: IdVec<State, FixedBitSet> = State::range(count).map(fits).collect();
        let (mut pending, mut changed) = (Vec::new(), true);
        while std::mem::take(&mut changed) {
            for small in State::range(count).rev() {
                for large in
                    above[small].clone().ones().map(State::new).filter(|&large| large != small)
                {
                    pending.clear();
                    pending.push([small, large].map(|class| automaton.diagrams.roots[class]));
                    if !automaton.matches(&mut pending, &above, meter)? {
                        above[small].remove(large.index());
                        changed = true;
                    }
                }
            }
        }
        self.above = Some(above);
        Ok(())
    }

    /// Sets `kept` to one member for each class of `members` that no other class there simulates.
    pub fn reduce(
        &mut self,
        members: &[State],
        kept: &mut Vec<State>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        self.classes.clear();
        members.iter().for_each(|&state| _ = self.classes.insert(self.class_of[state]));
        kept.clear();
        let Some(above) = &self.above else {
            kept.extend(self.classes.members().iter().map(|&class| self.representatives[class]));
            return Ok(());
        };
        let below = |small: State, large: State| above[small].contains(large.index());
        for &class in self.classes.members() {
            // Of two classes that simulate each other, the first stays.
            let beaten =
                |&other: &State| below(class, other) && (other < class || !below(other, class));
            let winner = self.classes.members().iter().position(beaten);
            meter.spend(Work::READ * winner.unwrap_or(self.classes.members().len()) / 2)?;
            kept.extend(winner.is_none().then(|| self.representatives[class]));
        }
        Ok(())
    }
}

impl Nondeterministic {
    /// Whether, for each pair of diagrams and each letter, every state that the first leads to has
    /// one `above` it that the second leads to.
    fn matches(
        &self,
        pending: &mut Vec<[Ref; 2]>,
        above: &IdVec<State, FixedBitSet>,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        while let Some([small, large]) = pending.pop() {
            meter.spend(Work::CELL)?;
            if small == large {
                continue;
            }
            if small.is_leaf() && large.is_leaf() {
                let (small, large) = (&self.sets[small.state()], &self.sets[large.state()]);
                meter.spend(Work::READ * small.len() * large.len() / 4)?;
                if !small.iter().all(|&p| large.iter().any(|&q| above[p].contains(q.index()))) {
                    return Ok(false);
                }
                continue;
            }
            let (a, b) = (
                diagram::top(&self.diagrams.nodes, small),
                diagram::top(&self.diagrams.nodes, large),
            );
            let track = a.track.min(b.track);
            let (a, b) = (a.cofactors(small, track), b.cofactors(large, track));
            pending.extend([[a.1, b.1], [a.0, b.0]]);
        }
        Ok(true)
    }
}
