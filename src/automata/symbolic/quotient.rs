//! Merging states, with an exact check that they behave alike.

use std::sync::Arc;

use super::table::{Cell, Side, Table};
use super::{Diagrams, Machine, Names, READER, SORTS, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Builder, Copies, Node, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::work::Work;

/// A way to merge the states of an automaton. Each method gives `None` if it is no congruence.
struct Merger<'a> {
    old: &'a Machine,
    names: &'a [Names; SORTS],
    /// The number of names of each sort.
    sizes: [usize; SORTS],
}

impl Machine {
    /// Merges the states that have the same name, or gives `None` if that is no congruence.
    pub(super) fn quotient(
        &self,
        names: &[Names; SORTS],
        meter: &mut Meter,
    ) -> Result<Option<Machine>, Limit> {
        let (shape, count) =
            (self.shape, |names: &Names| names.iter().max().map(|s| s.index() + 1));
        let sizes = names.each_ref().map(|names| count(names).unwrap_or(0));
        let (merger, mut machine) = (Merger { old: self, names, sizes }, Machine::blank(shape));
        machine.sizes = sizes;
        shape.starts().for_each(|sort| machine.start[sort] = names[sort][self.start[sort]]);
        machine.accepting = IdVec::filled(false, sizes[shape.judged()]);
        for (&name, &accepts) in names[shape.judged()].iter().zip(&self.accepting) {
            machine.accepting[name] = accepts;
        }
        for target in shape.targets() {
            let Some(diagrams) = merger.diagrams(target, meter)? else { return Ok(None) };
            machine.diagrams[target] = diagrams;
        }
        if let Some(sorts) = shape.table() {
            let table = match self.table.blank() {
                Some(blank) => merger.sparse_table(sorts, names[READER][blank], meter)?,
                None => merger.full_table(sorts, meter)?,
            };
            let Some(table) = table else { return Ok(None) };
            machine.table = Arc::new(table);
        }
        machine.find_sinks();
        Ok(Some(machine))
    }
}

impl Merger<'_> {
    fn diagrams(&self, target: Sort, meter: &mut Meter) -> Result<Option<Diagrams>, Limit> {
        let Diagrams { nodes, roots } = &self.old.diagrams[target];
        let expected = nodes.len() * self.sizes[READER] / self.old.sizes[READER];
        let mut builder = Builder::expecting(expected);
        let mut copies = Copies::from(Vec::with_capacity(nodes.len()));
        let copy = |diagram: Ref, copies: &Copies| diagram.map(copies, |q| self.names[target][q]);
        for node in nodes {
            meter.spend(Work::EDGE)?;
            let (low, high) = (copy(node.low, &copies), copy(node.high, &copies));
            copies.push(builder.node(Node { low, high, ..*node }, meter.budget())?);
        }
        let unset = Ref::leaf(State::NONE);
        let mut merged = IdVec::filled(unset, self.sizes[READER]);
        for (&name, &root) in self.names[READER].iter().zip(roots) {
            let root = copy(root, &copies);
            if ![root, unset].contains(&std::mem::replace(&mut merged[name], root)) {
                return Ok(None);
            }
        }
        builder.nodes.as_mut_vec().shrink_to_fit();
        Ok(Some(Diagrams { nodes: builder.nodes, roots: merged }))
    }

    fn full_table(
        &self,
        (rows, columns): (Sort, Sort),
        meter: &mut Meter,
    ) -> Result<Option<Table>, Limit> {
        let width = self.sizes[columns];
        let mut all = meter.budget().filled(State::NONE, self.sizes[rows] * width)?;
        for (left, name) in self.names[rows].entries() {
            let old = self.old.table.full_row(left).unwrap_or_default();
            meter.spend(Work::READ * old.len())?;
            let (new, mut agrees) = (&mut all[name.index() * width..][..width], true);
            for (&cell, column) in old.iter().zip(&self.names[columns]) {
                let cell = self.names[READER][cell];
                let before = std::mem::replace(&mut new[column.index()], cell);
                agrees &= (before == cell) | (before == State::NONE);
            }
            if !agrees {
                return Ok(None);
            }
        }
        Ok(Some(Table::full(width, all)))
    }

    /// The first row of each name gives the new row. Each old row then has the right entries if
    /// all that it has are right, and it has as many as the new row stands for.
    fn sparse_table(
        &self,
        (rows, columns): (Sort, Sort),
        blank: State,
        meter: &mut Meter,
    ) -> Result<Option<Table>, Limit> {
        let mut members = IdVec::filled(0, self.sizes[columns]);
        self.names[columns].iter().for_each(|&name| members[name] += 1);
        let renamed = |left: State| {
            let row = self.old.table.line(Side::Left, left).iter();
            row.map(|&(right, result)| (self.names[columns][right], self.names[READER][result]))
                .filter(|&(_, result)| result != blank)
        };
        let (mut entries, mut row) = (Vec::new(), Vec::new());
        let mut expected = IdVec::filled(None, self.sizes[rows]);
        for (old, &left) in self.names[rows].entries() {
            expected[left].get_or_insert_with(|| {
                row.clear();
                row.extend(renamed(old));
                row.sort_unstable();
                row.dedup_by_key(|entry| entry.0);
                entries.extend(row.iter().map(|&(right, result)| Cell { left, right, result }));
                row.iter().map(|entry| members[entry.0]).sum::<usize>()
            });
        }
        let size = (self.sizes[rows], self.sizes[columns]);
        let table = Table::listed(size, blank, entries, meter.budget())?;
        for (old, &left) in self.names[rows].entries() {
            let count = renamed(old).count();
            meter.spend(Work::EDGE * (1 + count))?;
            let agrees = renamed(old).all(|(right, result)| table.cell(left, right) == result);
            if !agrees || Some(count) != expected[left] {
                return Ok(None);
            }
        }
        Ok(Some(table))
    }
}
