//! The Boolean connectives, with constants, repeats and evident contradictions folded away.

use rustc_hash::FxHashSet;

use super::{Body, Formula, Store};

impl Store {
    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut parts: Vec<_> =
            parts.into_iter().filter(|part| part.as_constant() != Some(true)).collect();
        parts.sort_unstable();
        parts.dedup();
        let opposite = |pair: &[Formula]| pair[0].id == pair[1].id && pair[0].args == pair[1].args;
        if parts.first().is_some_and(|part| part.as_constant().is_some())
            || parts.windows(2).any(opposite)
        {
            return Formula::constant(false);
        }
        if parts.len() > 1 {
            self.intern(Body::And(parts))
        } else {
            parts.pop().unwrap_or(Formula::constant(true))
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(|part| !part))
    }

    pub fn iff(&mut self, a: Formula, b: Formula) -> Formula {
        let negate = a.negated != b.negated;
        let mut sides = [a, b].map(|side| Formula { negated: false, ..side });
        sides.sort_unstable();
        let result = match sides {
            [a, b] if a.as_constant().is_some() => b,
            [a, b] if a == b => Formula::constant(true),
            sides => self.intern(Body::Iff(sides)),
        };
        result.negated_if(negate)
    }

    /// The conjuncts of `formula`, looking into the nested conjunctions that `open` picks.
    pub fn conjuncts(&mut self, formula: Formula, open: impl Fn(&Formula) -> bool) -> Vec<Formula> {
        let (mut pending, mut seen, mut conjuncts) =
            (vec![formula], FxHashSet::default(), Vec::new());
        while let Some(part) = pending.pop().filter(|part| self.spend(1 + part.args.len())) {
            if part.negated || !matches!(self.body(part.id), Body::And(_)) || !open(&part) {
                conjuncts.push(part);
            } else if seen.insert(part.clone())
                && let Body::And(parts) = self.open(&part)
            {
                pending.extend(parts);
            }
        }
        conjuncts.sort_unstable();
        conjuncts.dedup();
        conjuncts
    }
}
