//! Looking for a smallest witness of a formula whose automaton is not finished.
//!
//! The outermost "exists" and "and" need no automaton: bound tracks are searched like free ones,
//! over the product of the finished pieces. An outermost "or" is searched case by case. Whatever
//! lies deeper is determinised on demand, as far as the search goes.

pub(crate) mod guess;
pub(crate) mod race;
pub(crate) mod unfold;

use num_bigint::BigUint;

use super::atoms;
use crate::kernel::work::Work;

use self::unfold::{Term, Unfolded};
use crate::automata::symbolic::{
    Connective, Derivation, Lazy, Machine, Subsets, shortest, shortest_word,
};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::signature::{Kind, Shape};
use crate::kernel::stack;

/// Lazy products nest, and so do their calls. More parts are left to the compiler.
const MOST_PARTS: usize = 2000;

/// "Some values of `hidden` satisfy all pieces and terms", where a term may be negated once more.
#[derive(Clone, Default)]
struct Case<'t> {
    pieces: Vec<&'t Machine>,
    terms: Vec<(&'t Term, bool)>,
    hidden: Vec<u32>,
}

struct Searcher<'t> {
    shape: Shape,
    kinds: &'t [Kind],
    /// For each bound node track, the automaton that checks it.
    singles: &'t [Option<Machine>],
    /// Whether nothing but Booleans is free.
    closed: bool,
    best: Option<Derivation>,
}

/// A smallest structure that satisfies `goal`, over its outer tracks.
pub(crate) fn search(
    shape: Shape,
    goal: &Unfolded,
    meter: &mut Meter,
) -> Result<Option<Derivation>, Limit> {
    let single = atoms::singles(shape, 1, meter)?;
    let mut singles = Vec::new();
    for (track, &kind) in (0..).zip(&goal.kinds) {
        let bound_node = kind == Kind::Node && goal.outer_track(track).is_none();
        singles.push(bound_node.then(|| single.retrack(|_| track, meter)).transpose()?);
    }
    let closed = goal.outer.iter().all(|&track| goal.kinds[track as usize] == Kind::Bool);
    let mut searcher =
        Searcher { shape, kinds: &goal.kinds, singles: &singles, closed, best: None };
    let mut case = Case::default();
    searcher.assume(&mut case, &goal.term, false);
    // One stack for all the cases, since a deep one is costly to set up.
    let depth = goal.kinds.len() + goal.term.size().min(MOST_PARTS);
    stack::with_depth(depth + 256, super::FRAME, || searcher.split(case, meter))?;
    if let Some(best) = &mut searcher.best {
        best.retrack(|track| goal.outer_track(track));
    }
    Ok(searcher.best)
}

impl<'t> Searcher<'t> {
    /// The checks that a term's bound node tracks still need. A track that the term does not test
    /// has been projected already or does not matter, and then only a forest can lack a node.
    fn checks(&self, term: &'t Term) -> impl Iterator<Item = &'t Machine> + use<'t> {
        let (singles, forest) = (self.singles, self.shape == Shape::Forest);
        let unchecked = move |track: &&u32| {
            let checked = term.pieces.iter().any(|piece| piece.strict.contains(track));
            !checked
                && (forest
                    || !term.terms.is_empty()
                    || term.pieces.iter().any(|piece| piece.has(**track)))
        };
        term.bound
            .iter()
            .filter(unchecked)
            .filter_map(move |&track| singles[track as usize].as_ref())
    }

    fn assume(&self, case: &mut Case<'t>, term: &'t Term, negate: bool) {
        if term.negated != negate || term.connective != Connective::And {
            return case.terms.push((term, negate));
        }
        case.pieces
            .extend(term.pieces.iter().map(|piece| &*piece.machine).chain(self.checks(term)));
        case.hidden.extend(&term.bound);
        term.terms.iter().for_each(|part| self.assume(case, part, false));
    }

    /// Splits on a disjunction if it is the only unfinished term, so that cases do not multiply.
    fn split(&mut self, mut case: Case<'t>, meter: &mut Meter) -> Result<(), Limit> {
        let [(term @ Term { connective: Connective::And, .. }, _)] = case.terms[..] else {
            return self.solve(&case, None, meter);
        };
        if !term.bound.is_empty() {
            return self.solve(&case, None, meter);
        }
        case.terms.clear();
        for piece in &term.pieces {
            self.solve(&case, Some(&Machine::clone(&piece.machine).negated()), meter)?;
        }
        for part in &term.terms {
            let mut case = case.clone();
            self.assume(&mut case, part, true);
            self.split(case, meter)?;
        }
        Ok(())
    }

    fn lazy(&self, term: &'t Term) -> Option<Lazy<'t>> {
        let pieces = term.pieces.iter().map(|piece| &*piece.machine);
        let machines: Vec<&Machine> = pieces.chain(self.checks(term)).collect();
        let whole = match machines[..] {
            [only] if term.terms.is_empty() && !term.bound.is_empty() => {
                Lazy::new(Subsets::new(only, &term.bound).pruned(0))
            }
            _ => {
                let terms = term.terms.iter().map(|part| self.lazy(part));
                let parts =
                    terms.chain(machines.into_iter().map(|machine| Some(Lazy::new(machine))));
                let joined = Lazy::join(parts.collect::<Option<_>>()?, term.connective)?;
                if term.bound.is_empty() {
                    joined
                } else {
                    Lazy::new(Subsets::new(joined, &term.bound))
                }
            }
        };
        Some(whole.negated_if(term.negated))
    }

    /// Looks for a smaller witness than the best so far.
    fn solve(
        &mut self,
        case: &Case<'t>,
        extra: Option<&Machine>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let limit = self.best.as_ref().map(|best| best.size.clone());
        if limit == Some(BigUint::from(self.shape != Shape::Forest)) {
            return Ok(());
        }
        let machines = case.pieces.iter().copied().chain(extra);
        meter.spend(machines.clone().map(Machine::weight).sum::<Work>() / 4)?;
        let terms = case
            .terms
            .iter()
            .map(|&(term, negate)| self.lazy(term).map(|lazy| lazy.negated_if(negate)));
        let parts: Option<Vec<_>> =
            terms.chain(machines.map(|machine| Some(Lazy::new(machine)))).collect();
        let mut parts = parts.ok_or(Limit::Suspended)?;
        let depth = case.terms.iter().map(|(term, _)| term.size()).sum::<usize>() + parts.len();
        if depth > MOST_PARTS {
            return Err(Limit::Suspended);
        }
        let found = stack::with_depth(depth + self.kinds.len(), super::FRAME, || {
            if self.shape == Shape::Word {
                // Explicit parts go first, because they are the cheapest to ask.
                parts.reverse();
                let limit = limit.and_then(|limit| u32::try_from(limit).ok()).unwrap_or(u32::MAX);
                return shortest_word(&mut parts, &case.hidden, self.closed, limit, meter);
            }
            let mut product = Lazy::join(parts, Connective::And).ok_or(Limit::Suspended)?;
            shortest(&mut product, &case.hidden, limit.as_ref(), meter)
        })?;
        self.best = found.or(self.best.take());
        Ok(())
    }
}
