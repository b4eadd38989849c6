//! Restricting the models of a language to the members of a schema.

use super::Language;
use crate::automata::forest::Alphabet;
use crate::automata::forest::named::ForestAutomaton;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::options::{Optimization, Options};

impl Language {
    /// This forest language, with only the forests that `schema` accepts counting as models.
    ///
    /// It is then valid if all of those satisfy it, and a comparison with another language looks at
    /// no other forest. The schema is not determinised for such questions. Their witnesses are
    /// least unless proving that would cost far more than finding them did: see
    /// [`Model::is_least`](crate::Model::is_least).
    pub fn within(&self, schema: &ForestAutomaton, budget: &Budget) -> Result<Language> {
        self.forest_alphabet()?;
        let schema = match &self.schema {
            Some(own) => own.intersection(schema, budget)?,
            None => schema.clone(),
        };
        Ok(Language { schema: Some(schema), needs_least: false, ..self.clone() })
    }

    /// The same language with its schema, if it has one, as a part of the formula. The schema is
    /// determinised for that.
    pub(crate) fn with_schema_inlined(&self, budget: &Budget) -> Result<Language> {
        let Some(schema) = &self.schema else { return Ok(self.clone()) };
        Language { schema: None, ..self.clone() }.assuming(&schema.compile(budget)?.into(), budget)
    }
}

/// The schema that a question about all of `languages` is asked under.
pub(super) fn common_schema(
    languages: &[&Language],
    budget: &Budget,
) -> Result<Option<ForestAutomaton>> {
    let mut common: Option<ForestAutomaton> = None;
    for schema in languages.iter().filter_map(|language| language.schema.as_ref()) {
        common = Some(match common {
            Some(other) if !other.is_clone_of(schema) => other.intersection(schema, budget)?,
            _ => schema.clone(),
        });
    }
    Ok(common)
}

/// The labels to compile a formula over. The search from the top down keeps the schema apart, so the
/// labels that only the schema names can then all be `_`.
pub(super) fn covering(
    own: Alphabet,
    schema: Option<&ForestAutomaton>,
    options: &Options,
) -> Alphabet {
    let Some(all) = schema.map(|schema| own.union(&schema.alphabet)) else { return own };
    if all == own || !options.switches.on(Optimization::Goals) {
        return all;
    }
    Alphabet::open(own.names())
}
