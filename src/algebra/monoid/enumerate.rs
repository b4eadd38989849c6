//! Enumerating a monoid of maps, by the algorithm of Froidure and Pin (1997).
//!
//! Elements are found in the shortlex order of their least words. A word whose proper suffix is
//! not least is not least either, and its value can be read from the parts of the two Cayley graphs
//! that are known already. So maps are composed only once for each element and each defining
//! relation. They are dropped at the end: the graphs say all there is to say about the monoid.

use std::hash::Hash;

use super::{Element, Generator, Monoid, Transformations, foresee_growth};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::interner::Interner;
use crate::kernel::work::{Space, Work};

/// Which factor of a product is applied first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::algebra) enum AppliedFirst {
    Left,
    Right,
}

impl Transformations {
    /// The monoid that the maps generate, where the product xy applies x and then y.
    ///
    /// The identity is element 0, and generator i is map i. For m elements, k maps and n points
    /// it takes O(mk) time, plus O(n) for each element and each defining relation.
    pub fn enumerate(&self, budget: &Budget) -> Result<Monoid> {
        budget.step("enumerating a monoid", |meter| Ok(self.monoid(AppliedFirst::Left, meter)?))
    }

    pub(in crate::algebra) fn monoid(
        &self,
        first: AppliedFirst,
        meter: &mut Meter,
    ) -> Result<Monoid, Limit> {
        match self.degree {
            ..=0x100 => Enumerator::run(self, first, |point| point as u8, meter),
            0x101..=0x1_0000 => Enumerator::run(self, first, |point| point as u16, meter),
            _ => Enumerator::run(self, first, |point| point, meter),
        }
    }
}

/// Points are stored as `P`, the narrowest type that holds them.
struct Enumerator<P> {
    generators: IdVec<Generator, Vec<P>>,
    first: AppliedFirst,
    elements: Interner<P>,
    product: Vec<P>,
    monoid: Monoid,
    /// By element, the first letter of its word and the element that the rest spells.
    heads: IdVec<Element, (Generator, Element)>,
}

impl<P: Copy + Eq + Hash + Into<u32>> Enumerator<P> {
    fn run(
        maps: &Transformations,
        first: AppliedFirst,
        narrow: impl Fn(u32) -> P,
        meter: &mut Meter,
    ) -> Result<Monoid, Limit> {
        meter
            .budget()
            .reserve(Space::of::<P>() * maps.degree.saturating_mul(maps.maps.len() + 2))?;
        let narrowed = |map: &Vec<u32>| map.iter().map(|&point| narrow(point)).collect();
        let mut this = Enumerator {
            generators: maps.maps.iter().map(narrowed).collect(),
            first,
            elements: Interner::default(),
            product: maps.points().map(&narrow).collect(),
            monoid: Monoid::begun(maps.maps.len()),
            heads: vec![(Generator::FIRST, 0)].into(),
        };
        this.elements.intern(&this.product);
        for letter in this.generators.ids() {
            let generator = this.compose(0, letter, (letter, 0), meter)?;
            this.monoid.generators.push(generator);
            this.monoid.right.cells.push(generator);
            this.monoid.left.cells.push(generator);
        }
        let mut level = 1..this.heads.next_id();
        while !level.is_empty() {
            level.clone().try_for_each(|element| this.fill_right(element, meter))?;
            level.clone().try_for_each(|element| this.fill_left(element, meter))?;
            level = level.end..this.heads.next_id();
        }
        Ok(this.monoid)
    }

    fn fill_right(&mut self, element: Element, meter: &mut Meter) -> Result<(), Limit> {
        meter.spend(Work::EDGE * self.generators.len())?;
        let (head, suffix) = self.heads[element];
        for letter in self.generators.ids() {
            let rest = self.monoid.after(suffix, letter);
            let (prefix, last) = self.monoid.tails[rest];
            let product = if rest == 0 {
                self.monoid.generators[head]
            } else if (prefix, last) == (suffix, letter) {
                self.compose(element, letter, (head, rest), meter)?
            } else {
                self.monoid.after(self.monoid.before(head, prefix), last)
            };
            self.monoid.right.cells.push(product);
        }
        Ok(())
    }

    fn fill_left(&mut self, element: Element, meter: &mut Meter) -> Result<(), Limit> {
        meter.spend(Work::EDGE * self.generators.len())?;
        let (prefix, last) = self.monoid.tails[element];
        for letter in self.generators.ids() {
            let product = self.monoid.after(self.monoid.before(letter, prefix), last);
            self.monoid.left.cells.push(product);
        }
        Ok(())
    }

    /// Multiplies the maps themselves. If the product is new, its word starts as `head` says.
    fn compose(
        &mut self,
        element: Element,
        letter: Generator,
        head: (Generator, Element),
        meter: &mut Meter,
    ) -> Result<u32, Limit> {
        meter.spend(Work::ENTRY + Work::READ * self.product.len())?;
        let (left, right) = (self.elements.get(element), &self.generators[letter][..]);
        let (inner, outer) =
            if self.first == AppliedFirst::Left { (left, right) } else { (right, left) };
        for (image, &point) in self.product.iter_mut().zip(inner) {
            *image = outer[point.into() as usize];
        }
        let (product, new) = self.elements.intern(&self.product);
        if new {
            self.heads.push(head);
            self.monoid.tails.push((element, letter));
            foresee_growth(self.heads.len(), meter)?;
        }
        Ok(product)
    }
}
