//! Automata that are computed on demand, and the one worklist that makes them explicit.

use std::ops::Deref;
use std::sync::Arc;

use super::{Machine, READER, Shape, Sort, State};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, MAX_ID, Node, Ref};
use crate::kernel::error::Limit;
use crate::kernel::work::{Space, Work};

/// A deterministic automaton that works out a transition when it is asked for it.
///
/// States of each sort are numbered from 0 as they turn up. A call that fails leaves the
/// automaton consistent, so work that ran into a meter's cap can go on under a higher one.
pub(crate) trait Implicit {
    fn shape(&self) -> Shape;

    /// How many states of this sort have turned up.
    fn count(&self, sort: Sort) -> usize;

    /// The state of the empty structure.
    fn start(&mut self, sort: Sort, meter: &mut Meter) -> Result<State, Limit>;

    fn accepts(&mut self, state: State, meter: &mut Meter) -> Result<bool, Limit>;

    /// The diagram from a state of sort 0 to states of sort `target`.
    fn read(&mut self, target: Sort, state: State, meter: &mut Meter) -> Result<Ref, Limit>;

    /// The nodes of the diagrams returned so far.
    fn nodes(&self, target: Sort) -> &[Node];

    fn combine(&mut self, left: State, right: State, meter: &mut Meter) -> Result<State, Limit>;

    /// A state known to reject in every context, or `NO_STATE`.
    fn dead(&self, sort: Sort) -> State;

    /// A state known to accept in every context, or `NO_STATE`.
    fn top(&self, sort: Sort) -> State;

    /// Lengthens `row`, the table's row for `left`, to `width` columns.
    fn extend_row(
        &mut self,
        left: State,
        row: &mut Vec<State>,
        width: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        for right in row.len()..width {
            row.push(self.combine(left, right as State, meter)?);
        }
        Ok(())
    }

    /// Gives up the nodes, once nothing more will be asked.
    fn take_nodes(&mut self, target: Sort) -> Vec<Node> {
        self.nodes(target).to_vec()
    }

    /// The automaton, if it is explicit already.
    fn explicit(&self) -> Option<&Machine> {
        None
    }

    #[inline]
    fn node(&self, target: Sort, diagram: Ref) -> Node {
        diagram::top(self.nodes(target), diagram)
    }
}

impl<M: Deref<Target = Machine>> Implicit for M {
    #[inline]
    fn shape(&self) -> Shape {
        self.shape
    }

    #[inline]
    fn count(&self, sort: Sort) -> usize {
        self.sizes[sort]
    }

    fn start(&mut self, sort: Sort, _: &mut Meter) -> Result<State, Limit> {
        Ok(self.start[sort])
    }

    #[inline]
    fn accepts(&mut self, state: State, _: &mut Meter) -> Result<bool, Limit> {
        Ok(self.accepting[state as usize])
    }

    #[inline]
    fn read(&mut self, target: Sort, state: State, _: &mut Meter) -> Result<Ref, Limit> {
        Ok(self.diagrams[target].roots[state as usize])
    }

    #[inline]
    fn nodes(&self, target: Sort) -> &[Node] {
        &self.diagrams[target].nodes
    }

    #[inline]
    fn combine(&mut self, left: State, right: State, _: &mut Meter) -> Result<State, Limit> {
        Ok(self.cell(left, right))
    }

    #[inline]
    fn dead(&self, sort: Sort) -> State {
        self.dead[sort]
    }

    #[inline]
    fn top(&self, sort: Sort) -> State {
        self.top[sort]
    }

    fn explicit(&self) -> Option<&Machine> {
        Some(self)
    }
}

/// Builds the reachable part of an automaton that nothing has been asked of yet.
///
/// The result is not minimal, and its diagrams may hold equal nodes.
pub(crate) fn explore(source: impl Implicit, meter: &mut Meter) -> Result<Machine, Limit> {
    Explorer::new(source).run(meter)
}

/// [`explore`], in a form that can go on after it has failed at a meter's cap.
pub(crate) struct Explorer<A> {
    source: A,
    machine: Machine,
    /// The table so far. The rows before `next_row` have `width` columns.
    rows: Vec<Vec<State>>,
    next_row: usize,
    width: usize,
}

impl<A: Implicit> Explorer<A> {
    pub fn new(source: A) -> Explorer<A> {
        Explorer {
            machine: Machine::blank(source.shape()),
            source,
            rows: Vec::new(),
            next_row: 0,
            width: 0,
        }
    }

    /// Once this succeeds, the explorer is spent.
    pub fn run(&mut self, meter: &mut Meter) -> Result<Machine, Limit> {
        let Explorer { source, machine, rows, next_row, width } = self;
        let shape = source.shape();
        for sort in shape.starts() {
            machine.start[sort] = source.start(sort, meter)?;
        }
        loop {
            let (left, right) = shape.table().unwrap_or_default();
            while shape.table().is_some() && *width > 0 && *next_row < source.count(left) {
                if *next_row == rows.len() {
                    rows.push(Vec::with_capacity(*width));
                }
                let row = &mut rows[*next_row];
                meter.spend(Work::CELL * (*width - row.len()))?;
                source.extend_row(*next_row as State, row, *width, meter)?;
                *next_row += 1;
            }
            for target in shape.targets() {
                let roots = &mut machine.diagrams[target].roots;
                while roots.len() < source.count(READER) {
                    meter.spend(Work::ENTRY)?;
                    roots.push(source.read(target, roots.len() as State, meter)?);
                }
            }
            if shape.sorts().any(|sort| source.count(sort) >= MAX_ID) {
                return Err(Limit::Memory);
            } else if shape.table().is_some() && source.count(right) > *width {
                (*width, *next_row) = (source.count(right), 0);
            } else if shape.table().is_none() || *next_row == source.count(left) {
                break;
            }
        }
        while machine.accepting.len() < source.count(shape.judged()) {
            machine.accepting.push(source.accepts(machine.accepting.len() as State, meter)?);
        }
        shape.sorts().for_each(|sort| machine.sizes[sort] = source.count(sort));
        shape
            .targets()
            .for_each(|target| machine.diagrams[target].nodes = source.take_nodes(target));
        meter.budget().reserve(Space::ID * rows.len() * *width)?;
        let mut table = Vec::with_capacity(rows.len() * *width);
        rows.drain(..).for_each(|row| table.extend(row));
        machine.table = Arc::new(table);
        Ok(std::mem::replace(machine, Machine::blank(shape)))
    }
}
