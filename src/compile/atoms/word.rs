//! Atoms about words.

use crate::automata::symbolic::{Machine, Script};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::signature::Shape;
use crate::kernel::work::Space;
use crate::logic::Atom;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Before the letter that holds the Booleans.
    Booleans,
    /// Undecided, with a count or a set of marks.
    Open(u64),
    Settled(bool),
}

use Phase::{Booleans, Open, Settled};

fn script(
    tracks: u32,
    read: &dyn Fn(Phase, u32) -> Phase,
    accepts: &dyn Fn(Phase) -> bool,
    meter: &mut Meter,
) -> Result<Machine, Limit> {
    let read = &|_, phase, letter| read(phase, letter);
    Script {
        shape: Shape::Word,
        tracks,
        start: Booleans,
        read,
        combine: &|phase, _| phase,
        accepts,
    }
    .build(meter)
}

pub(crate) fn build(atom: Atom, meter: &mut Meter) -> Result<(Machine, &'static [usize]), Limit> {
    let (tracks, strict): (u32, &[usize]) = match atom {
        Atom::Bool => (1, &[]),
        Atom::Everywhere(_) => (3, &[]),
        Atom::Single | Atom::Position(_) => (1, &[0]),
        Atom::In | Atom::Less => (2, &[0]),
        _ => (2, &[0, 1]),
    };
    if let Atom::Position(length) | Atom::Plus(length) = atom {
        meter.budget().reserve(Space::WORD * 16 * usize::try_from(length).unwrap_or(usize::MAX))?;
    }
    let read = |phase, letter: u32| {
        let (x, y) = (letter & 1 != 0, letter & 2 != 0);
        match (phase, atom) {
            (Booleans, Atom::Bool) => Settled(x),
            (Booleans, _) => Open(0),
            (Open(_), Atom::Everywhere(relation)) if !relation.holds(super::members(letter)) => {
                Settled(false)
            }
            (Open(_), Atom::Single) if x => Settled(true),
            (Open(_), Atom::In) if x => Settled(y),
            (Open(_), Atom::Equal) if x || y => Settled(x && y),
            (Open(_), Atom::Less) if x || y => Settled(!y),
            (Open(at), Atom::Position(goal)) if x || at == goal => Settled(x && at == goal),
            (Open(at), Atom::Position(_)) => Open(at + 1),
            (Open(since), Atom::Plus(gap)) if y || since == gap => Settled(y && since == gap),
            (Open(since), Atom::Plus(_)) if x || since > 0 => Open(since + 1),
            _ => phase,
        }
    };
    let accepts = |phase| {
        if let Settled(value) = phase { value } else { matches!(atom, Atom::Everywhere(_)) }
    };
    Ok((script(tracks, &read, &accepts, meter)?, strict))
}

pub(crate) fn singles(count: u32, meter: &mut Meter) -> Result<Machine, Limit> {
    let read = |phase, letter| {
        if let Open(seen) = phase { Open(seen | u64::from(letter)) } else { Open(0) }
    };
    script(count, &read, &|phase| phase == Open((1 << count) - 1), meter)
}
