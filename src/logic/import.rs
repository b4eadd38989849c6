//! Copying a formula from one store to another, through the constructors of the second.

use rustc_hash::FxHashMap;

use super::{Atom, Body, Formula, Id, Store, Var, Vars};
use crate::kernel::options::Optimization;
use crate::kernel::stack;

struct Importer<'a> {
    from: &'a Store,
    to: &'a mut Store,
    /// Each shape's copy. Its variables are the shape's parameters.
    copies: FxHashMap<Id, Formula>,
}

impl Store {
    /// Copies formulas from another store of the same shape, rewriting them if this store does.
    /// `new` gives each free variable a different variable of this store.
    pub fn import(
        &mut self,
        from: &Store,
        formulas: &[&Formula],
        new: impl Fn(Var) -> Var,
    ) -> Vec<Formula> {
        self.largest = self.largest.max(from.largest);
        self.allow(4 * Id::range(from.len()).map(|id| from.body(id).parts().len()).sum::<usize>());
        let mut importer = Importer { from, to: self, copies: FxHashMap::default() };
        formulas.iter().map(|formula| importer.copy(&formula.rename(&new))).collect()
    }
}

impl Importer<'_> {
    /// `formula` has a shape of the old store and variables of the new.
    fn copy(&mut self, formula: &Formula) -> Formula {
        if !self.copies.contains_key(&formula.id) {
            let params = self.from.params(formula.id);
            let vars: Vars = params.iter().map(|param| self.to.fresh(param.kind())).collect();
            let first = vars.first().map_or(0, |var| var.index());
            let copy = stack::guarded(|| self.build(formula.id, vars));
            self.copies.insert(formula.id, copy.rename(|var| params[var.index() - first]));
        }
        self.copies[&formula.id]
            .rename(|param| formula.args[param.index()])
            .negated_if(formula.negated)
    }

    fn build(&mut self, id: Id, mut vars: Vars) -> Formula {
        let from = self.from;
        let (mut body, mut bound) = (from.body(id), Vars::new());
        let actual = |part: &Formula, vars: &Vars| part.rename(|local| vars[local.index()]);
        // A run of like quantifiers becomes one block, so that their order can be chosen.
        while let Body::Exists(locals, inner) = body {
            let fresh: Vars = locals.iter().map(|local| self.to.fresh(local.kind())).collect();
            bound.extend_from_slice(&fresh);
            vars.extend(fresh);
            let inner = actual(inner, &vars);
            let merge = self.to.switches.on(Optimization::Miniscope) && self.to.spend(vars.len());
            if !merge || inner.negated || !matches!(from.body(inner.id), Body::Exists(..)) {
                let inner = self.copy(&inner);
                self.to.set_span(from.span(id).cloned());
                return self.to.exists(&bound, inner);
            }
            (body, vars) = (from.body(inner.id), inner.args);
        }
        let parts: Vec<_> =
            body.parts().iter().map(|part| self.copy(&actual(part, &vars))).collect();
        self.to.set_span(from.span(id).cloned());
        match (body, &parts[..]) {
            (Body::Atom(atom, locals), _) => {
                let args: Vars = locals.iter().map(|local| vars[local.index()]).collect();
                match *atom {
                    Atom::Label(index) => self.to.label(from.label_name(index), args[0]),
                    Atom::Stored(index) => self.to.stored(from.automaton(index).clone(), &args),
                    atom => self.to.atom(atom, &args),
                }
            }
            (Body::Iff(_), [a, b]) => self.to.iff(a.clone(), b.clone()),
            _ => self.to.and(parts),
        }
    }
}
