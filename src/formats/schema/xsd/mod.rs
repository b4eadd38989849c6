//! XML Schema 1.0.
//!
//! Reading has three stages: [`components`] finds what the files define, [`types`] works out what each
//! type inherits, and [`particles`] and [`elements`] lower the result to a grammar. Rules that only
//! restrict how a schema may be written, such as unique particle attribution, are not checked.

mod attributes;
mod components;
mod elements;
mod lowering;
mod particles;
mod substitution;
mod types;
mod vocabulary;

use bumpalo::Bump;

use self::components::Components;
use self::lowering::Lowering;
use self::types::Types;
use super::files::Files;
use super::tree;
use crate::automata::schema::grammar::Grammar;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::text::Source;

pub(crate) fn is_xsd(text: &str) -> bool {
    tree::is_in_namespace(text, vocabulary::NAMESPACE)
}

pub(crate) fn read(source: &Source, budget: &Budget) -> Result<Grammar> {
    let arena = Bump::new();
    let components = Components::read(Files::new(&arena, tree::parse), source)?;
    Lowering::new(Types::new(&components, budget.meter())?)?.finish()
}
