//! Finite forest categories (Straubing, *Forest categories*).
//!
//! A forest category is a forest algebra with types. *Half-arrows* stand for forests and form a
//! monoid; each ends at an *object*, and the end of a sum is the sum of the ends. *Arrows* stand
//! for contexts: an arrow from x to y takes the half-arrows at x to half-arrows at y. The action is
//! faithful, so an arrow is held as its start and its list of images.

mod derived;
mod diagram;
mod laws;

use std::fmt;
use std::ops::Range;

pub use self::derived::DerivedCategory;
pub use self::diagram::{Diagram, Support};
pub use self::laws::{Law, Laws};
use super::monoid::{Monoid, all_below, foresee_growth};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::interner::Interner;
use crate::kernel::work::Work;

// Users know all three by their bare numbers.
type Object = u32;
type HalfArrow = u32;
type Arrow = u32;

/// A finite forest category. Objects, half-arrows and arrows are each numbered from 0.
///
/// Arrows act on the right. Methods give `None` for a number that is out of range, or where ends
/// do not match.
///
/// ```
/// use weald::Budget;
/// use weald::algebra::{ForestCategory, Monoid};
///
/// // Two half-arrows under union, which end at one object.
/// let budget = Budget::new();
/// let category = ForestCategory::new(Monoid::subsets(1, &budget)?, vec![0, 0], &[], &budget)?;
/// assert_eq!((category.object_count(), category.arrow_count()), (1, 2));
/// assert!(category.laws(&budget)?.globally_idempotent_commutative());
/// # Ok::<(), weald::Error>(())
/// ```
pub struct ForestCategory {
    half_arrows: Monoid,
    sums: IdVec<HalfArrow, IdVec<HalfArrow, HalfArrow>>,
    ends: IdVec<HalfArrow, Object>,
    /// The half-arrows at each object, and each half-arrow's place among those.
    fibres: Buckets<HalfArrow, Object>,
    places: IdVec<HalfArrow, usize>,
    /// The start, and then the image of each half-arrow there.
    arrows: Interner,
    /// By object, and once more at the end: the first arrow from it, which is its identity.
    firsts: IdVec<Object, Arrow>,
    /// By arrow but the identities: an earlier arrow, and the generator that follows it.
    origins: IdVec<Arrow, Option<(Arrow, Step)>>,
}

/// One of the arrows that generate the others.
#[derive(Clone, Copy)]
enum Step {
    /// One of the arrows that the category was given.
    Given(usize),
    /// `s + □` and `□ + s`, for a generating half-arrow s.
    Before(u32),
    After(u32),
}

impl ForestCategory {
    /// The category that these arrows generate, together with the insertions of half-arrows.
    ///
    /// `ends` has the object of each half-arrow. An arrow is given by its start, and by the image
    /// of each half-arrow that ends there, in increasing order. It is an error if an axiom fails.
    pub fn new(
        half_arrows: Monoid,
        ends: Vec<u32>,
        arrows: &[(u32, Vec<u32>)],
        budget: &Budget,
    ) -> Result<ForestCategory> {
        if ends.len() != half_arrows.size() || !all_below(&ends, ends.len()) {
            return Err(Error::input(
                "each half-arrow needs an object, and each object one of them",
            ));
        }
        let objects = ends.iter().max().map_or(0, |&last| last.index() + 1);
        let (fibres, mut places) = (
            Buckets::new(objects, || ends.iter().copied().zip(0u32..)),
            IdVec::filled(0, ends.len()),
        );
        for object in Object::range(objects) {
            (0..).zip(fibres.get(object)).for_each(|(place, &r)| places[r] = place);
        }
        budget.step("enumerating the arrows of a forest category", |meter| {
            let sums = half_arrows.rows(meter)?.into_iter().map(IdVec::from).collect();
            let (all, firsts, origins) = (Interner::default(), vec![0].into(), IdVec::default());
            let mut category = ForestCategory {
                half_arrows,
                sums,
                ends: ends.into(),
                fibres,
                places,
                arrows: all,
                firsts,
                origins,
            };
            category.check(objects, arrows)?;
            let given = Buckets::new(objects, || arrows.iter().map(|arrow| arrow.0).zip(0..));
            for object in Object::range(objects) {
                category.close(object, arrows, &given, meter)?;
            }
            Ok(category)
        })
    }

    fn check(&self, objects: usize, arrows: &[(u32, Vec<u32>)]) -> Result<()> {
        let coterminal = |images: &mut dyn Iterator<Item = u32>| {
            let mut ends = images.map(|r| self.ends.get(r));
            ends.next().flatten().is_some_and(|first| ends.all(|end| end == Some(first)))
        };
        for object in Object::range(objects) {
            let fibre = self.fibres.get(object);
            let adds = |&s: &u32| {
                coterminal(&mut fibre.iter().map(|&r| self.sum(r, s)))
                    && coterminal(&mut fibre.iter().map(|&r| self.sum(s, r)))
            };
            if fibre.is_empty() {
                return Err(Error::input(format!("no half-arrow ends at object {object}")));
            } else if !self.half_arrows.generators().iter().all(adds) {
                return Err(Error::input("the end of a sum must depend only on the two ends"));
            }
        }
        let sound = |(start, images): &(u32, Vec<u32>)| {
            start.index() < objects
                && images.len() == self.fibres.get(*start).len()
                && coterminal(&mut images.iter().copied())
        };
        arrows.iter().position(|arrow| !sound(arrow)).map_or(Ok(()), |index| {
            Err(Error::input(format!(
                "arrow {index} must take each half-arrow at its start to one, all at one object"
            )))
        })
    }

    /// Finds the arrows from an object, breadth first.
    fn close(
        &mut self,
        object: u32,
        arrows: &[(u32, Vec<u32>)],
        given: &Buckets<usize>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let mut next = [&[object], self.fibres.get(object)].concat();
        let mut done = self.arrows.intern(&next).0;
        self.origins.push(None);
        while done < self.origins.next_id() {
            let rootings = given.get(self.target(done)).iter().map(|&at| Step::Given(at));
            let addends = self.half_arrows.generators().iter();
            let insertions = addends.flat_map(|&s| [Step::After(s), Step::Before(s)]);
            for generator in rootings.chain(insertions) {
                meter.spend(Work::ENTRY + Work::CELL * next.len())?;
                for (image, &r) in next[1..].iter_mut().zip(&self.arrows.get(done)[1..]) {
                    *image = match generator {
                        Step::Given(at) => arrows[at].1[self.places[r]],
                        Step::Before(s) => self.sums[s][r],
                        Step::After(s) => self.sums[r][s],
                    };
                }
                if self.arrows.intern(&next).1 {
                    self.origins.push(Some((done, generator)));
                    foresee_growth(self.origins.len(), meter)?;
                }
            }
            done += 1;
        }
        self.firsts.push(done);
        Ok(())
    }

    /// The number of objects.
    pub fn object_count(&self) -> usize {
        self.firsts.len() - 1
    }

    /// The monoid of half-arrows.
    pub fn half_arrows(&self) -> &Monoid {
        &self.half_arrows
    }

    /// The number of arrows, identities included.
    pub fn arrow_count(&self) -> usize {
        self.arrows.len()
    }

    /// The object at which each half-arrow ends.
    pub fn ends(&self) -> &[u32] {
        &self.ends
    }

    /// The arrows that start at an object. The first is its identity.
    pub fn arrows_from(&self, object: u32) -> Option<Range<u32>> {
        (object.index() < self.object_count()).then(|| self.leaving(object))
    }

    /// The start and the end of an arrow.
    pub fn ends_of(&self, arrow: u32) -> Option<(u32, u32)> {
        (arrow < self.origins.next_id()).then(|| (self.arrows.get(arrow)[0], self.target(arrow)))
    }

    /// The half-arrow rp.
    pub fn act(&self, half_arrow: u32, arrow: u32) -> Option<u32> {
        let matches = *self.ends.get(half_arrow)? == self.ends_of(arrow)?.0;
        matches.then(|| self.image(half_arrow, arrow))
    }

    /// The arrow that is `first` and then `second`. Looks through the arrows from its start.
    pub fn compose(&self, first: u32, second: u32) -> Option<u32> {
        let (start, middle) = self.ends_of(first)?;
        let images = || self.arrows.get(first)[1..].iter().map(|&r| self.image(r, second));
        let same = |&arrow: &u32| images().eq(self.arrows.get(arrow)[1..].iter().copied());
        (middle == self.ends_of(second)?.0).then(|| self.leaving(start).find(same))?
    }

    fn sum(&self, r: u32, s: u32) -> u32 {
        self.sums[r][s]
    }

    fn end(&self, half_arrow: u32) -> u32 {
        self.ends[half_arrow]
    }

    fn target(&self, arrow: u32) -> u32 {
        self.end(self.arrows.get(arrow)[1])
    }

    fn leaving(&self, object: u32) -> Range<u32> {
        self.firsts[object]..self.firsts[object + 1]
    }

    fn image(&self, half_arrow: u32, arrow: u32) -> u32 {
        self.arrows.get(arrow)[1 + self.places[half_arrow]]
    }
}

impl fmt::Debug for ForestCategory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ForestCategory")
            .field("objects", &self.object_count())
            .field("half_arrows", &self.half_arrows.size())
            .field("arrows", &self.arrow_count())
            .finish()
    }
}
