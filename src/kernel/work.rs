//! The units in which work and memory are charged to a budget.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// An amount of computation. It does not depend on the machine or the schedule, so a choice made
/// by comparing two amounts is reproducible. Arithmetic saturates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Work(u64);

impl Work {
    pub const NONE: Work = Work(0);
    /// Reading one element of an array: a nanosecond or two.
    pub const READ: Work = Work(1);
    /// Filling one cell of a table.
    pub const CELL: Work = Work(2);
    /// Following an edge to some other place in memory.
    pub const EDGE: Work = Work(4);
    /// Looking a key up in a hash table.
    pub const LOOKUP: Work = Work(8);
    /// Making a diagram node, a state or a rule, and entering it in a table.
    pub const ENTRY: Work = Work(16);
    /// Making something that lives on the heap, such as a token's text or a big number.
    pub const ALLOCATION: Work = Work(32);
    /// About what a core does in a millisecond.
    pub const MILLISECOND: Work = Work(1 << 18);
    pub const UNLIMITED: Work = Work(u64::MAX);

    /// This many times [`Work::READ`].
    pub const fn reads(count: u64) -> Work {
        Work(count)
    }

    /// Multiplication, for constants.
    pub const fn times(self, count: u64) -> Work {
        Work(self.0.saturating_mul(count))
    }

    /// How many times `part` fits into this.
    pub fn count(self, part: Work) -> u64 {
        self.0 / part.0.max(1)
    }
}

/// An amount of memory. Arithmetic saturates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Space(u64);

impl Space {
    pub const BYTE: Space = Space(1);
    /// The number of a state, a node or the like.
    pub const ID: Space = Space(4);
    /// A pointer, a length or a hash.
    pub const WORD: Space = Space(8);

    /// One value of type `T`, without what it points to.
    pub const fn of<T>() -> Space {
        Space(size_of::<T>() as u64)
    }

    pub fn bytes(self) -> u64 {
        self.0
    }
}

macro_rules! saturating_arithmetic {
    ($($unit:ident),*) => {$(
        impl Add for $unit {
            type Output = $unit;
            #[inline]
            fn add(self, other: $unit) -> $unit {
                $unit(self.0.saturating_add(other.0))
            }
        }

        impl AddAssign for $unit {
            #[inline]
            fn add_assign(&mut self, other: $unit) {
                *self = *self + other;
            }
        }

        impl Sub for $unit {
            type Output = $unit;
            #[inline]
            fn sub(self, other: $unit) -> $unit {
                $unit(self.0.saturating_sub(other.0))
            }
        }

        impl Mul<usize> for $unit {
            type Output = $unit;
            #[inline]
            fn mul(self, count: usize) -> $unit {
                $unit(self.0.saturating_mul(count as u64))
            }
        }

        impl Div<usize> for $unit {
            type Output = $unit;
            #[inline]
            fn div(self, count: usize) -> $unit {
                $unit(self.0 / count as u64)
            }
        }

        impl Sum for $unit {
            fn sum<I: Iterator<Item = $unit>>(parts: I) -> $unit {
                parts.fold($unit(0), Add::add)
            }
        }
    )*};
}

saturating_arithmetic!(Work, Space);
