//! Maps of a finite set to itself, and what they tell about their monoid before it is enumerated.
//!
//! The monoid is J-trivial exactly when the graph of the maps has no cycle but loops, and from any
//! point every two maps lead to just one point that both fix (Simon; Klíma and Polák).

use std::cmp::Reverse;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::kernel::budget::{Budget, Meter};
use crate::kernel::components::Components;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::interner::Interner;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::{Space, Work};

/// A list of maps of the points `0..degree` to themselves: the generators of a monoid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transformations {
    pub(crate) degree: usize,
    pub(crate) maps: Vec<Vec<u32>>,
}

/// Why a monoid is not J-trivial, in terms of a map u and a product of maps v.
pub(crate) struct Tangle {
    /// If so, v(u(point)) = point and `ends` are u(point) and the point. Otherwise `ends` are
    /// (uv)^ω(point) and (vu)^ω(point). They differ.
    pub cyclic: bool,
    pub point: u32,
    pub u: usize,
    /// In the order that they are applied.
    pub v: Vec<usize>,
    pub ends: [u32; 2],
}

impl Transformations {
    /// Checks and wraps the maps. Each lists the images of `0..degree`.
    pub fn new(degree: usize, maps: Vec<Vec<u32>>) -> Result<Transformations> {
        let fits = |map: &Vec<u32>| map.len() == degree && all_below(map, degree);
        if degree >= super::MOST_ELEMENTS {
            return Err(Limit::Size.into());
        }
        match maps.iter().position(|map| !fits(map)) {
            None => Ok(Transformations { degree, maps }),
            Some(index) => Err(Error::input(format!(
                "map {index} does not give each of the {degree} points a point as its image"
            ))),
        }
    }

    /// Drops repeated maps and the identity, and tells where each of `maps` has gone.
    pub(crate) fn distinct(
        degree: usize,
        maps: impl IntoIterator<Item = Vec<u32>>,
        meter: &mut Meter,
    ) -> Result<(Transformations, Vec<Option<usize>>), Limit> {
        let (mut seen, mut kept, mut places) = (Interner::default(), Vec::new(), Vec::new());
        seen.intern(&(0..degree as u32).collect::<Vec<u32>>());
        for map in maps {
            meter.spend(Work::READ * degree)?;
            meter.budget().reserve(Space::ID * 3 * degree)?;
            let (id, new) = seen.intern(&map);
            kept.extend(new.then_some(map));
            places.push((id as usize).checked_sub(1));
        }
        Ok((Transformations { degree, maps: kept }, places))
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The maps.
    pub fn maps(&self) -> &[Vec<u32>] {
        &self.maps
    }

    /// Whether their monoid is commutative, in O(k²n) time for k maps of n points.
    pub fn is_commutative(&self, budget: &Budget) -> Result<bool> {
        budget.step("testing commutativity", |meter| Ok(self.clash(meter)?.is_none()))
    }

    /// Whether their monoid is J-trivial, in O(k²n) time for k maps of n points.
    pub fn is_j_trivial(&self, budget: &Budget) -> Result<bool> {
        budget.step("testing J-triviality", |meter| Ok(self.tangle(meter)?.is_none()))
    }

    /// A point, and two maps that do not commute there.
    pub(crate) fn clash(&self, meter: &mut Meter) -> Result<Option<(u32, [usize; 2])>, Limit> {
        for (second, g) in self.maps.iter().enumerate() {
            for (first, f) in self.maps[..second].iter().enumerate() {
                meter.spend(Work::READ * self.degree)?;
                let differ = |(&x, &y): (&u32, &u32)| g[x as usize] != f[y as usize];
                if let Some(point) = f.iter().zip(g).position(differ) {
                    return Ok(Some((point as u32, [first, second])));
                }
            }
        }
        Ok(None)
    }

    pub(crate) fn tangle(&self, meter: &mut Meter) -> Result<Option<Tangle>, Limit> {
        meter.budget().reserve(Space::ID * self.degree.saturating_mul(self.maps.len() + 12))?;
        let components = Components::new(self.degree, meter, |point, next| {
            next.extend(self.maps.iter().map(|map| map[point as usize]));
        })?;
        let component = components.numbers().to_vec();
        for point in 0..self.degree as u32 {
            meter.spend(Work::READ * self.maps.len())?;
            for (u, next) in self.maps.iter().map(|map| map[point as usize]).enumerate() {
                if next != point && component[next as usize] == component[point as usize] {
                    let v = self.path(next, point, meter)?;
                    return Ok(Some(Tangle { cyclic: true, point, u, v, ends: [next, point] }));
                }
            }
        }
        let order: Vec<u32> = components.iter().flatten().copied().collect();
        let mut sink = vec![0; self.degree];
        for (v, g) in self.maps.iter().enumerate() {
            for (u, f) in self.maps[..v].iter().enumerate() {
                meter.spend(Work::CELL * self.degree)?;
                for &point in &order {
                    sink[point as usize] = point;
                    let ends = [g, f].map(|map| sink[map[point as usize] as usize]);
                    if ends[0] != ends[1] && !ends.contains(&point) {
                        return Ok(Some(Tangle { cyclic: false, point, u, v: vec![v], ends }));
                    }
                    sink[point as usize] = if ends[0] == point { ends[1] } else { ends[0] };
                }
            }
        }
        Ok(None)
    }

    /// Leaves in `reached` the points that `from` leads to, nearest first.
    pub(crate) fn orbit(
        &self,
        from: u32,
        reached: &mut ScratchSet,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        reached.flood([from], |point, reached| {
            reached.extend(self.maps.iter().map(|map| map[point as usize]));
            meter.spend(Work::READ * self.maps.len())
        })
    }

    /// A shortest list of maps that takes `from` to `to`, which it must lead to.
    pub(crate) fn path(&self, from: u32, to: u32, meter: &mut Meter) -> Result<Vec<usize>, Limit> {
        let mut tree = Tree::new(self.degree, from);
        tree.grow(self, &(0..self.maps.len()).collect::<Vec<usize>>(), 0, meter)?;
        Ok(tree.word(to).unwrap_or_default())
    }

    /// Enough of the maps to generate the same monoid, and a word over those for each map.
    ///
    /// A map is dropped if it equals the first product found that agrees with it at `start`. In a
    /// commutative monoid that reaches every point from `start`, that finds every product.
    pub(crate) fn essential(
        mut self,
        start: u32,
        meter: &mut Meter,
    ) -> Result<(Transformations, Vec<Vec<usize>>), Limit> {
        let (mut image, mut ranked) = (ScratchSet::default(), Vec::new());
        for (index, map) in self.maps.iter().enumerate() {
            meter.spend(Work::CELL * self.degree)?;
            image.clear();
            map.iter().for_each(|&point| _ = image.insert(point));
            ranked.push((Reverse(image.members().len()), index));
        }
        // A factor has at least the rank of the product.
        ranked.sort_unstable();
        let (mut tree, mut kept) = (Tree::new(self.degree, start), Vec::new());
        let mut words = vec![Vec::new(); self.maps.len()];
        for (_, index) in ranked {
            words[index] = match tree.word(self.maps[index][start as usize]) {
                Some(word) if self.compose(&word, meter)? == self.maps[index] => word,
                _ => {
                    kept.push(index);
                    tree.grow(&self, &kept, kept.len() - 1, meter)?;
                    vec![index]
                }
            };
        }
        kept.sort_unstable();
        for letter in words.iter_mut().flatten() {
            *letter = kept.partition_point(|index| index < letter);
        }
        let maps = kept.iter().map(|&index| std::mem::take(&mut self.maps[index])).collect();
        Ok((Transformations { degree: self.degree, maps }, words))
    }

    /// The map that applies these in turn.
    pub(crate) fn compose(&self, word: &[usize], meter: &mut Meter) -> Result<Vec<u32>, Limit> {
        let mut product: Vec<u32> = (0..self.degree as u32).collect();
        for map in word.iter().map(|&index| &self.maps[index]) {
            meter.spend(Work::READ * self.degree)?;
            product.iter_mut().for_each(|point| *point = map[*point as usize]);
        }
        Ok(product)
    }

    /// The least n > 0 for which the n-th power of each of these products is idempotent.
    pub(crate) fn omega(&self, words: &[Vec<usize>], meter: &mut Meter) -> Result<BigUint, Limit> {
        let (mut index, mut period) = (1u32, BigUint::from(1u8));
        for word in words {
            let map = self.compose(word, meter)?;
            let components =
                Components::new(self.degree, meter, |point, next| next.push(map[point as usize]))?;
            let mut tail = vec![0; self.degree];
            for members in components.iter() {
                match *members {
                    [point] if map[point as usize] == point => {}
                    [point] => tail[point as usize] = tail[map[point as usize] as usize] + 1,
                    ref cycle => period = period.lcm(&cycle.len().into()),
                }
            }
            index = tail.into_iter().fold(index, u32::max);
        }
        Ok(BigUint::from(index).div_ceil(&period) * period)
    }
}

/// For each map that [`Transformations::distinct`] kept, the first of the `places` that leads to
/// it.
pub(crate) fn firsts(places: &[Option<usize>]) -> Vec<usize> {
    let mut firsts = Vec::new();
    for (index, &place) in places.iter().enumerate() {
        firsts.extend((place == Some(firsts.len())).then_some(index));
    }
    firsts
}

pub(crate) fn all_below(values: &[u32], bound: usize) -> bool {
    values.iter().all(|&value| (value as usize) < bound)
}

/// A breadth-first tree of the points that some of the maps reach from a root.
struct Tree {
    points: Vec<u32>,
    /// By point, where it was reached from and by which map. The root is its own parent.
    parents: Vec<Option<(u32, usize)>>,
}

impl Tree {
    fn new(degree: usize, root: u32) -> Tree {
        let mut parents = vec![None; degree];
        parents[root as usize] = Some((root, 0));
        Tree { points: vec![root], parents }
    }

    /// Closes the tree under the maps `chosen`. It is closed under the first `closed` of them.
    fn grow(
        &mut self,
        all: &Transformations,
        chosen: &[usize],
        closed: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (old, mut done) = (self.points.len(), 0);
        while let Some(&point) = self.points.get(done) {
            let untried = &chosen[if done < old { closed } else { 0 }..];
            meter.spend(Work::READ * untried.len())?;
            for &index in untried {
                let next = all.maps[index][point as usize];
                if self.parents[next as usize].is_none() {
                    self.parents[next as usize] = Some((point, index));
                    self.points.push(next);
                }
            }
            done += 1;
        }
        Ok(())
    }

    fn word(&self, mut point: u32) -> Option<Vec<usize>> {
        let mut word = Vec::new();
        while point != self.points[0] {
            let (parent, index) = self.parents[point as usize]?;
            word.push(index);
            point = parent;
        }
        word.reverse();
        Some(word)
    }
}
