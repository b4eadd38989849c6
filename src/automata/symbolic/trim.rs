//! Dropping unreachable states, and numbering the rest in an order that only the structure decides.

use std::sync::Arc;

use super::{Diagrams, Machine, NO_STATE, READER, SORTS, Sort, State};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Node, Ref};
use crate::kernel::error::Limit;
use crate::kernel::work::{Space, Work};

/// The states of each sort in the order of their discovery, and the inverse of that.
struct Numbering {
    order: [Vec<State>; SORTS],
    names: [Vec<State>; SORTS],
}

impl Numbering {
    #[inline]
    fn name(&mut self, sort: Sort, state: State) -> State {
        let name = &mut self.names[sort][state as usize];
        if *name == NO_STATE {
            *name = self.order[sort].len() as State;
            self.order[sort].push(state);
        }
        *name
    }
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
    pub fn trim(&self, meter: &mut Meter) -> Result<(Machine, Vec<State>), Limit> {
        let shape = self.shape;
        let mut machine = Machine::blank(shape);
        let names = self.sizes.map(|size| vec![NO_STATE; size]);
        let mut found = Numbering { order: Default::default(), names };
        shape.starts().for_each(|sort| machine.start[sort] = found.name(sort, self.start[sort]));
        let mut copies = self.diagrams.each_ref().map(|diagrams| vec![None; diagrams.nodes.len()]);
        // How many states have read a letter, and how many rows and columns have met.
        let (mut read, mut height, mut width) = (0, 0, 0);
        loop {
            let (rows, columns) = shape.table().unwrap_or((SORTS - 1, SORTS - 1));
            if let Some(&state) = found.order[READER].get(read) {
                for target in shape.targets() {
                    let Diagrams { nodes, roots } = &mut machine.diagrams[target];
                    let (old, copies) = (&self.diagrams[target], &mut copies[target]);
                    let leaf = |state| found.name(target, state);
                    roots.push(copy(&old.nodes, old.roots[state as usize], copies, nodes, leaf));
                }
                meter.spend(Work::ENTRY)?;
                read += 1;
            } else if let Some(&left) = found.order[rows].get(height) {
                meter.spend(Work::READ * width)?;
                for column in 0..width {
                    found.name(READER, self.cell(left, found.order[columns][column]));
                }
                height += 1;
            } else if let Some(&right) = found.order[columns].get(width) {
                meter.spend(Work::READ * height)?;
                for row in 0..height {
                    found.name(READER, self.cell(found.order[rows][row], right));
                }
                width += 1;
            } else {
                break;
            }
        }
        if let Some((rows, columns)) = shape.table() {
            meter.budget().reserve(Space::ID * height * width)?;
            let mut table = Vec::with_capacity(height * width);
            for &left in &found.order[rows] {
                let cells = found.order[columns].iter().map(|&right| self.cell(left, right));
                table.extend(cells.map(|cell| found.names[READER][cell as usize]));
            }
            machine.table = Arc::new(table);
        }
        for sort in shape.sorts() {
            let rename = |state: State| *found.names[sort].get(state as usize).unwrap_or(&NO_STATE);
            machine.sizes[sort] = found.order[sort].len();
            (machine.dead[sort], machine.top[sort]) =
                (rename(self.dead[sort]), rename(self.top[sort]));
        }
        let judged = std::mem::take(&mut found.order[shape.judged()]);
        machine.accepting = judged.iter().map(|&state| self.accepting[state as usize]).collect();
        Ok((machine, judged))
    }
}

/// Copies a diagram from `old` to `new`, renaming its leaves.
fn copy(
    old: &[Node],
    root: Ref,
    copies: &mut [Option<Ref>],
    new: &mut Vec<Node>,
    mut leaf: impl FnMut(State) -> State,
) -> Ref {
    let mut known = |diagram: Ref, copies: &[Option<Ref>]| {
        if diagram.is_leaf() {
            Some(Ref::leaf(leaf(diagram.state())))
        } else {
            copies[diagram.index()]
        }
    };
    let mut path = Vec::new();
    loop {
        if let Some(done) = known(root, copies) {
            return done;
        }
        let at = path.last().copied().unwrap_or(root);
        let node = old[at.index()];
        let Some(low) = known(node.low, copies) else {
            path.push(node.low);
            continue;
        };
        let Some(high) = known(node.high, copies) else {
            path.push(node.high);
            continue;
        };
        copies[at.index()] = Some(Ref(new.len() as u32));
        new.push(Node { low, high, ..node });
        path.pop();
    }
}
