//! Green's relations, and the properties of a monoid that follow from them.
//!
//! The R-classes are the strongly connected components of the right Cayley graph, the L-classes
//! those of the left one, and the J-classes those of both together. H is the meet of R and L. In a
//! finite monoid D is J, and there is a group of more than one element exactly when H is not
//! trivial.

use std::fmt;

use super::{Cayley, Element, Monoid};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::components::Components;
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::work::{Space, Work};

/// One of Green's relations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// xM = yM.
    R,
    /// Mx = My.
    L,
    /// Both R and L.
    H,
    /// MxM = MyM. In a finite monoid this is also D.
    J,
}

impl Relation {
    /// The four relations.
    pub const ALL: [Relation; 4] = [Relation::R, Relation::L, Relation::H, Relation::J];
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// What kind of monoid it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Properties {
    /// xy = yx.
    pub commutative: bool,
    /// xx = x.
    pub idempotent: bool,
    /// No group in it has more than one element.
    pub aperiodic: bool,
    /// Every R-class has one element.
    pub r_trivial: bool,
    /// Every L-class has one element.
    pub l_trivial: bool,
    /// Every J-class has one element.
    pub j_trivial: bool,
}

/// The number of classes, and each element's class.
type Classes = (usize, IdVec<Element, u32>);

/// Green's relations on a monoid.
#[derive(Clone, Debug)]
pub struct Green {
    /// By relation.
    classes: [Classes; 4],
    properties: Properties,
}

impl Green {
    /// The number of classes.
    pub fn count(&self, relation: Relation) -> usize {
        self.classes[relation as usize].0
    }

    /// Each element's class. Classes are numbered in the order of their first elements.
    pub fn classes(&self, relation: Relation) -> &[u32] {
        &self.classes[relation as usize].1
    }

    pub(in crate::algebra) fn class(&self, relation: Relation, x: Element) -> u32 {
        self.classes[relation as usize].1[x]
    }

    /// The elements of each class, in increasing order.
    pub fn members(&self, relation: Relation) -> Vec<Vec<u32>> {
        let mut members = IdVec::filled(Vec::new(), self.count(relation));
        (0..).zip(self.classes(relation)).for_each(|(x, &class)| members[class].push(x));
        members.into_vec()
    }

    /// The properties of the monoid.
    pub fn properties(&self) -> Properties {
        self.properties
    }
}

impl Monoid {
    /// Green's relations and the monoid's properties, in time about linear in the Cayley graphs.
    pub fn green(&self, budget: &Budget) -> Result<Green> {
        budget.step("finding Green's relations", |meter| {
            let mut classes = |graph: &Cayley| {
                budget.reserve(Space::ID * 8 * self.size())?;
                let edges = |x, next: &mut Vec<u32>| next.extend_from_slice(graph.row(x));
                renumber(Components::new(self.size(), meter, edges)?.numbers().clone(), meter)
            };
            let (r, l) = (classes(&self.right)?, classes(&self.left)?);
            let [h, j] = meet_and_join(&r, &l, meter)?;
            let trivial = |classes: &Classes| classes.0 == self.size();
            let commutes = |&x: &u32| self.right.row(x) == self.left.row(x);
            let properties = Properties {
                commutative: self.generators.iter().all(commutes),
                idempotent: trivial(&h) && self.is_idempotent(meter)?,
                aperiodic: trivial(&h),
                r_trivial: trivial(&r),
                l_trivial: trivial(&l),
                j_trivial: trivial(&j),
            };
            Ok(Green { classes: [r, l, h, j], properties })
        })
    }

    fn is_idempotent(&self, meter: &mut Meter) -> Result<bool, Limit> {
        for x in self.elements() {
            if self.multiply(x, x, meter)? != x {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Numbers classes, whose names are below the number of elements, by their first elements.
fn renumber(mut classes: IdVec<Element, u32>, meter: &mut Meter) -> Result<Classes, Limit> {
    let (mut numbers, mut count) =
        (IdVec::from(meter.budget().filled(u32::MAX, classes.len())?), 0);
    for class in classes.iter_mut() {
        meter.spend(Work::CELL)?;
        if numbers[*class] == u32::MAX {
            numbers[*class] = count;
            count += 1;
        }
        *class = numbers[*class];
    }
    Ok((count.index(), classes))
}

/// H and J from R and L. An R-class meets every L-class of its J-class, so the least L-class that
/// it meets names the J-class.
fn meet_and_join(
    (rows, r): &Classes,
    (columns, l): &Classes,
    meter: &mut Meter,
) -> Result<[Classes; 2], Limit> {
    meter.budget().reserve(Space::ID * 6 * r.len())?;
    let members = Buckets::new(*rows, || r.iter().copied().zip(0u32..));
    let [mut h, mut j, mut cell] = [r.len(), r.len(), *columns].map(|size| IdVec::filled(0, size));
    for row in u32::range(*rows).map(|row| members.get(row)) {
        meter.spend(Work::LOOKUP * row.len())?;
        let least = row.iter().map(|&x| l[x]).min().unwrap_or(0);
        row.iter().for_each(|&x| cell[l[x]] = x);
        for &x in row {
            (h[x], j[x]) = (cell[l[x]], least);
        }
    }
    Ok([renumber(h, meter)?, renumber(j, meter)?])
}
