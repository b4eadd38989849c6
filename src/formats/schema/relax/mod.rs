//! RELAX NG, in its XML and its compact syntax.

mod compact;
mod escapes;
mod leaves;
mod lower;
mod parser;
mod restrictions;
mod scopes;
mod vocabulary;
pub(crate) mod write;

pub(crate) use self::parser::is_compact;
use super::tree;
use crate::automata::schema::grammar::Grammar;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::text::Source;

pub(crate) fn is_xml(text: &str) -> bool {
    tree::is_in_namespace(text, vocabulary::NAMESPACE)
}

pub(crate) fn read_xml(source: &Source, budget: &Budget) -> Result<Grammar> {
    lower::read(source, tree::parse, &mut budget.meter())
}

pub(crate) fn read_compact(source: &Source, budget: &Budget) -> Result<Grammar> {
    lower::read(source, compact::parse, &mut budget.meter())
}
