//! Choosing one way for each conjunct, so that they agree on the variables that they share.
//!
//! With k independent demands there are 2^k such choices, and nearly always a few of them do. So the
//! choices are listed by *detours*: first those that nearly always take the first way that fits, and
//! those that nearly always take the last (Harvey and Ginsberg's limited discrepancy search).

use std::sync::Arc;

use super::backward::Way;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::stack;
use crate::kernel::work::Work;

id_type! {
    /// A variable that the search gives a value: first the problem's free ones, and then those of
    /// the outermost "exists".
    pub(super) struct Variable;
}

/// One conjunct's ways, and its arguments.
pub(super) struct Menu {
    pub ways: Arc<[Way]>,
    pub variables: Arc<[Variable]>,
}

/// A way for some of the menus.
#[derive(Default)]
pub(super) struct Choice {
    /// By menu.
    ways: Vec<Option<usize>>,
    values: IdVec<Variable, Option<bool>>,
    /// The menus and the variables that are decided, in order.
    decided: Vec<usize>,
    assigned: Vec<Variable>,
}

/// What is called for each full choice.
type Visit<'a> = dyn FnMut(&Choice, &mut Meter) -> Result<(), Limit> + 'a;

struct Listing<'a, 'v> {
    menus: &'a [Menu],
    visit: &'a mut Visit<'v>,
    last_first: bool,
    found: usize,
    is_complete: bool,
}

impl Choice {
    /// The way that is chosen from each menu.
    pub fn ways<'m>(&self, menus: &'m [Menu]) -> impl Iterator<Item = &'m Way> {
        menus.iter().zip(&self.ways).filter_map(|(menu, way)| Some(&menu.ways[(*way)?]))
    }

    /// The variables that are 1.
    pub fn ones(&self) -> impl Iterator<Item = Variable> {
        self.assigned.iter().copied().filter(|&variable| self.values[variable] == Some(true))
    }

    /// Visits the choices with up to so many detours, some more than once. Says if that was all.
    pub fn for_each(
        &mut self,
        menus: &[Menu],
        detours: usize,
        visit: &mut Visit,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        for last_first in [false, true] {
            self.undo((0, 0));
            self.ways.resize(menus.len(), None);
            let mut listing = Listing { menus, visit, last_first, found: 0, is_complete: true };
            self.extend(&mut listing, detours, meter)?;
            if listing.is_complete {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fits(&self, menu: &Menu, way: usize) -> bool {
        let clashes = |&(place, value): &(usize, bool)| {
            self.values.get(menu.variables[place]) == Some(&Some(!value))
        };
        !menu.ways[way].cube.iter().any(clashes)
    }

    fn take(&mut self, menus: &[Menu], menu: usize, way: usize) {
        self.ways[menu] = Some(way);
        self.decided.push(menu);
        for &(place, value) in &menus[menu].ways[way].cube {
            let variable = menus[menu].variables[place];
            if self.values.grown_to(variable, None).replace(value).is_none() {
                self.assigned.push(variable);
            }
        }
    }

    fn mark(&self) -> (usize, usize) {
        (self.decided.len(), self.assigned.len())
    }

    fn undo(&mut self, (decided, assigned): (usize, usize)) {
        self.decided.drain(decided..).for_each(|menu| self.ways[menu] = None);
        self.assigned.drain(assigned..).for_each(|variable| self.values[variable] = None);
    }

    /// Takes every way that is the only one left to its menu. Says false if a menu has none.
    fn propagate(&mut self, menus: &[Menu], meter: &mut Meter) -> Result<bool, Limit> {
        loop {
            let assigned = self.assigned.len();
            meter.spend(
                Work::READ * menus.len() + Work::EDGE * (menus.len() - self.decided.len()),
            )?;
            for (at, menu) in menus.iter().enumerate() {
                if self.ways[at].is_some() {
                    continue;
                }
                let mut fitting = (0..menu.ways.len()).filter(|&way| self.fits(menu, way));
                match (fitting.next(), fitting.next()) {
                    (None, _) => return Ok(false),
                    (Some(only), None) => self.take(menus, at, only),
                    _ => {}
                }
            }
            if self.assigned.len() == assigned {
                return Ok(true);
            }
        }
    }

    /// Visits the choices that extend this one. The caller undoes what this leaves behind.
    fn extend(
        &mut self,
        listing: &mut Listing,
        detours: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let menus = listing.menus;
        if !self.propagate(menus, meter)? {
            return Ok(());
        }
        let Some(open) = self.ways.iter().position(Option::is_none) else {
            listing.found += 1;
            return (listing.visit)(self, meter);
        };
        let (count, mark, found_before) = (menus[open].ways.len(), self.mark(), listing.found);
        for turn in 0..count {
            let way = if listing.last_first { count - 1 - turn } else { turn };
            if !self.fits(&menus[open], way) {
                continue;
            }
            let Some(left) = detours.checked_sub((listing.found > found_before).into()) else {
                listing.is_complete = false;
                break;
            };
            self.take(menus, open, way);
            stack::guarded(|| self.extend(listing, left, meter))?;
            self.undo(mark);
        }
        Ok(())
    }
}
