//! Boolean combinations of forest languages. They only build formulas, so they are quick.

use super::question::Meaning;
use super::{Language, Question};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::options::{Options, Switches};
use crate::logic::{Formula, Store};

impl Language {
    /// The models over this forest language's alphabet that do not satisfy it.
    pub fn complement(&self, budget: &Budget) -> Result<Language> {
        combine([self], budget, |_, [formula]| !formula)
    }

    /// The models of either forest language, over the union of their alphabets and free variables.
    pub fn union(&self, other: &Language, budget: &Budget) -> Result<Language> {
        combine([self, other], budget, |store, parts| store.or(parts))
    }

    /// The models of both forest languages, over the union of their alphabets and free variables.
    pub fn intersection(&self, other: &Language, budget: &Budget) -> Result<Language> {
        combine([self, other], budget, |store, parts| store.and(parts))
    }

    /// This forest language, with only the models of `premise` counting as models. It is
    /// [`Language::within`] for a schema that is a formula.
    pub fn assuming(&self, premise: &Language, budget: &Budget) -> Result<Language> {
        rebuild([self, premise], budget, |store, [own, premise]| Meaning {
            defined: store.and([own.defined, premise.defined, premise.holds]),
            holds: own.holds,
        })
    }
}

fn combine<const N: usize>(
    languages: [&Language; N],
    budget: &Budget,
    connect: impl FnOnce(&mut Store, [Formula; N]) -> Formula,
) -> Result<Language> {
    rebuild(languages, budget, |store, meanings| Meaning {
        defined: store.and(meanings.iter().map(|meaning| meaning.defined.clone())),
        holds: connect(store, meanings.map(|meaning| meaning.holds)),
    })
}

/// The language that `build` makes of the meanings of `languages`, under all their schemas.
fn rebuild<const N: usize>(
    languages: [&Language; N],
    budget: &Budget,
    build: impl FnOnce(&mut Store, [Meaning; N]) -> Meaning,
) -> Result<Language> {
    for language in languages {
        language.forest_alphabet()?;
    }
    let as_written =
        Options { switches: Switches::NONE, ..Options::new().with_budget(budget.clone()) };
    let (Question { mut problem, variables, .. }, meanings) =
        Question::about(languages, &as_written)?;
    let Meaning { defined, holds } = build(&mut problem.store, meanings);
    problem.store.check()?;
    let free = variables.into_iter().map(|variable| variable.name).zip(problem.free).collect();
    Ok(Language {
        defined,
        schema: problem.schema,
        needs_least: problem.needs_least,
        ..Language::new(problem.store, holds, free, Some(problem.alphabet))
    })
}
