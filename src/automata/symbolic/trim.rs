//! Dropping unreachable states, and numbering the rest in an order that only the structure decides.

use std::sync::Arc;

use super::table::{Cell, Side, Table};
use super::{Diagrams, Machine, Names, READER, SORTS, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Node, NodeId, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::work::{Space, Work};

/// The states of each sort in the order of their discovery, and the inverse of that.
struct Discovery<'m> {
    machine: &'m Machine,
    order: [IdVec<State, State>; SORTS],
    names: [Names; SORTS],
}

impl Machine {
    /// The minimal automaton of any automaton's language.
    pub fn normalize(&self, meter: &mut Meter) -> Result<Machine, Limit> {
        self.trim(meter)?.0.minimize(meter)
    }

    /// The reachable part, and the old number of each of its judged states.
    ///
    /// States and nodes are numbered breadth-first, low branches first, so isomorphic automata
    /// become equal. Stored automata rely on this order.
    pub fn trim(&self, meter: &mut Meter) -> Result<(Machine, Names), Limit> {
        let shape = self.shape;
        let mut machine = Machine::blank(shape);
        let names = self.sizes.map(|size| IdVec::filled(State::NONE, size));
        let mut found = Discovery { machine: self, order: Default::default(), names };
        shape.starts().for_each(|sort| machine.start[sort] = found.name(sort, self.start[sort]));
        let mut copies = self.diagrams.each_ref().map(|old| IdVec::filled(None, old.nodes.len()));
        // How many states have read a letter, and how many rows and columns have met.
        let (mut read, mut height, mut width) = (0, 0, 0);
        loop {
            let (rows, columns) = shape.table().unwrap_or((SORTS - 1, SORTS - 1));
            if let Some(&state) = found.order[READER].get(State::new(read)) {
                for target in shape.targets() {
                    let Diagrams { nodes, roots } = &mut machine.diagrams[target];
                    let (old, copies) = (&self.diagrams[target], &mut copies[target]);
                    let leaf = |state| found.name(target, state);
                    roots.push(copy(&old.nodes, old.roots[state], copies, nodes, leaf));
                }
                meter.spend(Work::ENTRY)?;
                read += 1;
            } else if let Some(&left) = found.order[rows].get(State::new(height)) {
                found.meet(Side::Left, left, columns, width, meter)?;
                height += 1;
            } else if let Some(&right) = found.order[columns].get(State::new(width)) {
                found.meet(Side::Right, right, rows, height, meter)?;
                width += 1;
            } else {
                break;
            }
        }
        if let Some(sorts) = shape.table() {
            machine.table = Arc::new(found.table(sorts, meter)?);
        }
        for sort in shape.sorts() {
            let rename = |state: State| *found.names[sort].get(state).unwrap_or(&State::NONE);
            machine.sizes[sort] = found.order[sort].len();
            machine.dead[sort] = rename(self.dead[sort]);
            machine.top[sort] = rename(self.top[sort]);
        }
        let judged = std::mem::take(&mut found.order[shape.judged()]);
        machine.accepting = judged.iter().map(|&state| self.accepting[state]).collect();
        Ok((machine, judged))
    }
}

impl Discovery<'_> {
    #[inline]
    fn name(&mut self, sort: Sort, state: State) -> State {
        let name = &mut self.names[sort][state];
        if *name == State::NONE {
            *name = self.order[sort].push(state);
        }
        *name
    }

    /// Names what `state` combines to with the first `count` states of the sort `others`, in turn.
    fn meet(
        &mut self,
        side: Side,
        state: State,
        others: Sort,
        count: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let table = &self.machine.table;
        let Some(blank) = table.blank() else {
            for other in State::range(count) {
                let (left, right) = side.arrange(state, self.order[others][other]);
                self.name(READER, table.cell(left, right));
            }
            return meter.spend(Work::READ * count);
        };
        let line = table.line(side, state);
        let named = line.iter().map(|&(other, result)| (self.names[others][other], result));
        let mut met: Vec<_> = named.filter(|(other, _)| other.index() < count).collect();
        met.sort_unstable();
        let first_gap = met.iter().zip(State::range(count)).take_while(|(a, b)| a.0 == *b).count();
        if first_gap < count {
            met.insert(first_gap, (State::new(first_gap), blank));
        }
        met.into_iter().for_each(|(_, result)| _ = self.name(READER, result));
        meter.spend(Work::EDGE * (1 + line.len()))
    }

    /// The table under the new names.
    fn table(&self, (rows, columns): (Sort, Sort), meter: &mut Meter) -> Result<Table, Limit> {
        let (old, results) = (&self.machine.table, &self.names[READER]);
        let (height, width) = (self.order[rows].len(), self.order[columns].len());
        meter.budget().reserve(Space::ID * old.stored().min(height * width))?;
        if let Some(blank) = old.blank() {
            let rename = |Cell { left, right, result }| Cell {
                left: self.names[rows][left],
                right: self.names[columns][right],
                result: results[result],
            };
            let reached = |cell: &Cell| cell.left != State::NONE && cell.right != State::NONE;
            let entries = old.entries().map(rename).filter(reached).collect();
            return Table::listed((height, width), results[blank], entries, meter.budget());
        }
        let mut all = Vec::with_capacity(height * width);
        for &left in &self.order[rows] {
            all.extend(self.order[columns].iter().map(|&right| results[old.cell(left, right)]));
        }
        Ok(Table::full(width, all))
    }
}

/// Copies a diagram from `old` to `new`, renaming its leaves.
fn copy(
    old: &Nodes,
    root: Ref,
    copies: &mut IdVec<NodeId, Option<Ref>>,
    new: &mut Nodes,
    mut leaf: impl FnMut(State) -> State,
) -> Ref {
    let mut known = |diagram: Ref, copies: &IdVec<NodeId, Option<Ref>>| {
        if diagram.is_leaf() {
            Some(Ref::leaf(leaf(diagram.state())))
        } else {
            copies[diagram.id()]
        }
    };
    let mut path = Vec::new();
    loop {
        if let Some(done) = known(root, copies) {
            return done;
        }
        let at = path.last().copied().unwrap_or(root);
        let node = old[at.id()];
        let Some(low) = known(node.low, copies) else {
            path.push(node.low);
            continue;
        };
        let Some(high) = known(node.high, copies) else {
            path.push(node.high);
            continue;
        };
        copies[at.id()] = Some(Ref::node(new.push(Node { low, high, ..node })));
        path.pop();
    }
}
