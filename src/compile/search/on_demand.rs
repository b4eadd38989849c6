//! An unfinished formula as an automaton that is determinised only as far as it is asked.

use std::sync::Arc;

use super::unfold::{Term, Unfolded};
use crate::automata::symbolic::{Lazy, Machine, Subsets};
use crate::compile::atoms;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, Track};
use crate::kernel::signature::{Kind, Shape};

/// Makes the automata of the terms of one [`Unfolded`].
pub(crate) struct OnDemand {
    shape: Shape,
    /// For each bound node track, the automaton that checks it.
    singles: IdVec<Track, Option<Arc<Machine>>>,
}

impl OnDemand {
    pub fn new(shape: Shape, unfolded: &Unfolded, meter: &mut Meter) -> Result<OnDemand, Limit> {
        let (single, mut singles) = (atoms::singles(shape, 1, meter)?, IdVec::default());
        for (track, &kind) in unfolded.kinds.entries() {
            let bound_node = kind == Kind::Node && unfolded.outer_track(track).is_none();
            let check = bound_node.then(|| single.retrack(|_| track, meter)).transpose()?;
            singles.push(check.map(Arc::new));
        }
        Ok(OnDemand { shape, singles })
    }

    /// The automata of a term's pieces, and the checks that its bound node tracks still need. A track
    /// that the term does not test has been projected already or does not matter, and then only a
    /// forest can lack a node.
    pub fn machines<'t>(&'t self, term: &'t Term) -> impl Iterator<Item = &'t Arc<Machine>> {
        let unchecked = move |track: &&Track| {
            let checked = term.pieces.iter().any(|piece| piece.strict.contains(track));
            let tested = || !term.terms.is_empty() || term.pieces.iter().any(|p| p.has(**track));
            !checked && (self.shape == Shape::Forest || tested())
        };
        let checks = term.bound.iter().filter(unchecked).flat_map(|&track| &self.singles[track]);
        term.pieces.iter().map(|piece| &piece.machine).chain(checks)
    }

    /// The automaton of a term. Its calls nest as deep as the term is large.
    pub fn automaton(&self, term: &Term) -> Lazy<'static> {
        let machines: Vec<Arc<Machine>> = self.machines(term).cloned().collect();
        let whole = match &machines[..] {
            [only] if term.terms.is_empty() && !term.bound.is_empty() => {
                Lazy::new(Subsets::new(only.clone(), &term.bound).pruned(0))
            }
            _ => {
                let terms = term.terms.iter().map(|part| self.automaton(part));
                let parts = terms.chain(machines.into_iter().map(Lazy::new)).collect();
                let truth = || Lazy::new(Arc::new(Machine::constant(self.shape, true)));
                let joined = Lazy::join(parts, term.connective).unwrap_or_else(truth);
                match term.bound[..] {
                    [] => joined,
                    _ => Lazy::new(Subsets::new(joined, &term.bound)),
                }
            }
        };
        whole.negated_if(term.negated)
    }
}
