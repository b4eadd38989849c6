//! Making atoms and Boolean connectives, with constants, repeats and evident contradictions folded
//! away.

use rustc_hash::FxHashSet;

use super::{Atom, Body, Formula, Pointwise, Store, Stored, Term, Var, Vars};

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

impl Store {
    pub fn atom(&mut self, atom: Atom, args: &[Var]) -> Formula {
        use Atom::*;
        match (atom, args) {
            (Equal, [x, y]) if x == y => Formula::constant(true),
            (
                Descendant | Child | Next | Later | Before | Less | Plus(_) | Successor(_),
                [x, y],
            ) if x == y => Formula::constant(false),
            (Equal, &[x, y]) => self.intern(Body::Atom(atom, [x.min(y), x.max(y)][..].into())),
            (SizeAtLeast(0), _) => Formula::constant(true),
            (Everywhere(relation), _) => self
                .pointwise(relation, &args.iter().map(|&set| Term::Var(set)).collect::<Vec<_>>()),
            _ => self.intern(Body::Atom(atom, args.into())),
        }
    }

    /// `relation` on sets that may repeat, or be empty or full.
    pub(super) fn pointwise(&mut self, relation: Pointwise, terms: &[Term]) -> Formula {
        let on = |sets: &[Var]| {
            Pointwise::new(|members| {
                relation.holds(std::array::from_fn(|k| match terms.get(k) {
                    Some(Term::Var(set)) => {
                        sets.iter().position(|s| s == set).is_some_and(|at| members[at])
                    }
                    Some(&Term::Constant(full)) => full,
                    None => false,
                }))
            })
        };
        let mut sets = Vars::new();
        for term in terms {
            match term {
                Term::Var(set) if !sets.contains(set) => sets.push(*set),
                _ => {}
            }
        }
        let (whole, mut k) = (on(&sets), 0..);
        sets.retain(|_| {
            k.next().is_some_and(|k| whole.can_turn(k, true) || whole.can_turn(k, false))
        });
        match on(&sets) {
            Pointwise::ALWAYS => Formula::constant(true),
            Pointwise::NEVER => !self.atom(Atom::NonEmpty, &[]),
            relation => self.intern(Body::Atom(Atom::Everywhere(relation), sets)),
        }
    }

    /// "`x` has the label `name`".
    pub fn label(&mut self, name: &str, x: Var) -> Formula {
        let (index, _) = self.labels.intern(name.as_bytes());
        self.atom(Atom::Label(index), &[x])
    }

    /// "`automaton` accepts `args`".
    pub fn stored(&mut self, automaton: Stored, args: &[Var]) -> Formula {
        let index = self.automata.push(automaton);
        self.atom(Atom::Stored(index), args)
    }
}
