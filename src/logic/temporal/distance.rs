//! Formulas of the core logic as the recogniser sees them, and those that only say how far apart
//! two positions are.

use smallvec::SmallVec;

use crate::kernel::ids::Track;
use crate::kernel::signature::Kind;
use crate::logic::{Atom, Body, Formula, Id, Store, Vars};

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// The set of positions where a track holds.
    Set(Track),
    /// The first position of the padding.
    End,
    /// A bound position. The number tells it from others in scope.
    Position(usize),
    /// Anything else, which no temporal formula can mention.
    Other,
}

/// A stored shape, with a role for each parameter.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Part {
    pub id: Id,
    pub roles: SmallVec<[Role; 4]>,
    pub negated: bool,
}

impl Part {
    /// `formula`, whose variables have these roles by index.
    pub fn new(formula: &Formula, roles: &[Role]) -> Part {
        let roles = formula.args.iter().map(|var| roles[var.index()]).collect();
        Part { id: formula.id, roles, negated: formula.negated }
    }

    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.roles.iter().filter_map(|role| match role {
            Role::Position(position) => Some(*position),
            _ => None,
        })
    }

    pub fn mentions(&self, position: usize) -> bool {
        self.roles.contains(&Role::Position(position))
    }

    /// If its shape quantifies positions alone: those, numbered from `fresh`, and the conjuncts of
    /// the body. Conjunctions that mention a bound position are taken apart.
    pub fn quantified(&self, store: &Store, fresh: usize) -> Option<(Vec<usize>, Vec<Part>)> {
        let Body::Exists(bound, body) = store.body(self.id) else { return None };
        if bound.iter().any(|var| var.kind() != Kind::Node) {
            return None;
        }
        let bound: Vec<usize> = (fresh..).take(bound.len()).collect();
        let mut roles = self.roles.clone();
        roles.extend(bound.iter().map(|&position| Role::Position(position)));
        let (mut pending, mut conjuncts) = (vec![Part::new(body, &roles)], Vec::new());
        while let Some(part) = pending.pop() {
            match store.body(part.id) {
                Body::And(parts) if !part.negated && part.positions().any(|at| at >= fresh) => {
                    pending.extend(parts.iter().rev().map(|inner| Part::new(inner, &part.roles)));
                }
                _ => conjuncts.push(part),
            }
        }
        Some((bound, conjuncts))
    }
}

/// Where a formula is read: at a bound position, or at position 0 if `None`.
pub(super) type Anchor = Option<usize>;

/// The values that a difference of positions may have. `None` is no bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Distance {
    pub least: Option<i64>,
    pub most: Option<i64>,
}

/// Each step of a distance becomes an operator, so longer ones are left to the compiler.
pub(super) const FARTHEST: u64 = 1 << 12;

/// A formula with more atoms is not taken for a comparison of two terms.
const MOST_ATOMS: u32 = 8;

impl Distance {
    pub const ANY: Distance = Distance { least: None, most: None };

    fn exactly(steps: u64) -> Option<Distance> {
        let steps = i64::try_from(steps).ok().filter(|_| steps <= FARTHEST);
        steps.map(|_| Distance { least: steps, most: steps })
    }

    /// All that is known of the way from `anchor` to any position.
    pub fn from(anchor: Anchor) -> Distance {
        Distance { least: anchor.is_none().then_some(0), most: None }
    }

    pub fn and(self, other: Distance) -> Distance {
        let most = self.most.into_iter().chain(other.most).min();
        Distance { least: self.least.max(other.least), most }
    }

    fn reversed(self) -> Distance {
        Distance { least: self.most.map(|most| -most), most: self.least.map(|least| -least) }
    }

    fn complement(self, anchor: Anchor) -> Option<Distance> {
        match (self.least, self.most) {
            (Some(least), None) => Some(Distance { least: None, most: Some(least - 1) }),
            (least, Some(most)) if least <= Distance::from(anchor).least => {
                Some(Distance { least: Some(most + 1), most: None })
            }
            _ => None,
        }
    }

    /// If `part` says only how far `to` lies after `anchor`, what it says. Positions from `fresh`
    /// on are unused.
    pub fn of(
        store: &Store,
        part: &Part,
        anchor: Anchor,
        to: usize,
        fresh: usize,
    ) -> Option<Distance> {
        let is_end =
            |role: &Role| matches!(*role, Role::Position(at) if at == to || Some(at) == anchor);
        if part.roles.len() != 1 + usize::from(anchor.is_some())
            || !part.roles.iter().all(is_end)
            || store.size(&Formula { id: part.id, args: Vars::new(), negated: false }) > MOST_ATOMS
        {
            return None;
        }
        let distance = if let Body::Atom(atom, vars) = store.body(part.id) {
            let forward = match *atom {
                Atom::Position(steps) | Atom::Plus(steps) => Distance::exactly(steps)?,
                Atom::Equal => Distance::exactly(0)?,
                Atom::Less => Distance { least: Some(1), most: None },
                _ => return None,
            };
            let is_forward = part.roles[vars.last()?.index()] == Role::Position(to);
            if is_forward { forward } else { forward.reversed() }
        } else {
            let (bound, conjuncts) = part.quantified(store, fresh)?;
            let ([via], [a, b]) = (&bound[..], &conjuncts[..]) else { return None };
            let through = |first: &Part, second: &Part| {
                let first = Distance::of(store, first, anchor, *via, fresh + 1)?;
                first.then(Distance::of(store, second, Some(*via), to, fresh + 1)?)
            };
            through(a, b).or_else(|| through(b, a))?
        };
        if part.negated { distance.complement(anchor) } else { Some(distance) }
    }

    /// The sum of two ways. The first must be a fixed number of steps forward, so that the position
    /// between them exists.
    fn then(self, second: Distance) -> Option<Distance> {
        let steps = self.least.filter(|&steps| steps >= 0 && self.most == self.least)?;
        let add = |bound: Option<i64>| bound.map(|bound| bound + steps);
        Some(Distance { least: add(second.least), most: add(second.most) })
    }
}
