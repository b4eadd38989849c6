//! Boolean combinations of forest languages. They only build formulas, so they are quick.

use std::sync::Arc;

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
}

fn combine<const N: usize>(
    languages: [&Language; N],
    budget: &Budget,
    connect: impl FnOnce(&mut Store, [Formula; N]) -> Formula,
) -> Result<Language> {
    for language in languages {
        language.forest_alphabet()?;
    }
    let as_written =
        Options { switches: Switches::NONE, ..Options::new().with_budget(budget.clone()) };
    let (Question { mut problem, variables, .. }, meanings) =
        Question::about(languages, &as_written)?;
    let formula = connect(&mut problem.store, meanings.map(|meaning| meaning.holds));
    problem.store.check()?;
    Ok(Language {
        store: Arc::new(problem.store),
        formula,
        defined: Formula::constant(true),
        free: variables.into_iter().map(|variable| variable.name).zip(problem.free).collect(),
        alphabet: Some(problem.alphabet),
        statements: Vec::new(),
    })
}
