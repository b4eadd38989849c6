//! The space that the vectors of trees span, over the rationals.
//!
//! Exact elimination would pass through huge numbers even where the answer has small ones. So the
//! echelon form is found modulo primes, and lifted by the Chinese remainder theorem and Wang's
//! rational reconstruction. The lift is then checked exactly. If no symbol leads out of it, it holds
//! every tree's vector; and it is no larger than their span, because as many trees are independent
//! modulo a prime. The answer therefore depends neither on the primes nor on chance.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::evaluate::entry;
use super::exact::Exact;
use super::linear::{Basis, Linear};
use super::modular::{Field, Search};
use crate::automata::explicit::SymbolId;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;

pub(super) enum Span {
    /// The space, and the automaton on its coordinates.
    Whole(Basis, Linear),
    /// This tree has different weights from the two states to tell apart.
    Stopped(Terms<SymbolId>, Term),
}

/// Finds the space, unless it first meets a tree that tells the two states of `apart` apart.
pub(super) fn span(
    automaton: &Linear,
    apart: Option<[u32; 2]>,
    meter: &mut Meter,
) -> Result<Span, Limit> {
    let stop =
        |vector: &[(u32, u32)]| apart.is_some_and(|[p, q]| entry(vector, p) != entry(vector, q));
    let mut lift = Lift::new(Vec::new());
    for field in Field::all() {
        meter.spend(Work::ENTRY * 1024)?;
        let Some(search) = Search::run(automaton, field, stop, meter)? else { continue };
        if let Some(tree) = search.trees.last().filter(|tree| stop(&tree.vector)) {
            return Ok(Span::Stopped(search.terms, tree.term));
        }
        let pivots: Vec<u32> =
            (0..).zip(&search.tails).filter(|row| row.1.is_some()).map(|row| row.0).collect();
        // An unlucky prime has fewer pivots, or later ones.
        match (pivots.len(), Reverse(&pivots)).cmp(&(lift.pivots.len(), Reverse(&lift.pivots))) {
            Ordering::Less => continue,
            Ordering::Greater => lift = Lift::new(pivots),
            Ordering::Equal => {}
        }
        lift.add(field, search.tails.iter().flatten(), meter)?;
        if let Some(basis) = lift.attempt(meter)?
            && let Some(restricted) = automaton.restrict(&basis, meter)?
        {
            return Ok(Span::Whole(basis, restricted));
        }
    }
    Err(Limit::Size)
}

/// An echelon form modulo a product of primes.
struct Lift {
    pivots: Vec<u32>,
    tails: Vec<BTreeMap<u32, BigUint>>,
    modulus: BigUint,
    /// The size of the modulus, in bits, at which to try again.
    next_attempt: u64,
}

impl Lift {
    fn new(pivots: Vec<u32>) -> Lift {
        Lift {
            tails: vec![BTreeMap::new(); pivots.len()],
            pivots,
            modulus: BigUint::one(),
            next_attempt: 0,
        }
    }

    fn add<'a>(
        &mut self,
        field: Field,
        tails: impl Iterator<Item = &'a Vec<(u32, u32)>>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let reduce = |number: &BigUint| (number % field.0).to_u32().unwrap_or(0);
        let inverse = field.inverse(reduce(&self.modulus));
        for (known, tail) in self.tails.iter_mut().zip(tails) {
            tail.iter().for_each(|&(column, _)| _ = known.entry(column).or_default());
            meter.spend(Work::READ * known.len() * (16 + self.modulus.bits() as usize / 16))?;
            for (&column, value) in known {
                let wanted = entry(tail, column).copied().unwrap_or(0);
                let gap = field.add_product(wanted, field.0 - 1, reduce(value));
                *value += &self.modulus * field.times(gap, inverse);
            }
        }
        self.modulus *= field.0;
        Ok(())
    }

    /// The basis, if it is time to try and every residue is that of a small fraction.
    fn attempt(&mut self, meter: &mut Meter) -> Result<Option<Basis>, Limit> {
        if self.modulus.bits() < self.next_attempt {
            return Ok(None);
        }
        self.next_attempt = self.modulus.bits() * 5 / 4;
        // The margin makes it rare for a residue to pass by accident.
        let bound = self.modulus.sqrt() >> 5;
        // The entries are quotients of minors by one determinant, so the denominators found so far
        // leave little for the next reconstruction to do.
        let (mut common, mut tails) = (BigUint::one(), Vec::new());
        for residues in &self.tails {
            let mut tail = Vec::new();
            for (&column, residue) in residues {
                let quick =
                    fraction(residue * &common % &self.modulus, &self.modulus, &bound, meter)?;
                let value = match quick.filter(|(_, denominator)| denominator * &common <= bound) {
                    Some((numerator, denominator)) => {
                        common *= denominator;
                        Exact::ratio(numerator, common.clone())
                    }
                    None => match fraction(residue.clone(), &self.modulus, &bound, meter)? {
                        Some((numerator, denominator)) => Exact::ratio(numerator, denominator),
                        None => return Ok(None),
                    },
                };
                tail.push((column, value));
            }
            tails.push(tail);
        }
        Ok(Some(Basis { pivots: self.pivots.clone().into(), tails: tails.into() }))
    }
}

/// The fraction with this residue whose numerator and denominator are at most `bound`, if any.
fn fraction(
    residue: BigUint,
    modulus: &BigUint,
    bound: &BigUint,
    meter: &mut Meter,
) -> Result<Option<(BigInt, BigUint)>, Limit> {
    // Each remainder of Euclid's algorithm is congruent to its multiplier times the residue.
    let (mut previous, mut current) = ((modulus.clone(), BigInt::ZERO), (residue, BigInt::one()));
    while current.0 > *bound {
        meter.spend(Work::ALLOCATION + Work::READ * modulus.bits() as usize / 32)?;
        let (quotient, remainder) = previous.0.div_rem(&current.0);
        let multiplier = previous.1 - BigInt::from(quotient) * &current.1;
        previous = std::mem::replace(&mut current, (remainder, multiplier));
    }
    let (sign, denominator) = current.1.into_parts();
    Ok((denominator <= *bound).then(|| (BigInt::from_biguint(sign, current.0), denominator)))
}
