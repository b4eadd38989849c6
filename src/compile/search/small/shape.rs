//! The unknown shape of a forest of n nodes, which are numbered in document order.
//!
//! The unknowns say which nodes lie below which. They describe a forest exactly if the nodes below
//! each node follow it without a gap, and "below" is transitive.

use super::circuit::{Bit, Circuit};
use crate::kernel::error::Limit;
use crate::kernel::work::Work;
use crate::logic::Atom;

pub(super) struct UnknownShape {
    /// By a node and a later one, whether the second is below the first.
    above: Vec<Vec<Bit>>,
}

impl UnknownShape {
    pub fn new(nodes: usize, circuit: &mut Circuit) -> Result<UnknownShape, Limit> {
        let never = circuit.constant(false);
        let mut row =
            |x| (0..nodes).map(|y| if x < y { circuit.unknown() } else { never }).collect();
        let above: Vec<Vec<Bit>> = (0..nodes).map(&mut row).collect();
        for x in 0..nodes {
            for z in x + 2..nodes {
                circuit.require([!above[x][z], above[x][z - 1]]);
                (x + 1..z).for_each(|y| circuit.require([!above[x][y], !above[y][z], above[x][z]]));
                circuit.spend(Work::NONE)?;
            }
        }
        Ok(UnknownShape { above })
    }

    pub fn nodes(&self) -> usize {
        self.above.len()
    }

    /// Whether `y` is below `x`. Either may lie outside the forest.
    pub fn is_above(&self, x: usize, y: usize, circuit: &Circuit) -> Bit {
        self.above.get(x).and_then(|row| row.get(y).copied()).unwrap_or(circuit.constant(false))
    }

    /// Whether none of the nodes from `first` on is above `y`.
    fn is_uncovered(&self, first: usize, y: usize, circuit: &mut Circuit) -> Bit {
        circuit.all((first..y).map(|between| !self.above[between][y]))
    }

    /// Whether an atom about the shape holds of two nodes. One about a single node ignores `y`.
    pub fn relates(&self, atom: Atom, x: usize, y: usize, circuit: &mut Circuit) -> Bit {
        match atom {
            Atom::Root => self.is_uncovered(0, x, circuit),
            Atom::Leaf => !self.is_above(x, x + 1, circuit),
            Atom::First if x == 0 => circuit.constant(true),
            Atom::First => self.above[x - 1][x],
            Atom::Last => {
                let later = (x + 1..self.nodes()).map(|y| self.relates(Atom::Later, x, y, circuit));
                let later: Vec<Bit> = later.collect();
                !circuit.any(later)
            }
            Atom::Equal => circuit.constant(x == y),
            Atom::Before => circuit.constant(x < y),
            Atom::Descendant => self.above[y][x],
            Atom::Child => {
                let direct = self.is_uncovered(y + 1, x, circuit);
                circuit.all([self.above[y][x], direct])
            }
            // Nothing from `x` on is above `y`, and all that is above `x` is above `y` too.
            Atom::Later if x < y => {
                let shared = |z: usize| circuit.any([!self.above[z][x], self.above[z][y]]);
                let mut conditions: Vec<Bit> = (0..x).map(shared).collect();
                conditions.push(self.is_uncovered(x, y, circuit));
                circuit.all(conditions)
            }
            Atom::Next if x < y => {
                let adjacent =
                    if y == x + 1 { circuit.constant(true) } else { self.above[x][y - 1] };
                let later = self.relates(Atom::Later, x, y, circuit);
                circuit.all([adjacent, later])
            }
            _ => circuit.constant(false),
        }
    }
}
