//! Operations on a language that keep its automaton of the kind that it was given as.
//!
//! A formula stays a formula wherever it can, since that costs nothing until it is compiled.

use super::description::Description;
use crate::automata::explicit::Bisimulation;
use crate::kernel::error::Result;
use crate::kernel::options::Options;

impl Description {
    /// A deterministic automaton of the same kind. A formula stands for its minimal automaton, so
    /// it is left as it is.
    pub fn determinize(&self, options: &Options) -> Result<Description> {
        match self {
            Description::Ranked(own) => own.determinize(options.budget()).map(Description::Ranked),
            Description::Forest(own) => own.determinize(options.budget()).map(Description::Forest),
            _ => self.to_language(options.budget()).map(Description::Language),
        }
    }

    /// The smallest deterministic automaton of the same kind. A formula is left as it is.
    pub fn minimize(&self, options: &Options) -> Result<Description> {
        match self {
            Description::Ranked(own) => own.minimize(options.budget()).map(Description::Ranked),
            Description::Forest(own) => own.minimize(options.budget()).map(Description::Forest),
            _ => self.to_language(options.budget()).map(Description::Language),
        }
    }

    /// The other forests, or for a ranked automaton the other trees over its symbols.
    pub fn complement(&self, options: &Options) -> Result<Description> {
        let budget = options.budget();
        match self {
            Description::Ranked(own) => own.complement(budget).map(Description::Ranked),
            Description::Forest(own) => own.complement(budget).map(Description::Forest),
            _ => self.to_language(budget)?.complement(budget).map(Description::Language),
        }
    }

    /// An automaton in which bisimilar states are merged. A formula is compiled first.
    pub fn reduce(&self, by: Bisimulation, options: &Options) -> Result<Description> {
        let budget = options.budget();
        match self {
            Description::Ranked(own) => own.reduce(by, budget).map(Description::Ranked),
            _ => self.to_forest_automaton(options)?.reduce(by, budget).map(Description::Forest),
        }
    }

    /// An automaton with only the states that accepting runs use. A formula is compiled first.
    pub fn trim(&self, options: &Options) -> Result<Description> {
        let budget = options.budget();
        match self {
            Description::Ranked(own) => own.trim(budget).map(Description::Ranked),
            _ => self.to_forest_automaton(options)?.trim(budget).map(Description::Forest),
        }
    }

    /// An automaton with only the states that something reaches. A formula is compiled first.
    pub fn reachable(&self, options: &Options) -> Result<Description> {
        let budget = options.budget();
        match self {
            Description::Ranked(own) => own.reachable(budget).map(Description::Ranked),
            _ => self.to_forest_automaton(options)?.reachable(budget).map(Description::Forest),
        }
    }

    /// What is in either language.
    pub fn union(&self, other: &Description, options: &Options) -> Result<Description> {
        let budget = options.budget();
        if let (Description::Ranked(own), Description::Ranked(other)) = (self, other) {
            own.union(other, budget).map(Description::Ranked)
        } else if combine_as_formulas([self, other]) {
            let (own, other) = (self.to_language(budget)?, other.to_language(budget)?);
            own.union(&other, budget).map(Description::Language)
        } else {
            let own = self.to_forest_automaton(options)?;
            own.union(&other.to_forest_automaton(options)?, budget).map(Description::Forest)
        }
    }

    /// What is in both languages.
    pub fn intersection(&self, other: &Description, options: &Options) -> Result<Description> {
        let budget = options.budget();
        if let (Description::Ranked(own), Description::Ranked(other)) = (self, other) {
            own.intersection(other, budget).map(Description::Ranked)
        } else if combine_as_formulas([self, other]) {
            let (own, other) = (self.to_language(budget)?, other.to_language(budget)?);
            own.intersection(&other, budget).map(Description::Language)
        } else {
            let own = self.to_forest_automaton(options)?;
            own.intersection(&other.to_forest_automaton(options)?, budget).map(Description::Forest)
        }
    }
}

/// Whether both are formulas, or one has free variables, which named states cannot hold.
fn combine_as_formulas(both: [&Description; 2]) -> bool {
    let formulas =
        both.map(|each| if let Description::Language(own) = each { Some(own) } else { None });
    formulas.iter().all(Option::is_some)
        || formulas.iter().flatten().any(|formula| !formula.variables().is_empty())
}
