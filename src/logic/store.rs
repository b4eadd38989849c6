//! The table of formula shapes.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Atom, Body, Formula, Id, Kind, Stored, Var, Vars};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::interner::Interner;
use crate::kernel::options::Switches;
use crate::kernel::signature::Shape;
use crate::kernel::work::Work;
use crate::text::Span;

/// A variable occurs where making it larger can make the formula true.
pub(super) const POSITIVE: u8 = 1;
/// A variable occurs where making it larger can make the formula false.
pub(super) const NEGATIVE: u8 = 2;

/// Holds formulas, and builds new ones.
///
/// The constructors cannot fail. Once the budget is spent they return nonsense quickly instead, so
/// whoever builds a formula must call [`Store::check`] before using it.
pub(crate) struct Store {
    pub shape: Shape,
    pub(super) switches: Switches,
    entries: IdVec<Id, Entry>,
    table: HashTable<(u64, Id)>,
    pub(super) labels: Interner<u8>,
    pub(super) automata: IdVec<u32, Stored>,
    /// Results of rewriting, by a shape and a description of the task. Each is kept with the
    /// variables that it was worked out for.
    pub(super) rewritten: FxHashMap<(Id, Vec<u32>), (Formula, Vars)>,
    variables: usize,
    /// By variable index, the local variable that `intern` has chosen.
    locals: Vec<Option<Var>>,
    span: Option<Span>,
    meter: Meter,
    /// The most atoms that a shape here, or one that is being copied, has when written out.
    pub(super) largest: u32,
    /// The work that is in proportion to the input.
    allowance: Work,
    stopped: Option<Error>,
}

struct Entry {
    /// Over local variables: first the parameters in order of occurrence, then the bound ones.
    body: Body,
    params: Vars,
    /// By parameter.
    signs: Box<[u8]>,
    /// The number of atoms when nothing is shared.
    size: u32,
    span: Option<Span>,
}

impl Store {
    /// A store for a front end: it folds constants, and otherwise keeps formulas as written.
    pub fn new(shape: Shape, budget: &Budget) -> Store {
        Store::rewriting(shape, Switches::NONE, budget)
    }

    pub fn rewriting(shape: Shape, switches: Switches, budget: &Budget) -> Store {
        let truth = Entry {
            body: Body::True,
            params: Vars::new(),
            signs: Box::default(),
            size: 0,
            span: None,
        };
        Store {
            shape,
            switches,
            entries: vec![truth].into(),
            table: HashTable::new(),
            labels: Interner::default(),
            automata: IdVec::default(),
            rewritten: FxHashMap::default(),
            variables: 0,
            locals: Vec::new(),
            span: None,
            meter: budget.meter(),
            largest: 0,
            allowance: Work::MILLISECOND * 512,
            stopped: None,
        }
    }

    pub fn budget(&self) -> &Budget {
        self.meter.budget()
    }

    /// Fails if a limit was reached while formulas were built.
    pub fn check(&self) -> Result<()> {
        self.stopped.clone().map_or(Ok(()), Err)
    }

    /// Accounts for work, and says whether to go on.
    pub(super) fn spend(&mut self, units: usize) -> bool {
        /// Ids and variables must fit in 30 bits.
        const MOST: usize = 1 << 29;
        /// With fewer atoms, much work is not the fault of predicates.
        const EXPANDED: u32 = 1 << 20;
        let full = if self.variables.max(self.entries.len()) >= MOST {
            Err(Limit::Size)
        } else if self.meter.spent() > self.allowance
            && self.largest >= EXPANDED
            && !self.budget().allows_huge_formulas()
        {
            Err(Limit::Expansion)
        } else {
            Ok(())
        };
        if let (None, Err(limit)) =
            (&self.stopped, full.and(self.meter.spend(Work::LOOKUP * units)))
        {
            self.stopped = Some(match &self.span {
                Some(span) => Error::from(limit).during(format_args!("expanding {span}")),
                None => Error::from(limit).during("expanding the formula"),
            });
        }
        self.stopped.is_none()
    }

    /// Says that the input has this many more bytes or atoms, each of which may take some work.
    pub fn allow(&mut self, input: usize) {
        self.allowance += Work::ENTRY * 64 * input;
    }

    /// Says which text the formulas built from now on come from.
    pub fn set_span(&mut self, span: Option<Span>) {
        self.span = span;
    }

    pub(super) fn current_span(&self) -> Option<Span> {
        self.span.clone()
    }

    /// A variable that no formula has yet.
    pub fn fresh(&mut self, kind: Kind) -> Var {
        self.variables += 1;
        Var::new(self.variables - 1, kind)
    }

    /// The number of shapes.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// A shape, over its local variables.
    pub fn body(&self, id: Id) -> &Body {
        &self.entries[id].body
    }

    /// The free local variables of a shape: those with indices 0, 1, 2, ….
    pub fn params(&self, id: Id) -> &[Var] {
        &self.entries[id].params
    }

    /// The text that a shape first came from.
    pub fn span(&self, id: Id) -> Option<&Span> {
        self.entries[id].span.as_ref()
    }

    /// The number of atoms, were the formula written out.
    pub fn size(&self, formula: &Formula) -> u32 {
        self.entries[formula.id].size
    }

    /// Whether a shape, written out, has 2^32 atoms or more.
    pub fn is_huge(&self, id: Id) -> bool {
        self.entries[id].size == u32::MAX
    }

    pub fn label_name(&self, index: u32) -> &str {
        std::str::from_utf8(self.labels.get(index)).unwrap_or_default()
    }

    /// The labels that atoms test.
    pub fn label_names(&self) -> impl Iterator<Item = &str> {
        (0..self.labels.len() as u32).map(|index| self.label_name(index))
    }

    /// Whether some atom is a stored automaton.
    pub fn has_automata(&self) -> bool {
        !self.automata.is_empty()
    }

    pub fn automaton(&self, index: u32) -> &Stored {
        &self.automata[index]
    }

    /// Each variable of `formula` with the signs that it occurs with.
    pub(super) fn signs<'a>(
        &'a self,
        formula: &'a Formula,
    ) -> impl Iterator<Item = (Var, u8)> + 'a {
        let flip = |signs: u8| if formula.negated { (signs << 1 | signs >> 1) & 3 } else { signs };
        formula.args.iter().copied().zip(self.entries[formula.id].signs.iter().copied().map(flip))
    }

    /// The top of `formula`, sign apart, over its actual variables and fresh bound ones.
    pub fn open(&mut self, formula: &Formula) -> Body {
        let mut body = self.body(formula.id).clone();
        let first_bound = self.variables;
        self.variables += body.bound().len();
        body.for_each_var(|var| {
            let bound = || Var::new(first_bound + var.index() - formula.args.len(), var.kind());
            *var = formula.args.get(var.index()).copied().unwrap_or_else(bound);
        });
        self.spend(1 + body.parts().len());
        body
    }

    /// Stores `body` exactly as it is. Every variable that it binds must occur in it.
    pub(super) fn intern(&mut self, mut body: Body) -> Formula {
        let (args, params) = self.localize(&mut body);
        if !self.spend(1 + args.len() + body.parts().len()) {
            return Formula::constant(true);
        }
        let hash = FxBuildHasher.hash_one(&body);
        let same = |&(other, id): &(u64, Id)| other == hash && self.entries[id].body == body;
        let id = self.table.find(hash, same).map(|entry| entry.1).unwrap_or_else(|| {
            let id = self.entries.next_id();
            let sizes = body.parts().iter().map(|part| self.size(part));
            let size = sizes.fold(0, u32::saturating_add).max(1);
            self.largest = self.largest.max(size);
            let signs = self.signs_in(&body, params.len());
            self.entries.push(Entry { body, params, signs, size, span: self.span.clone() });
            self.table.insert_unique(hash, (hash, id), |entry| entry.0);
            id
        });
        Formula { id, args, negated: false }
    }

    /// Renames the variables of `body` to local ones. Gives the free ones, before and after.
    fn localize(&mut self, body: &mut Body) -> (Vars, Vars) {
        const BOUND: Var = Var(u32::MAX);
        self.locals.resize(self.variables, None);
        let (locals, bound) = (&mut self.locals, Vars::from(body.bound()));
        let (mut args, mut params) = (Vars::new(), Vars::new());
        bound.iter().for_each(|var| locals[var.index()] = Some(BOUND));
        body.for_each_var(|&mut var| {
            locals[var.index()].get_or_insert_with(|| {
                args.push(var);
                params.push(Var::new(params.len(), var.kind()));
                params[params.len() - 1]
            });
        });
        let mut next = params.len();
        body.for_each_var(|var| {
            let local = locals[var.index()].get_or_insert(BOUND);
            if *local == BOUND {
                *local = Var::new(next, var.kind());
                next += 1;
            }
            *var = *local;
        });
        if let Body::Exists(bound, _) = body {
            bound.sort_unstable();
        }
        args.iter().chain(&bound).for_each(|var| locals[var.index()] = None);
        (args, params)
    }

    fn signs_in(&self, body: &Body, params: usize) -> Box<[u8]> {
        let mut signs = vec![0; params + body.bound().len()];
        match body {
            Body::Atom(Atom::Bool | Atom::In, vars) => {
                vars.iter().for_each(|var| signs[var.index()] = POSITIVE);
            }
            Body::Atom(Atom::Everywhere(relation), _) => {
                for (k, signs) in signs.iter_mut().enumerate() {
                    *signs = u8::from(relation.can_turn(k, true)) * POSITIVE
                        + u8::from(relation.can_turn(k, false)) * NEGATIVE;
                }
            }
            Body::Atom(..) | Body::Iff(_) => signs.fill(POSITIVE | NEGATIVE),
            _ => {
                for (var, sign) in body.parts().iter().flat_map(|part| self.signs(part)) {
                    signs[var.index()] |= sign;
                }
            }
        }
        signs[..params].into()
    }

    /// Looks a rewriting task on a shape up, or does it. `vars` are the variables that the result
    /// may have; their number and kinds must follow from `key`.
    pub(super) fn memoized(
        &mut self,
        key: (Id, Vec<u32>),
        vars: &[Var],
        task: impl FnOnce(&mut Store) -> Formula,
    ) -> Formula {
        if !self.spend(1 + vars.len()) {
            return Formula::constant(true);
        }
        if let Some((result, before)) = self.rewritten.get(&key) {
            before.iter().zip(vars).for_each(|(old, &new)| self.locals[old.index()] = Some(new));
            let result = result.rename(|old| self.locals[old.index()].unwrap_or(old));
            before.iter().for_each(|old| self.locals[old.index()] = None);
            return result;
        }
        let result = crate::kernel::stack::guarded(|| task(self));
        self.locals.resize(self.variables, None);
        self.rewritten.insert(key, (result.clone(), vars.into()));
        result
    }
}
