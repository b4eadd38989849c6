//! The number of markings. It stays in a machine word while it fits.
//!
//! A larger one is a word times a shared big number. Most steps multiply by something small, or add
//! two multiples of one number, and so touch only the word until that overflows.

use std::rc::Rc;

use num_bigint::BigUint;

use super::fold::{Class, ClassId, Semiring};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

pub(super) struct Number {
    word: u64,
    factor: Option<Rc<BigUint>>,
}

impl Number {
    pub fn exact(&self) -> BigUint {
        self.factor.as_deref().map_or_else(|| self.word.into(), |factor| factor * self.word)
    }
}

#[derive(Default)]
pub(super) struct Counting {
    /// The words of big numbers that have not been paid for.
    owed: usize,
}

impl Counting {
    #[cold]
    fn large(&mut self, number: impl FnOnce() -> BigUint) -> Number {
        let number = number();
        self.owed += number.iter_u64_digits().len();
        Number { word: 1, factor: Some(Rc::new(number)) }
    }
}

impl Semiring for Counting {
    type Value = Number;

    #[inline]
    fn one(&mut self) -> Number {
        Number { word: 1, factor: None }
    }

    #[inline]
    fn markings(&mut self, _: u64, _: ClassId, class: &Class) -> Number {
        match class.small_count {
            Some(word) => Number { word, factor: None },
            None => self.large(|| class.count.clone()),
        }
    }

    #[inline]
    fn add(&mut self, sum: &mut Number, more: Number) {
        let shared = sum.factor.as_ref().map(Rc::as_ptr) == more.factor.as_ref().map(Rc::as_ptr);
        match sum.word.checked_add(more.word) {
            Some(word) if shared => sum.word = word,
            _ => *sum = self.large(|| sum.exact() + more.exact()),
        }
    }

    #[inline]
    fn multiply(&mut self, a: &Number, b: &Number) -> Number {
        match (a.word.checked_mul(b.word), &a.factor, &b.factor) {
            (Some(word), factor, None) | (Some(word), None, factor) => {
                Number { word, factor: factor.clone() }
            }
            _ => self.large(|| a.exact() * b.exact()),
        }
    }

    #[inline]
    fn settle(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        meter.spend(Work::READ * std::mem::take(&mut self.owed))
    }
}
