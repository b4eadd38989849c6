//! Merging states, with an exact check that they behave alike.

use std::sync::Arc;

use super::{Diagrams, Machine, NO_STATE, READER, SORTS, State};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Builder, Node, Ref};
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

impl Machine {
    /// Merges the states that have the same name, or gives `None` if that is no congruence.
    pub(super) fn quotient(
        &self,
        names: &[Vec<State>; SORTS],
        meter: &mut Meter,
    ) -> Result<Option<Machine>, Limit> {
        let shape = self.shape;
        let mut machine = Machine::blank(shape);
        for sort in shape.sorts() {
            machine.sizes[sort] = names[sort].iter().max().map_or(0, |&last| last as usize + 1);
        }
        shape
            .starts()
            .for_each(|sort| machine.start[sort] = names[sort][self.start[sort] as usize]);
        machine.accepting = vec![false; machine.sizes[shape.judged()]];
        for (&name, &accepts) in names[shape.judged()].iter().zip(&self.accepting) {
            machine.accepting[name as usize] = accepts;
        }
        for target in shape.targets() {
            let Diagrams { nodes, roots } = &self.diagrams[target];
            let expected = nodes.len() * machine.sizes[READER] / self.sizes[READER];
            let (mut builder, mut copies) =
                (Builder::expecting(expected), Vec::with_capacity(nodes.len()));
            let copy =
                |diagram: Ref, copies: &[Ref]| diagram.map(copies, |q| names[target][q as usize]);
            for node in nodes {
                meter.spend(Work::EDGE)?;
                let (low, high) = (copy(node.low, &copies), copy(node.high, &copies));
                copies.push(builder.node(Node { low, high, ..*node }, meter.budget())?);
            }
            let mut merged = vec![Ref::leaf(NO_STATE); machine.sizes[READER]];
            for (&name, &root) in names[READER].iter().zip(roots) {
                let root = copy(root, &copies);
                if ![root, Ref::leaf(NO_STATE)]
                    .contains(&std::mem::replace(&mut merged[name as usize], root))
                {
                    return Ok(None);
                }
            }
            builder.nodes.shrink_to_fit();
            machine.diagrams[target] = Diagrams { nodes: builder.nodes, roots: merged };
        }
        if let Some((rows, columns)) = shape.table() {
            let width = machine.sizes[columns];
            let mut table = meter.budget().filled(NO_STATE, machine.sizes[rows] * width)?;
            for (old, &name) in self.table.chunks(self.width()).zip(&names[rows]) {
                meter.spend(Work::READ * old.len())?;
                let (new, mut agrees) = (&mut table[name as usize * width..][..width], true);
                for (&cell, &column) in old.iter().zip(&names[columns]) {
                    let cell = names[READER][cell as usize];
                    let before = std::mem::replace(&mut new[column as usize], cell);
                    agrees &= (before == cell) | (before == NO_STATE);
                }
                if !agrees {
                    return Ok(None);
                }
            }
            machine.table = Arc::new(table);
        }
        machine.find_sinks();
        Ok(Some(machine))
    }
}
