//! Looking for a smallest witness of a formula whose automaton is not finished.
//!
//! The outermost "exists" and "and" need no automaton: bound tracks are searched like free ones,
//! over the product of the finished pieces. An outermost "or" is searched case by case. Whatever
//! lies deeper is determinised on demand, as far as the search goes.

use num_bigint::BigUint;

use super::on_demand::OnDemand;
use crate::compile::plan::Kinds;
use crate::kernel::ids::Track;
use crate::kernel::work::Work;

use super::unfold::{Term, Unfolded};
use crate::automata::symbolic::{Connective, Derivation, Lazy, Machine, shortest, shortest_word};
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
    hidden: Vec<Track>,
}

struct Searcher<'t> {
    shape: Shape,
    kinds: &'t Kinds,
    automata: &'t OnDemand,
    /// Whether nothing but Booleans is free.
    closed: bool,
    best: Option<Derivation>,
}

/// A smallest structure that satisfies `goal`, over its outer tracks.
pub(super) fn search(
    shape: Shape,
    goal: &Unfolded,
    meter: &mut Meter,
) -> Result<Option<Derivation>, Limit> {
    let automata = &OnDemand::new(shape, goal, meter)?;
    let closed = goal.outer.iter().all(|&track| goal.kinds[track] == Kind::Bool);
    let mut searcher = Searcher { shape, kinds: &goal.kinds, automata, closed, best: None };
    let mut case = Case::default();
    searcher.assume(&mut case, &goal.term, false);
    // One stack for all the cases, since a deep one is costly to set up.
    let depth = goal.kinds.len() + goal.term.size().min(MOST_PARTS);
    stack::with_depth(depth + 256, crate::compile::FRAME, || searcher.split(case, meter))?;
    if let Some(best) = &mut searcher.best {
        best.retrack(|track| goal.outer_track(track));
    }
    Ok(searcher.best)
}

impl<'t> Searcher<'t> {
    fn assume(&self, case: &mut Case<'t>, term: &'t Term, negate: bool) {
        if term.negated != negate || term.connective != Connective::And {
            return case.terms.push((term, negate));
        }
        case.pieces.extend(self.automata.machines(term).map(|machine| &**machine));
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
            .map(|&(term, negate)| self.automata.automaton(term).negated_if(negate));
        let mut parts: Vec<Lazy> = machines.map(Lazy::new).collect();
        parts.splice(..0, terms);
        let depth = case.terms.iter().map(|(term, _)| term.size()).sum::<usize>() + parts.len();
        if depth > MOST_PARTS {
            return Err(Limit::Suspended);
        }
        let found = stack::with_depth(depth + self.kinds.len(), crate::compile::FRAME, || {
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
