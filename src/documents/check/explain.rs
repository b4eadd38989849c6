//! Why documents are rejected: which statements are false, and where a `forall` fails.
//!
//! Each step compiles only what the one before has shown to be needed, and then streams the
//! documents again. The nodes for which `forall x: φ` fails are the answers to the query `~φ`, of
//! which only the first and the number are kept.

use std::sync::Arc;

use super::run::Run;
use super::{Cause, Failure, Validator};
use crate::documents::query::fold::{Class, ClassId, Fold, Semiring};
use crate::documents::query::stages::Stages;
use crate::documents::{Document, for_each};
use crate::kernel::error::Result;
use crate::kernel::signature::Kind;
use crate::language::Language;
use crate::logic::{Body, Formula, Store, Var};

/// How many variables of a `forall` are located. Each can double the size of an automaton.
const MOST_LOCATED: usize = 4;
const NO_NODE: u64 = u64::MAX;

/// The number of some markings, and the nodes of the first, sorted and padded with `NO_NODE`.
#[derive(Clone, Copy)]
struct Cases {
    count: u64,
    first: [u64; MOST_LOCATED],
}

struct Earliest;

impl Semiring for Earliest {
    type Value = Cases;

    fn one(&mut self) -> Cases {
        Cases { count: 1, first: [NO_NODE; MOST_LOCATED] }
    }

    /// A live state tells which node variables have been met, so a class has just one marking.
    fn markings(&mut self, node: u64, _: ClassId, class: &Class) -> Cases {
        Cases {
            count: 1,
            first: std::array::from_fn(|at| if at < class.first.len() { node } else { NO_NODE }),
        }
    }

    fn add(&mut self, sum: &mut Cases, more: Cases) {
        *sum =
            Cases { count: sum.count.saturating_add(more.count), first: sum.first.min(more.first) };
    }

    fn multiply(&mut self, a: &Cases, b: &Cases) -> Cases {
        let (mut next_a, mut next_b) = (0, 0);
        let first = std::array::from_fn(|_| {
            let (x, y) = (a.first[next_a], b.first[next_b]);
            *if x <= y { &mut next_a } else { &mut next_b } += 1;
            x.min(y)
        });
        Cases { count: a.count.saturating_mul(b.count), first }
    }
}

/// The failures of each document, all of which `validator` rejects.
pub(super) fn failures(
    validator: &Validator,
    documents: &[&Document],
) -> Result<Vec<Result<Vec<Failure>>>> {
    if documents.is_empty() {
        return Ok(Vec::new());
    }
    let false_ones = false_statements(validator, documents)?;
    let mut queries = vec![None; validator.language.statements.len()];
    for &statement in false_ones.iter().flatten().flatten() {
        if queries[statement].is_none() {
            queries[statement] = Some(violations(validator, statement)?);
        }
    }
    let cases: Vec<_> = documents.iter().zip(false_ones).collect();
    Ok(for_each(&cases, &validator.options.budget, |(document, statements)| {
        locate(validator, document, statements.as_ref().map_err(Clone::clone)?, &queries)
    }))
}

/// For each document, the indices of the statements that are false of it.
fn false_statements(
    validator: &Validator,
    documents: &[&Document],
) -> Result<Vec<Result<Vec<usize>>>> {
    let Validator { language, labels, options, .. } = validator;
    if let count @ ..=1 = language.statements.len()
        && (count == 0 || !language.has_premise())
    {
        return Ok(vec![Ok((0..count).collect()); documents.len()]);
    }
    let alone = |formula: &Formula| {
        let (store, alphabet) = (language.store.clone(), language.alphabet.clone());
        Language::new(store, formula.clone(), Vec::new(), alphabet)
    };
    let statements = language.statements.iter().map(|own| Stages::new(&alone(&own.1), options));
    let statements = statements.collect::<Result<Vec<_>>>()?;
    let statements: Vec<_> = statements.iter().collect();
    Ok(for_each(documents, &options.budget, |document| {
        options.budget.begin(format!("finding the statements that {} breaks", document.name()));
        Stages::race(&statements, options, validator.record(document), |automata| {
            let mut runs: Vec<Run> = automata.into_iter().map(Run::new).collect();
            labels.read(document, &mut runs, &options.budget)?;
            Ok((0..runs.len()).filter(|&statement| !runs[statement].accepts()).collect())
        })
    }))
}

/// For each conjunct of a statement that is a `forall` over nodes, the query for where it fails.
fn violations(validator: &Validator, statement: usize) -> Result<Vec<Stages>> {
    let Validator { language, options, .. } = validator;
    let mut store = Store::new(language.shape(), &options.budget);
    let copy = store
        .import(&language.store, &[&language.statements[statement].1], |var| var)
        .swap_remove(0);
    let mut queries = Vec::new();
    for conjunct in store.conjuncts(copy, |_| true) {
        let (mut formula, mut free, mut rest) =
            (!conjunct, Vec::<(String, Var)>::new(), Vec::new());
        while !formula.negated
            && free.len() < MOST_LOCATED
            && let Body::Exists(bound, inner) = store.open(&formula)
        {
            for var in bound {
                if var.kind() == Kind::Node && free.len() < MOST_LOCATED {
                    free.push((format!("x{}", free.len()), var));
                } else {
                    rest.push(var);
                }
            }
            formula = inner;
        }
        if !free.is_empty() {
            queries.push((store.exists(&rest, formula), free));
        }
    }
    store.check()?;
    let store = Arc::new(store);
    let compile = |(formula, free)| {
        let query = Language::new(store.clone(), formula, free, language.alphabet.clone());
        Stages::new(&query, options)
    };
    queries.into_iter().map(compile).collect()
}

fn locate(
    validator: &Validator,
    document: &Document,
    statements: &[usize],
    queries: &[Option<Vec<Stages>>],
) -> Result<Vec<Failure>> {
    let budget = &validator.options.budget;
    budget.begin(format!("finding where {} breaks its statements", document.name()));
    let queries_of = |&statement: &usize| queries[statement].as_deref().unwrap_or_default();
    let all: Vec<_> = statements.iter().flat_map(queries_of).collect();
    let found = Stages::race(&all, &validator.options, validator.record(document), |automata| {
        let fold = |automaton| Fold::new(automaton, Earliest, budget);
        let mut folds: Vec<_> = automata.into_iter().map(fold).collect();
        if !folds.is_empty() {
            validator.labels.read(document, &mut folds, budget)?;
        }
        Ok(folds.iter_mut().map(Fold::accepted).collect::<Vec<_>>())
    })?;
    let mut found = found.into_iter();
    let cases_of = |statement| {
        let mut sum = Cases { count: 0, ..Earliest.one() };
        found
            .by_ref()
            .take(queries_of(statement).len())
            .flatten()
            .for_each(|more| Earliest.add(&mut sum, more));
        sum
    };
    let cases: Vec<Cases> = statements.iter().map(cases_of).collect();
    let mut nodes: Vec<u64> =
        cases.iter().flat_map(|cases| cases.first).filter(|&node| node != NO_NODE).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let places = document.places(&nodes, budget)?;
    let failure = |(&statement, cases): (&usize, Cases)| {
        let span = &validator.language.statements[statement].0;
        let (text, position) = (span.text().to_owned(), span.position());
        let places = places.iter().filter(|place| cases.first.contains(&(place.node as u64)));
        let cause = Cause::Statement { number: statement + 1, text, position };
        Failure { cause, places: places.cloned().collect(), occurrences: cases.count }
    };
    Ok(statements.iter().zip(cases).map(failure).collect())
}
