//! Why a language is unsatisfiable: a minimal set of its statements that cannot all hold.
//!
//! The search is Junker's QuickXplain (2004). It halves the statements, keeps the first half while
//! it looks for what the second must add, and then does the reverse. To find k statements among n
//! takes about 2k log(n/k) questions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Language, extent};
use crate::kernel::error::{Error, Position, Result};
use crate::kernel::options::Options;
use crate::kernel::signature::Shape;
use crate::logic::{Formula, Store, Var};

/// Statements that no model satisfies together. [`Language::conflict`] finds them.
///
/// ```
/// use weald::{Language, Options};
///
/// let rules: Language = "exists x: L_a(x); forall x: leaf(x); forall x: L_b(x);".parse()?;
/// let conflict = rules.conflict(&Options::new())?.unwrap();
/// let numbers: Vec<_> = conflict.statements.iter().map(|each| each.number).collect();
/// assert_eq!(numbers, [1, 3]);
/// assert!(conflict.is_minimal() && !conflict.needs_schema);
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// In the order of the file. There are none if the language is not made of statements, or if
    /// the schema or the declarations leave no model by themselves.
    pub statements: Vec<Statement>,
    /// Whether they conflict only under the language's schema. In a minimal conflict that is so
    /// just if the whole language is satisfiable without it.
    pub needs_schema: bool,
    /// What stopped the search, such as a limit. The statements still conflict, but some of them,
    /// or the schema, may not be needed.
    pub interrupted: Option<Error>,
}

/// A formula at the top level of a file. In a MONA file it may be that of an `assert`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// Which of them it is, counting from 1.
    pub number: usize,
    /// Its text.
    pub text: String,
    /// Where it starts.
    pub position: Position,
}

impl Conflict {
    /// Whether it is known that without any one of the statements the others can hold.
    pub fn is_minimal(&self) -> bool {
        self.interrupted.is_none()
    }
}

impl Language {
    /// Why the language is unsatisfiable, or `None` if it is satisfiable. Of several conflicts it
    /// prefers one without the schema, and then one that ends early in the file.
    ///
    /// A limit is an error only if it comes before the verdict. After that it ends up in
    /// [`Conflict::interrupted`].
    pub fn conflict(&self, options: &Options) -> Result<Option<Conflict>> {
        Ok((!self.has_model(options)?).then(|| self.explain_unsatisfiable(options)))
    }

    /// [`Language::conflict`], for a language that is known to be unsatisfiable.
    pub(crate) fn explain_unsatisfiable(&self, options: &Options) -> Conflict {
        let all = (0..self.statements.len()).collect();
        let mut search =
            Search { language: self, options, smallest: all, under_schema: self.has_premise() };
        let stopped = search.run().err();
        let statement = |&index: &usize| {
            let span = &self.statements[index].0;
            Statement { number: index + 1, text: span.text().to_owned(), position: span.position() }
        };
        Conflict {
            statements: search.smallest.iter().map(statement).collect(),
            needs_schema: search.under_schema,
            // A model of some of the statements is no witness of the language.
            interrupted: stopped.map(|error| error.with_found(None, None)),
        }
    }

    /// Whether this is a forest language in which not every forest counts as a model.
    pub(crate) fn has_premise(&self) -> bool {
        let assumes = self.shape() == Shape::Forest && self.defined.as_constant() != Some(true);
        assumes || self.schema.is_some()
    }

    fn has_model(&self, options: &Options) -> Result<bool> {
        let any = Language { needs_least: false, ..self.clone() };
        Ok(any.example(&options.clone().with_max_witness(0))?.is_some())
    }
}

struct Search<'a> {
    language: &'a Language,
    options: &'a Options,
    /// The fewest statements that are known to conflict, in order, and whether with the schema.
    smallest: Vec<usize>,
    under_schema: bool,
}

impl Search<'_> {
    fn run(&mut self) -> Result<()> {
        let all = self.smallest.clone();
        if self.under_schema {
            self.under_schema = self.part(&all, false)?.has_model(self.options)?;
        }
        if !all.is_empty() && !self.conflicts(&[])? {
            self.smallest = self.needed(&mut Vec::new(), &all)?;
        }
        Ok(())
    }

    /// A minimal part of `candidates` that conflicts with `kept`, in order. All of them together
    /// must conflict with it, and it must not by itself.
    fn needed(&mut self, kept: &mut Vec<usize>, candidates: &[usize]) -> Result<Vec<usize>> {
        if candidates.len() == 1 {
            return Ok(candidates.to_vec());
        }
        let (early, late) = candidates.split_at(candidates.len() / 2);
        let late = self.needed_beside(kept, early, late)?;
        let early = match late[..] {
            [] => self.needed(kept, early)?,
            _ => self.needed_beside(kept, &late, early)?,
        };
        Ok([early, late].concat())
    }

    /// [`Search::needed`] with `more` kept too, which may leave nothing to add.
    fn needed_beside(
        &mut self,
        kept: &mut Vec<usize>,
        more: &[usize],
        candidates: &[usize],
    ) -> Result<Vec<usize>> {
        kept.extend(more);
        let needed =
            if self.conflicts(kept)? { Vec::new() } else { self.needed(kept, candidates)? };
        kept.truncate(kept.len() - more.len());
        Ok(needed)
    }

    fn conflicts(&mut self, statements: &[usize]) -> Result<bool> {
        let conflicts = !self.part(statements, self.under_schema)?.has_model(self.options)?;
        if conflicts && statements.len() < self.smallest.len() {
            self.smallest = statements.to_vec();
            self.smallest.sort_unstable();
        }
        Ok(conflicts)
    }

    /// The language of the file with only these statements.
    fn part(&self, statements: &[usize], under_schema: bool) -> Result<Language> {
        let own = self.language;
        let truth = Formula::constant(true);
        let always = if own.statements.is_empty() { &own.formula } else { &own.declared };
        let mut formulas = vec![if under_schema { &own.defined } else { &truth }, always];
        formulas.extend(statements.iter().map(|&index| &own.statements[index].1));

        // A statement may speak of a word's length although the whole is a constant that does not.
        let mut free = own.free.clone();
        let known: FxHashSet<Var> = free.iter().map(|free| free.1).collect();
        let length = formulas.iter().flat_map(|each| &each.args).find(|var| !known.contains(var));
        free.extend(length.map(|&var| (extent::END.to_owned(), var)));

        let mut store = Store::new(own.shape(), &self.options.budget);
        let renew = |(_, var): &mut (String, Var)| {
            let old = std::mem::replace(var, store.fresh(var.kind()));
            (old, *var)
        };
        let new: FxHashMap<Var, Var> = free.iter_mut().map(renew).collect();
        let mut copies = store.import(&own.store, &formulas, |var| new[&var]);
        let (defined, formula) = (copies.remove(0), store.and(copies));
        store.check()?;
        let schema = own.schema.clone().filter(|_| under_schema);
        Ok(Language {
            defined,
            schema,
            ..Language::new(store, formula, free, own.alphabet.clone())
        })
    }
}
