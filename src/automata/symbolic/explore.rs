//! The one worklist that makes an implicit automaton explicit.

use std::sync::Arc;

use super::fill::Filling;
use super::{Implicit, Machine, READER};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::MAX_ID;
use crate::kernel::work::Work;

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
    table: Filling,
}

impl<A: Implicit> Explorer<A> {
    pub fn new(source: A) -> Explorer<A> {
        Explorer { machine: Machine::blank(source.shape()), source, table: Filling::default() }
    }

    /// Once this succeeds, the explorer is spent.
    pub fn run(&mut self, meter: &mut Meter) -> Result<Machine, Limit> {
        let Explorer { source, machine, table } = self;
        let shape = source.shape();
        for sort in shape.starts() {
            machine.start[sort] = source.start(sort, meter)?;
        }
        loop {
            for target in shape.targets() {
                let roots = &mut machine.diagrams[target].roots;
                while roots.len() < source.count(READER) {
                    meter.spend(Work::ENTRY)?;
                    roots.push(source.read(target, roots.next_id(), meter)?);
                }
            }
            let mut advanced = false;
            if let Some(sorts) = shape.table() {
                while table.advance(source, sorts, meter)? {
                    advanced = true;
                }
            }
            if shape.sorts().any(|sort| source.count(sort) >= MAX_ID) {
                return Err(Limit::Memory);
            } else if !advanced {
                break;
            }
        }
        while machine.accepting.len() < source.count(shape.judged()) {
            machine.accepting.push(source.accepts(machine.accepting.next_id(), meter)?);
        }
        shape.sorts().for_each(|sort| machine.sizes[sort] = source.count(sort));
        for target in shape.targets() {
            machine.diagrams[target].nodes = source.take_nodes(target);
        }
        machine.table = Arc::new(std::mem::take(table).finish(meter.budget())?);
        Ok(std::mem::replace(machine, Machine::blank(shape)))
    }
}
