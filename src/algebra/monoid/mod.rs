//! Finite monoids, held as their two Cayley graphs and a word for each element.
//!
//! That takes space in proportion to the number of elements times the number of generators, where
//! a multiplication table takes its square. A product is a walk along the word of one factor.

mod enumerate;
mod green;
mod maps;

pub(crate) use self::enumerate::First;
pub use self::green::{Green, Properties, Relation};
pub use self::maps::Transformations;
pub(crate) use self::maps::{Tangle, all_below, firsts};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::work::{Space, Work};

/// No monoid has this many elements.
const MOST_ELEMENTS: usize = 1 << 31;

/// To be called each time an interner has grown to `size`. Its hash table doubles all at once,
/// which must fit the budget beforehand.
#[inline]
pub(crate) fn foresee_growth(size: usize, meter: &Meter) -> Result<(), Limit> {
    match size {
        MOST_ELEMENTS.. => Err(Limit::Size),
        _ if size.is_multiple_of(1 << 14) => meter.budget().reserve(Space::BYTE * 24 * size),
        _ => Ok(()),
    }
}

/// A finite monoid with a list of generators. Its elements are the numbers below its size.
///
/// Methods that take elements give `None` for a number that is not one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monoid {
    identity: u32,
    generators: Vec<u32>,
    /// Element x times generator i is at `x * generators.len() + i`.
    right: Vec<u32>,
    /// Generator i times element x, likewise.
    left: Vec<u32>,
    /// By element but the identity: what its word spells without the last letter, and that letter.
    tails: Vec<(u32, u32)>,
}

/// The monoid with one element.
impl Default for Monoid {
    fn default() -> Monoid {
        Monoid { identity: 0, generators: vec![], right: vec![], left: vec![], tails: vec![(0, 0)] }
    }
}

impl Monoid {
    /// The monoid in which xy is `table[x][y]`. It is an error if that is not a monoid.
    ///
    /// Associativity is checked by Light's test, in O(kn²) time for n elements and k generators.
    pub fn from_table(table: &[Vec<u32>], budget: &Budget) -> Result<Monoid> {
        let size = table.len();
        if let Some(row) = table.iter().position(|row| row.len() != size || !all_below(row, size)) {
            return Err(Error::input(format!(
                "row {row} of the table does not hold {size} elements, each below {size}"
            )));
        }
        let product = |x: u32, y: u32| table[x as usize][y as usize];
        let elements = || 0..size as u32;
        let neutral = |&e: &u32| elements().all(|x| product(e, x) == x && product(x, e) == x);
        let identity =
            elements().find(neutral).ok_or_else(|| Error::input("the table has no identity"))?;
        budget.step("checking a multiplication table", |meter| {
            let monoid = Monoid::from_product(size, identity, product, meter)?;
            for (x, &y) in elements().flat_map(|x| monoid.generators.iter().map(move |y| (x, y))) {
                meter.spend(Work::READ * size)?;
                let differ = |&z: &u32| product(product(x, y), z) != product(x, product(y, z));
                if let Some(z) = elements().find(differ) {
                    return Err(Error::input(format!(
                        "the table is not associative: ({x}·{y})·{z} is not {x}·({y}·{z})"
                    )));
                }
            }
            Ok(monoid)
        })
    }

    /// The subsets of `0..members` under union. Bit i of an element says whether it holds i.
    pub fn subsets(members: u32, budget: &Budget) -> Result<Monoid> {
        let size = 1usize.checked_shl(members).unwrap_or(usize::MAX);
        budget.step("listing subsets", |meter| {
            Ok(Monoid::from_product(size, 0, |x, y| x | y, meter)?)
        })
    }

    /// Keeps the numbering, and makes a generator of each element that the earlier ones miss.
    pub(crate) fn from_product(
        size: usize,
        identity: u32,
        product: impl Fn(u32, u32) -> u32,
        meter: &mut Meter,
    ) -> Result<Monoid, Limit> {
        const UNSEEN: (u32, u32) = (u32::MAX, 0);
        if size >= MOST_ELEMENTS {
            return Err(Limit::Size);
        }
        let (mut tails, mut found) = (meter.budget().filled(UNSEEN, size)?, vec![identity]);
        tails[identity as usize] = (identity, 0);
        let mut generators = Vec::new();
        for candidate in 0..size as u32 {
            if tails[candidate as usize] != UNSEEN {
                continue;
            }
            generators.push(candidate);
            let (old, mut done) = (found.len(), 0);
            while let Some(&x) = found.get(done) {
                let first = if done < old { generators.len() - 1 } else { 0 };
                for (letter, &generator) in generators.iter().enumerate().skip(first) {
                    meter.spend(Work::EDGE)?;
                    let next = product(x, generator);
                    if tails[next as usize] == UNSEEN {
                        tails[next as usize] = (x, letter as u32);
                        found.push(next);
                    }
                }
                done += 1;
            }
        }
        meter.budget().reserve(Space::ID * 2 * size * generators.len())?;
        let (mut right, mut left) = (Vec::new(), Vec::new());
        for x in 0..size as u32 {
            meter.spend(Work::LOOKUP * generators.len())?;
            right.extend(generators.iter().map(|&generator| product(x, generator)));
            left.extend(generators.iter().map(|&generator| product(generator, x)));
        }
        Ok(Monoid { identity, generators, right, left, tails })
    }

    /// The number of elements, the identity included.
    pub fn size(&self) -> usize {
        self.tails.len()
    }

    /// The elements.
    pub fn elements(&self) -> std::ops::Range<u32> {
        0..self.size() as u32
    }

    /// The identity.
    pub fn identity(&self) -> u32 {
        self.identity
    }

    /// The generators.
    pub fn generators(&self) -> &[u32] {
        &self.generators
    }

    /// The product xy, in time proportional to the length of the word of x.
    pub fn product(&self, x: u32, y: u32) -> Option<u32> {
        (self.has(x) && self.has(y)).then(|| self.times(x, y))
    }

    /// Places in [`Monoid::generators`] of factors whose product is x. In a monoid that was
    /// enumerated from maps, no word for x is shorter.
    pub fn word(&self, x: u32) -> Option<Vec<u32>> {
        let mut word: Vec<u32> = self.has(x).then(|| self.letters_backwards(x).collect())?;
        word.reverse();
        Some(word)
    }

    /// The edges of the right Cayley graph at x: x times each generator.
    pub fn right_multiples(&self, x: u32) -> Option<&[u32]> {
        self.has(x).then(|| self.row(&self.right, x))
    }

    /// The edges of the left Cayley graph at x: each generator times x.
    pub fn left_multiples(&self, x: u32) -> Option<&[u32]> {
        self.has(x).then(|| self.row(&self.left, x))
    }

    /// The multiplication table: xy is at `[x][y]`. Takes constant time for each entry.
    pub fn table(&self, budget: &Budget) -> Result<Vec<Vec<u32>>> {
        budget.step("filling a multiplication table", |meter| Ok(self.rows(meter)?))
    }

    pub(crate) fn rows(&self, meter: &mut Meter) -> Result<Vec<Vec<u32>>, Limit> {
        self.action_table(self.size(), |letter, y| self.before(letter, y), meter)
    }

    /// The table of a left action on `0..points`, from the action of the generators.
    pub(crate) fn action_table(
        &self,
        points: usize,
        act: impl Fn(u32, u32) -> u32,
        meter: &mut Meter,
    ) -> Result<Vec<Vec<u32>>, Limit> {
        meter.budget().reserve(Space::ID * self.size().saturating_mul(points + 8))?;
        let (mut rows, mut waiting) = (vec![Vec::new(); self.size()], Vec::new());
        rows[self.identity as usize] = (0..points as u32).collect();
        for element in self.elements() {
            let prefixes =
                std::iter::successors(Some(element), |&x| Some(self.tails[x as usize].0));
            waiting.extend(prefixes.take_while(|&x| rows[x as usize].len() < points));
            while let Some(x) = waiting.pop() {
                meter.spend(Work::CELL * points)?;
                let (prefix, last) = self.tails[x as usize];
                let outer = &rows[prefix as usize];
                rows[x as usize] =
                    (0..points as u32).map(|point| outer[act(last, point) as usize]).collect();
            }
        }
        Ok(rows)
    }

    pub(crate) fn has(&self, x: u32) -> bool {
        (x as usize) < self.size()
    }

    pub(crate) fn letters(&self) -> std::ops::Range<u32> {
        0..self.generators.len() as u32
    }

    pub(crate) fn letters_backwards(&self, mut x: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::from_fn(move || {
            let (prefix, last) = (x != self.identity).then(|| self.tails[x as usize])?;
            x = prefix;
            Some(last)
        })
    }

    pub(crate) fn times(&self, x: u32, y: u32) -> u32 {
        self.letters_backwards(x).fold(y, |product, letter| self.before(letter, product))
    }

    /// [`Monoid::times`], for loops in which the words may be long.
    pub(crate) fn multiply(&self, x: u32, y: u32, meter: &mut Meter) -> Result<u32, Limit> {
        self.letters_backwards(x).try_fold(y, |product, letter| {
            meter.spend(Work::EDGE).map(|()| self.before(letter, product))
        })
    }

    /// x times a generator.
    #[inline]
    pub(crate) fn after(&self, x: u32, letter: u32) -> u32 {
        self.right[x as usize * self.generators.len() + letter as usize]
    }

    /// A generator times x.
    #[inline]
    pub(crate) fn before(&self, letter: u32, x: u32) -> u32 {
        self.left[x as usize * self.generators.len() + letter as usize]
    }

    #[inline]
    fn row<'a>(&self, graph: &'a [u32], x: u32) -> &'a [u32] {
        &graph[x as usize * self.generators.len()..][..self.generators.len()]
    }
}
