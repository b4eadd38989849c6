//! The test for global idempotence and commutativity: Theorem 5 of Straubing, *Forest categories*.
//!
//! Absorption and loop removal both say xt + zu = yt + zu, for some half-arrows x and y with one
//! end, another z, and all arrows t and u. So each pair (x, y) gets, once, the set of addends that
//! some xt and yt disagree beside, and an instance is a test that the set misses every zu.

use std::fmt;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Diagram, ForestCategory, HalfArrow};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::work::Work;

/// An identity of forest categories. r and s are half-arrows; p, t and u are arrows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// r + s = s + r. The paper makes this part of the definition of a forest category.
    Commutativity,
    /// r + r = r.
    Idempotence,
    /// (r + s)t + ru = st + ru, when end(r) + end(s) = end(s).
    Absorption,
    /// rpt + rpu = rt + rpu, when p is a loop at end(r).
    LoopRemoval,
}

impl Law {
    /// Every law.
    pub const ALL: &[Law] =
        &[Law::Commutativity, Law::Idempotence, Law::Absorption, Law::LoopRemoval];

    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Law::Commutativity => "horizontal_commutativity",
            Law::Idempotence => "horizontal_idempotence",
            Law::Absorption => "horizontal_absorption",
            Law::LoopRemoval => "loop_removal",
        }
    }

    /// The equation.
    pub fn equation(self) -> &'static str {
        match self {
            Law::Commutativity => "r + s = s + r",
            Law::Idempotence => "r + r = r",
            Law::Absorption => "(r + s)t + ru = st + ru",
            Law::LoopRemoval => "rpt + rpu = rt + rpu",
        }
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name().replace('_', " "))
    }
}

/// Which laws a category obeys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Laws {
    failures: [Option<[Diagram; 2]>; 4],
}

impl Laws {
    /// The two sides of an instance that fails, or `None` if the law holds. They have the same
    /// support and the same root object, and different values.
    pub fn failure(&self, law: Law) -> Option<&[Diagram; 2]> {
        self.failures[law as usize].as_ref()
    }

    /// Whether any two diagrams with the same support and the same root object have the same
    /// value. That is so exactly when all the laws hold.
    pub fn globally_idempotent_commutative(&self) -> bool {
        self.failures.iter().all(Option::is_none)
    }
}

impl ForestCategory {
    /// Tests each law. It is an error unless the sum of objects is idempotent and commutative,
    /// since the laws then do not characterise global idempotence and commutativity.
    pub fn laws(&self, budget: &Budget) -> Result<Laws> {
        let generators = self.half_arrows.generators();
        let pairs = || generators.iter().flat_map(|&r| generators.iter().map(move |&s| (r, s)));
        let swapped = || pairs().filter(|&(r, s)| self.sum(r, s) != self.sum(s, r));
        let doubled = || self.half_arrows.elements().filter(|&r| self.sum(r, r) != r);
        if swapped().any(|(r, s)| self.end(self.sum(r, s)) != self.end(self.sum(s, r)))
            || doubled().any(|r| self.end(self.sum(r, r)) != self.end(r))
        {
            return Err(Error::input("the sum of objects must be idempotent and commutative"));
        }
        let leaf = Diagram::leaf;
        budget.step("testing the identities of a forest category", |meter| {
            let mut tester = Tester::new(self, meter)?;
            let failures = [
                swapped().next().map(|(r, s)| [leaf(r) + leaf(s), leaf(s) + leaf(r)]),
                doubled().next().map(|r| [leaf(r) + leaf(r), leaf(r)]),
                tester.absorption(meter)?,
                tester.loop_removal(meter)?,
            ];
            Ok(Laws { failures })
        })
    }
}

struct Tester<'a> {
    category: &'a ForestCategory,
    /// For each half-arrow z, every zu.
    reach: IdVec<HalfArrow, FixedBitSet>,
    /// For two half-arrows x and y with one end: the addends beside which x and y differ.
    directly: FxHashMap<[u32; 2], FixedBitSet>,
    /// Likewise, the addends beside which some xt and yt differ.
    eventually: FxHashMap<[u32; 2], FixedBitSet>,
}

impl<'a> Tester<'a> {
    fn new(category: &'a ForestCategory, meter: &mut Meter) -> Result<Tester<'a>, Limit> {
        let mut reach = IdVec::default();
        for z in category.half_arrows.elements() {
            let arrows = category.leaving(category.end(z));
            meter.spend(Work::EDGE * arrows.len())?;
            reach.push(arrows.map(|u| category.image(z, u) as usize).collect());
        }
        Ok(Tester { category, reach, directly: Default::default(), eventually: Default::default() })
    }

    fn absorption(&mut self, meter: &mut Meter) -> Result<Option<[Diagram; 2]>, Limit> {
        let (category, leaf) = (self.category, Diagram::leaf);
        for r in category.half_arrows.elements() {
            meter.spend(Work::CELL * category.ends.len())?;
            for s in category.half_arrows.elements() {
                let both = category.sum(r, s);
                if category.end(both) == category.end(s)
                    && let Some([t, u]) = self.failure([both, s], r, meter)?
                {
                    let side = |inner: Diagram| inner.under(t) + leaf(r).under(u);
                    return Ok(Some([leaf(r) + leaf(s), leaf(s)].map(side)));
                }
            }
        }
        Ok(None)
    }

    fn loop_removal(&mut self, meter: &mut Meter) -> Result<Option<[Diagram; 2]>, Limit> {
        let (category, leaf) = (self.category, Diagram::leaf);
        for r in category.half_arrows.elements() {
            for p in category.leaving(category.end(r)) {
                meter.spend(Work::EDGE)?;
                let looped = category.image(r, p);
                if category.end(looped) == category.end(r)
                    && let Some([t, u]) = self.failure([looped, r], looped, meter)?
                {
                    let side = |inner: Diagram| inner.under(t) + leaf(r).under(p).under(u);
                    return Ok(Some([leaf(r).under(p), leaf(r)].map(side)));
                }
            }
        }
        Ok(None)
    }

    /// Arrows t and u for which xt + zu is not yt + zu.
    fn failure(
        &mut self,
        pair: [u32; 2],
        z: u32,
        meter: &mut Meter,
    ) -> Result<Option<[u32; 2]>, Limit> {
        let category = self.category;
        let (size, arrows) = (category.ends.len(), category.leaving(category.end(pair[0])));
        let images = |t: u32| pair.map(|x| category.image(x, t));
        let differ =
            |[x, y]: [u32; 2], addend: u32| category.sum(x, addend) != category.sum(y, addend);
        if pair[0] == pair[1] {
            return Ok(None);
        }
        meter.spend(Work::ENTRY + Work::READ * size / 64)?;
        if !self.eventually.contains_key(&pair) {
            let mut addends = FixedBitSet::with_capacity(size);
            for images in arrows.clone().map(images).filter(|[x, y]| x != y) {
                let cost = if self.directly.contains_key(&images) { size / 64 } else { 2 * size };
                meter.spend(Work::ENTRY + Work::READ * cost)?;
                addends.union_with(self.directly.entry(images).or_insert_with(|| {
                    HalfArrow::range(size)
                        .filter(|&addend| differ(images, addend))
                        .map(Id::index)
                        .collect()
                }));
            }
            self.eventually.insert(pair, addends);
        }
        let (addends, reach) = (&self.eventually[&pair], &self.reach[z]);
        if addends.is_disjoint(reach) {
            return Ok(None);
        }
        let harms = |&u: &u32| addends.contains(category.image(z, u) as usize);
        Ok(category.leaving(category.end(z)).find(harms).and_then(|u| {
            Some([arrows.clone().find(|&t| differ(images(t), category.image(z, u)))?, u])
        }))
    }
}
