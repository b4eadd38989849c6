//! The automata of the atoms, over the tracks 0, 1, 2 for their arguments.
//!
//! A node variable's track is *well formed* if it marks exactly one node. What an automaton does
//! otherwise is left open, so that negation only has to flip acceptance; a variable's track is
//! checked when it is projected. Word automata read only the first 1 of such a track, which leaves
//! one way to be ill formed: to have none.

mod branching;
mod word;

use crate::automata::symbolic::{Machine, Script};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::signature::Shape;
use crate::kernel::work::Space;
use crate::logic::{Atom, Pointwise};

/// The automaton of an atom that is not stored, and which arguments it checks to be well formed.
///
/// For [`Atom::Label`], track 0 says whether the label is the right one, and track 1 is `x`.
pub(crate) fn build(
    shape: Shape,
    atom: Atom,
    meter: &mut Meter,
) -> Result<(Machine, &'static [usize]), Limit> {
    match (shape, atom) {
        (Shape::Word, _) => word::build(atom, meter),
        (_, Atom::Everywhere(relation)) => Ok((everywhere(shape, relation, meter)?, &[])),
        (_, Atom::SizeAtLeast(size)) => Ok((count(size, &|n| n.min(size), size, meter)?, &[])),
        (_, Atom::SizeModulo { modulus, remainder }) => {
            Ok((count(modulus, &|n| n % modulus, remainder, meter)?, &[]))
        }
        _ => branching::build(shape, atom, meter),
    }
}

fn members(letter: u32) -> [bool; 3] {
    [letter & 1 != 0, letter & 2 != 0, letter & 4 != 0]
}

fn everywhere(shape: Shape, relation: Pointwise, meter: &mut Meter) -> Result<Machine, Limit> {
    let read = &|_, holds: bool, letter| holds && relation.holds(members(letter));
    Script { shape, tracks: 3, start: true, read, combine: &|a, b| a && b, accepts: &|holds| holds }
        .build(meter)
}

/// Counts the members of a set in about `range` states, and accepts at `goal`.
fn count(
    range: u64,
    reduce: &dyn Fn(u64) -> u64,
    goal: u64,
    meter: &mut Meter,
) -> Result<Machine, Limit> {
    let cells = usize::try_from(range.saturating_mul(range)).unwrap_or(usize::MAX);
    meter.budget().reserve(Space::ID * 2 * cells)?;
    let read = &|_, count: u64, letter: u32| reduce(count + u64::from(letter));
    let (combine, accepts) = (&|a, b| reduce(a + b), &|count| count == goal);
    Script { shape: Shape::Forest, tracks: 1, start: 0, read, combine, accepts }.build(meter)
}

/// Accepts if each of the tracks `0..count` is well formed.
pub(crate) fn singles(shape: Shape, count: usize, meter: &mut Meter) -> Result<Machine, Limit> {
    let count = u32::try_from(count).map_err(|_| Limit::Size)?;
    if shape == Shape::Word {
        return word::singles(count, meter);
    }
    let union = |a: u32, b: u32| (a & b == 0).then_some(a | b);
    Script {
        shape,
        tracks: count,
        start: Some(0),
        read: &|_, seen, letter| union(seen?, letter),
        combine: &|a, b| union(a?, b?),
        accepts: &|seen| seen == Some((1 << count) - 1),
    }
    .build(meter)
}
