//! Removing quantified variables whose best value is known.

use rustc_hash::FxHashMap;

use super::quantify::VarSet;
use super::store::{NEGATIVE, POSITIVE};
use super::{Atom, Body, Formula, Kind, Pointwise, Store, Term, Var};
use crate::kernel::options::Optimization;
use crate::kernel::signature::Shape;

/// The most atoms that a formula may have if Booleans are to be replaced in it. A larger one is
/// better compiled once, for all their values.
const EXPANDED_SIZE: u32 = 64;

/// Each method takes the existentially quantified variables as `wanted`, and gives a body that
/// means the same under the quantifier and has fewer of them, or `None`.
impl Store {
    /// Gives each set or Boolean that occurs with one sign only its best value.
    pub(super) fn assign_by_sign(&mut self, wanted: &VarSet, body: &Formula) -> Option<Formula> {
        if !self.switches.on(Optimization::Polarity) {
            return None;
        }
        let best = |(var, signs): (Var, u8)| match (var.kind(), signs) {
            (Kind::Bool | Kind::Set, NEGATIVE) => Some((var, Term::Constant(false))),
            // Words and trees are infinite, and their sets are not.
            (Kind::Set, POSITIVE) if self.shape != Shape::Forest => None,
            (Kind::Bool | Kind::Set, POSITIVE) => Some((var, Term::Constant(true))),
            _ => None,
        };
        let values: FxHashMap<Var, Term> =
            self.signs(body).filter(|(var, _)| wanted.contains(var)).filter_map(best).collect();
        (!values.is_empty()).then(|| {
            self.substitute(body, &|var| values.get(&var).copied().unwrap_or(Term::Var(var)))
        })
    }

    /// Removes the variables that a conjunct equates with another.
    pub(super) fn solve_equations(
        &mut self,
        wanted: &VarSet,
        conjuncts: &[Formula],
        body: &Formula,
    ) -> Option<Formula> {
        if !self.switches.on(Optimization::Substitute) {
            return None;
        }
        let mut replaced = FxHashMap::default();
        let resolve = |replaced: &FxHashMap<Var, Var>, mut var: Var| {
            while let Some(&next) = replaced.get(&var) {
                var = next;
            }
            var
        };
        for conjunct in conjuncts.iter().filter(|conjunct| !conjunct.negated) {
            if let Body::Atom(Atom::Equal | Atom::Everywhere(Pointwise::EQUAL), _) =
                self.body(conjunct.id)
            {
                let (a, b) =
                    (resolve(&replaced, conjunct.args[0]), resolve(&replaced, conjunct.args[1]));
                let (old, new) = if wanted.contains(&a.max(b)) {
                    (a.max(b), a.min(b))
                } else {
                    (a.min(b), a.max(b))
                };
                if old != new && wanted.contains(&old) {
                    replaced.insert(old, new);
                }
            }
        }
        (!replaced.is_empty())
            .then(|| self.substitute(body, &|var| Term::Var(resolve(&replaced, var))))
    }

    /// Replaces Booleans that conjuncts define, as in `b <-> φ`, in small propositional formulas.
    pub(super) fn expand_definitions(
        &mut self,
        wanted: &VarSet,
        conjuncts: &[Formula],
    ) -> Option<Formula> {
        if !self.switches.on(Optimization::Substitute)
            || !wanted.iter().any(|var| var.kind() == Kind::Bool)
        {
            return None;
        }
        let (mut values, mut rest) = (FxHashMap::default(), Vec::new());
        for conjunct in conjuncts {
            match self.definition(wanted, conjunct) {
                Some((var, value)) if !values.contains_key(&var) => _ = values.insert(var, value),
                _ => rest.push(conjunct),
            }
        }
        let affected =
            rest.iter().filter(|part| part.args.iter().any(|var| values.contains_key(var)));
        if values.is_empty()
            || affected.map(|part| self.size(part)).fold(0, u32::saturating_add) > EXPANDED_SIZE
        {
            return None;
        }
        let rest: Option<Vec<_>> =
            rest.into_iter().map(|part| self.expand(part, &values)).collect();
        Some(self.and(rest?))
    }

    /// The Boolean that `conjunct` defines without the help of another, and its value.
    fn definition(&self, wanted: &VarSet, conjunct: &Formula) -> Option<(Var, Formula)> {
        let defined = |var: &Var| var.kind() == Kind::Bool && wanted.contains(var);
        let is_variable = |formula: &Formula| {
            matches!(self.body(formula.id), Body::Atom(Atom::Bool, _)) && defined(&formula.args[0])
        };
        if is_variable(conjunct) {
            return Some((conjunct.args[0], Formula::constant(!conjunct.negated)));
        }
        let Body::Iff(sides) = self.body(conjunct.id) else { return None };
        let [a, b] = sides.each_ref().map(|side| side.rename(|local| conjunct.args[local.index()]));
        let (variable, value) = if is_variable(&a) { (a, b) } else { (b, a) };
        (is_variable(&variable) && !value.args.iter().any(defined))
            .then(|| (variable.args[0], value.negated_if(conjunct.negated)))
    }

    /// `formula` with these values for Booleans, or `None` if one of them is under a quantifier.
    fn expand(&mut self, formula: &Formula, values: &FxHashMap<Var, Formula>) -> Option<Formula> {
        if !formula.args.iter().any(|var| values.contains_key(var)) {
            return Some(formula.clone());
        }
        let expanded = match self.open(formula) {
            Body::Atom(Atom::Bool, vars) => values[&vars[0]].clone(),
            Body::And(parts) => {
                let parts: Option<Vec<_>> =
                    parts.iter().map(|part| self.expand(part, values)).collect();
                self.and(parts?)
            }
            Body::Iff([a, b]) => {
                let (a, b) = (self.expand(&a, values)?, self.expand(&b, values)?);
                self.iff(a, b)
            }
            _ => return None,
        };
        Some(expanded.negated_if(formula.negated))
    }
}
