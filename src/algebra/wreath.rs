//! Wreath products of forest algebras: one algebra runs on a forest, and sees the run of another.
//!
//! The vertical monoid of (H₁, V₁) ∘ (H₂, V₂) has |V₁|^|H₂|·|V₂| elements, so it is left implicit
//! until it is asked for.

use super::monoid::{Monoid, all_below};
use super::{ForestAlgebra, MonoidAutomaton};
use crate::automata::forest::Alphabet;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::work::{Space, Work};

/// The wreath product of two forest algebras.
///
/// Its horizontal monoid is H₁ × H₂, where the pair (h₁, h₂) is element h₁·|H₂| + h₂.
///
/// ```
/// use weald::Budget;
/// use weald::algebra::{ForestAlgebra, Monoid, Wreath};
///
/// let budget = Budget::new();
/// let flat = ForestAlgebra::flat(Monoid::subsets(1, &budget)?, &budget)?;
/// let product = Wreath::new(&flat, &flat, &budget)?;
/// assert_eq!(product.horizontal().size(), 4);
/// assert_eq!(product.split(2), Some((1, 0)));
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Wreath<'a> {
    left: &'a ForestAlgebra,
    right: &'a ForestAlgebra,
    horizontal: Monoid,
}

/// A vertical element (f, v) of a wreath product. It takes (h₁, h₂) to (f(h₂)(h₁), v(h₂)).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WreathElement {
    /// f: for each element of H₂, an element of V₁.
    pub left: Vec<u32>,
    /// v: an element of V₂.
    pub right: u32,
}

impl<'a> Wreath<'a> {
    /// `left ∘ right`.
    pub fn new(
        left: &'a ForestAlgebra,
        right: &'a ForestAlgebra,
        budget: &Budget,
    ) -> Result<Wreath<'a>> {
        let (first, second) = (&left.horizontal, &right.horizontal);
        let width = second.elements().end;
        let sum = |x: u32, y: u32| {
            first.times(x / width, y / width) * width + second.times(x % width, y % width)
        };
        let size = first.size().saturating_mul(second.size());
        let zero = first.identity().wrapping_mul(width).wrapping_add(second.identity());
        budget.step("multiplying two monoids", |meter| {
            Ok(Wreath { left, right, horizontal: Monoid::from_product(size, zero, sum, meter)? })
        })
    }

    /// H₁ × H₂.
    pub fn horizontal(&self) -> &Monoid {
        &self.horizontal
    }

    /// The pair that an element of H₁ × H₂ is.
    pub fn split(&self, h: u32) -> Option<(u32, u32)> {
        self.horizontal.has(h).then(|| (h / self.width(), h % self.width()))
    }

    /// Where a vertical element takes a horizontal one, if both belong to this product.
    pub fn act(&self, element: &WreathElement, h: u32) -> Option<u32> {
        (self.has(element) && self.horizontal.has(h)).then(|| self.apply(element, h))
    }

    /// The element that applies `inner` and then `outer`, if both belong to this product.
    pub fn compose(&self, outer: &WreathElement, inner: &WreathElement) -> Option<WreathElement> {
        let both = |(h, &first): (u32, &u32)| {
            let second = outer.left[self.right.apply(inner.right, h) as usize];
            self.left.vertical.times(second, first)
        };
        (self.has(outer) && self.has(inner)).then(|| WreathElement {
            left: (0..).zip(&inner.left).map(both).collect(),
            right: self.right.vertical.times(outer.right, inner.right),
        })
    }

    /// The morphism into the product that takes label number i to `labels[i]`, as an automaton
    /// that accepts nothing. [`MonoidAutomaton::recognizing`] finds it accepting states.
    pub fn automaton(
        &self,
        alphabet: Alphabet,
        labels: &[WreathElement],
        budget: &Budget,
    ) -> Result<MonoidAutomaton> {
        if !labels.iter().all(|element| self.has(element)) {
            return Err(Error::input("the image of a label must be an element of the product"));
        }
        let rootings = self.maps(labels.iter().cloned(), budget)?;
        let accepting = vec![false; self.horizontal.size()];
        MonoidAutomaton::new(alphabet, self.horizontal.clone(), rootings, accepting)
    }

    /// The whole product, with its vertical monoid enumerated.
    pub fn algebra(&self, budget: &Budget) -> Result<ForestAlgebra> {
        let (first, second) = (&self.left.vertical, &self.right.vertical);
        let second_size = self.right.horizontal.size();
        let only_right = |right| WreathElement { left: vec![first.identity(); second_size], right };
        let at_one_place = first.generators().iter().flat_map(|&v| {
            (0..second_size).map(move |place| {
                let mut element = only_right(second.identity());
                element.left[place] = v;
                element
            })
        });
        let generators = second.generators().iter().copied().map(only_right).chain(at_one_place);
        let maps = self.maps(generators, budget)?;
        Ok(ForestAlgebra::generated(self.horizontal.clone(), &maps, budget)?.0)
    }

    fn maps(
        &self,
        elements: impl Iterator<Item = WreathElement>,
        budget: &Budget,
    ) -> Result<Vec<Vec<u32>>> {
        budget.step("tabulating a wreath product", |meter| {
            let map = |element| {
                meter.spend(Work::ENTRY * self.horizontal.size())?;
                budget.reserve(Space::ID * self.horizontal.size())?;
                Ok(self.horizontal.elements().map(|h| self.apply(&element, h)).collect())
            };
            elements.map(map).collect()
        })
    }

    fn width(&self) -> u32 {
        self.right.horizontal.elements().end
    }

    fn has(&self, element: &WreathElement) -> bool {
        element.left.len() == self.right.horizontal.size()
            && all_below(&element.left, self.left.vertical.size())
            && self.right.vertical.has(element.right)
    }

    fn apply(&self, element: &WreathElement, h: u32) -> u32 {
        let (first, second) = (h / self.width(), h % self.width());
        self.left.apply(element.left[second as usize], first) * self.width()
            + self.right.apply(element.right, second)
    }
}
