//! A conjunct's automaton, with its letters listed and its node variables followed.
//!
//! A *marking* says which of the conjunct's node variables lie in a forest. Only forests in which
//! each marks at most one node are considered, so ill-formed markings cost nothing.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::automata::forest::{Alphabet, labels};
use crate::automata::symbolic::{HORIZONTAL, Machine, Sort, VERTICAL};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, LabelId, State, Track, id_type};
use crate::kernel::numbering::{IdNumbering, Numbering};
use crate::kernel::smallest::{SmallestFirst, Ties};
use crate::kernel::work::Work;

/// One bit for each of [`Forward::nodes`].
pub(super) type Marking = usize;

/// Values for some of the conjunct's variables, by their places among its arguments.
pub(super) type Cube = SmallVec<[(usize, bool); 2]>;

/// With more node variables in one conjunct, its markings are too many to list.
const MOST_NODES: usize = 20;

id_type! {
    /// Labels that the automaton cannot tell apart.
    pub(super) struct LabelClass;
}

/// Some letters that act alike.
pub(super) struct Reading {
    pub cube: Cube,
    /// The node variables that they mark.
    pub marking: Marking,
    /// λ, by the children's state.
    pub outputs: IdVec<State, State>,
}

/// By sort and marking, the states that can be reached, each with its least cost.
pub(super) type Costs = FxHashMap<(Sort, Marking), Vec<(State, u64)>>;

pub(super) struct Forward {
    pub machine: Arc<Machine>,
    /// The places of the node variables that it tests, in the order of their tracks.
    pub nodes: Vec<usize>,
    pub class_of: labels::Runs<LabelClass>,
    pub readings: IdVec<LabelClass, Vec<Reading>>,
}

/// A variable that an automaton tests.
#[derive(Clone, Copy)]
pub(super) struct Tested {
    pub track: Track,
    pub place: usize,
    pub is_node: bool,
}

impl Forward {
    /// `tested` is in the order of the tracks.
    pub fn new(
        machine: Arc<Machine>,
        tested: &[Tested],
        alphabet: &Alphabet,
        meter: &mut Meter,
    ) -> Result<Forward, Limit> {
        let nodes: Vec<usize> = tested.iter().filter(|t| t.is_node).map(|t| t.place).collect();
        if nodes.len() > MOST_NODES {
            return Err(Limit::Suspended);
        }
        let diagrams = &machine.diagrams[VERTICAL];
        let by_label = |&root: &Ref| labels::split(&diagrams.nodes, root, alphabet.bits());
        let rows: Vec<labels::Runs<Ref>> = diagrams.roots.iter().map(by_label).collect();
        let mut firsts: Vec<LabelId> = rows.iter().flatten().map(|run| run.0).collect();
        firsts.retain(|label| label.index() < alphabet.len());
        firsts.sort_unstable();
        firsts.dedup();
        let (mut classes, mut class_of) = (IdNumbering::default(), Vec::new());
        for label in firsts {
            meter.spend(Work::EDGE * rows.len())?;
            let column: Vec<Ref> = rows.iter().map(|row| labels::lookup(row, label)).collect();
            class_of.push((label, classes.number(column)));
        }
        let list = |column| readings(&machine, column, tested, meter);
        let readings = classes.values.into_iter().map(list).collect::<Result<_, _>>()?;
        Ok(Forward { machine, nodes, class_of, readings })
    }

    /// The class of each label that is alone in its class.
    pub fn lone_labels(&self, alphabet: &Alphabet) -> Vec<(LabelId, LabelClass)> {
        let mut sizes = IdVec::filled(0, self.readings.len());
        let ends = self.class_of.iter().skip(1).map(|run| run.0.index()).chain([alphabet.len()]);
        self.class_of.iter().zip(ends).for_each(|(run, end)| sizes[run.1] += end - run.0.index());
        self.class_of.iter().copied().filter(|run| sizes[run.1] == 1).collect()
    }

    /// The least cost of reaching each state, where a node costs the `price` of its label.
    pub fn costs(
        &self,
        price: impl Fn(LabelClass) -> u64,
        meter: &mut Meter,
    ) -> Result<Costs, Limit> {
        let (mut keys, mut costs) = (Numbering::default(), Costs::default());
        let mut queue = SmallestFirst::new(Ties::FirstOffered);
        let mut offer = |queue: &mut SmallestFirst<u64, _>, key: (Sort, Marking, State), cost| {
            queue.offer(crate::kernel::ids::Id::index(keys.number(key)), cost, key);
        };
        offer(&mut queue, (HORIZONTAL, 0, self.machine.start[HORIZONTAL]), 0);
        let mut settled: [Vec<(Marking, State, u64)>; 2] = Default::default();
        while let Some(best) = queue.settle() {
            let ((sort, marking, state), cost) = (best.way, best.cost);
            settled[sort].push((marking, state, cost));
            costs.entry((sort, marking)).or_default().push((state, cost));
            for (class, readings) in self.readings.entries().filter(|_| sort == HORIZONTAL) {
                meter.spend(Work::LOOKUP * readings.len())?;
                for reading in readings.iter().filter(|reading| reading.marking & marking == 0) {
                    let tree = (VERTICAL, marking | reading.marking, reading.outputs[state]);
                    offer(&mut queue, tree, cost.saturating_add(price(class)));
                }
            }
            let others = &settled[HORIZONTAL + VERTICAL - sort];
            meter.spend(Work::EDGE * others.len())?;
            for &(marks, other, more) in others.iter().filter(|other| other.0 & marking == 0) {
                let (left, right) =
                    if sort == HORIZONTAL { (state, other) } else { (other, state) };
                let forest = (HORIZONTAL, marking | marks, self.machine.table.cell(left, right));
                offer(&mut queue, forest, cost.saturating_add(more));
            }
        }
        Ok(costs)
    }
}

/// Follows a diagram for each horizontal state together. Every node variable gets a value, and a
/// set only where it matters.
fn readings(
    machine: &Machine,
    column: Vec<Ref>,
    tested: &[Tested],
    meter: &mut Meter,
) -> Result<Vec<Reading>, Limit> {
    let nodes = &machine.diagrams[VERTICAL].nodes;
    let (mut readings, mut pending) = (Vec::new(), vec![(column, tested, Cube::new(), 0, 1)]);
    while let Some((column, tested, cube, marking, next_bit)) = pending.pop() {
        meter.spend(Work::ALLOCATION + Work::CELL * column.len())?;
        let Some((variable, rest)) = tested.split_first() else {
            let outputs = column.iter().map(|leaf| leaf.state()).collect();
            readings.push(Reading { cube, marking, outputs });
            continue;
        };
        let branches = |&d: &Ref| diagram::top(nodes, d).cofactors(d, variable.track);
        let (low, high): (Vec<Ref>, Vec<Ref>) = column.iter().map(branches).unzip();
        if !variable.is_node && low == high {
            pending.push((low, rest, cube, marking, next_bit));
            continue;
        }
        let (bit, after) = if variable.is_node { (next_bit, next_bit << 1) } else { (0, next_bit) };
        let with = |value| cube.iter().copied().chain([(variable.place, value)]).collect();
        pending.push((high, rest, with(true), marking | bit, after));
        pending.push((low, rest, with(false), marking, after));
    }
    Ok(readings)
}
