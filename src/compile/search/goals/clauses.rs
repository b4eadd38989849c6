//! A formula as clauses: what is left when the outermost "exists", "and" and "or" are opened.

use std::sync::Arc;

use super::choose::Variable;
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::signature::Kind;
use crate::kernel::stack;
use crate::logic::{Atom, Body, Formula, Store, Var};

/// Opening loses sharing, so it stops once there are this many clauses, or it has taken ten times
/// as many steps. What is not opened stays one clause.
const MOST_CLAUSES: usize = 4000;

/// A formula with no quantifier and up to this many variables is taken to have a small automaton.
const PLAIN_VARIABLES: usize = 3;

id_type! {
    pub(super) struct ClauseId;
}

pub(super) struct Clause {
    /// `None` for the clause that gives its one variable a node. Otherwise the `i`-th argument is
    /// variable 2i if it is a node and 2i + 1 if not, so that clauses of one shape are equal here.
    pub formula: Option<Formula>,
    pub variables: Arc<[Variable]>,
    /// Whether it is so simple that the search starts with it.
    pub is_plain: bool,
    /// If it is a disjunction, its cases.
    pub cases: Vec<Vec<ClauseId>>,
}

/// The variable that stands for an argument in [`Clause::formula`].
pub(super) fn parameter(place: usize, kind: Kind) -> Var {
    Var::new(2 * place + usize::from(kind != Kind::Node), kind)
}

pub(super) struct Opener<'s> {
    store: &'s Store,
    pub clauses: IdVec<ClauseId, Clause>,
    variables: usize,
    steps: usize,
}

impl<'s> Opener<'s> {
    /// The problem has so many free variables.
    pub fn new(store: &'s Store, free: usize) -> Opener<'s> {
        Opener { store, clauses: IdVec::default(), variables: free, steps: 0 }
    }

    /// The clauses of a goal, with one for each of its node variables.
    pub fn goal(&mut self, goal: &Formula) -> Vec<ClauseId> {
        let mut clauses = Vec::new();
        self.place(&goal.args, &mut clauses);
        self.open(goal, &mut clauses);
        clauses
    }

    fn place(&mut self, vars: &[Var], clauses: &mut Vec<ClauseId>) {
        for var in vars.iter().filter(|var| var.kind() == Kind::Node) {
            let variables = [Variable::new(var.index())].into();
            let clause = Clause { formula: None, variables, is_plain: true, cases: Vec::new() };
            clauses.push(self.clauses.push(clause));
        }
    }

    fn has_room(&mut self) -> bool {
        self.steps += 1;
        self.clauses.len() < MOST_CLAUSES && self.steps < 10 * MOST_CLAUSES
    }

    /// Adds clauses whose conjunction is `formula`.
    fn open(&mut self, formula: &Formula, clauses: &mut Vec<ClauseId>) {
        let actual = |part: &Formula| part.rename(|local| formula.args[local.index()]);
        match (self.store.body(formula.id), formula.negated) {
            (Body::Atom(Atom::Single, _), false) => {}
            (Body::And(parts), false) if self.has_room() => {
                parts.iter().for_each(|part| stack::guarded(|| self.open(&actual(part), clauses)));
            }
            (Body::Exists(bound, body), false) if self.has_room() => {
                let fresh = (self.variables..).zip(bound).map(|(at, var)| Var::new(at, var.kind()));
                let scope: Vec<Var> = formula.args.iter().copied().chain(fresh).collect();
                self.variables += bound.len();
                self.place(&scope[formula.args.len()..], clauses);
                stack::guarded(|| self.open(&body.rename(|local| scope[local.index()]), clauses));
            }
            (body, negated) => {
                let is_plain = formula.args.len() <= PLAIN_VARIABLES && self.is_simple(formula);
                let cases = match body {
                    _ if is_plain || !self.has_room() => Vec::new(),
                    Body::And(parts) if negated => parts.iter().map(|p| vec![!actual(p)]).collect(),
                    Body::Iff([a, b]) => [false, true]
                        .map(|no| {
                            vec![actual(a).negated_if(no), actual(b).negated_if(no != negated)]
                        })
                        .into(),
                    _ => Vec::new(),
                };
                let cases = cases.iter().map(|case| self.case(case)).collect();
                let mut places = 0..;
                let own = formula.rename(|var| parameter(places.next().unwrap_or(0), var.kind()));
                let variables = formula.args.iter().map(|var| Variable::new(var.index())).collect();
                clauses.push(self.clauses.push(Clause {
                    formula: Some(own),
                    variables,
                    is_plain,
                    cases,
                }));
            }
        }
    }

    fn case(&mut self, conjuncts: &[Formula]) -> Vec<ClauseId> {
        let mut clauses = Vec::new();
        conjuncts.iter().for_each(|part| stack::guarded(|| self.open(part, &mut clauses)));
        clauses
    }

    /// Whether a formula is a combination of atoms that take few states.
    fn is_simple(&self, formula: &Formula) -> bool {
        /// Larger formulas are not even looked at.
        const MOST_ATOMS: u32 = 1000;
        self.store.size(formula) <= MOST_ATOMS
            && match self.store.body(formula.id) {
                Body::Exists(..) | Body::Atom(Atom::Stored(_), _) => false,
                body => body.parts().iter().all(|part| stack::guarded(|| self.is_simple(part))),
            }
    }
}
