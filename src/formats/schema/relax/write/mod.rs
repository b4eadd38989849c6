//! Writes a grammar as RELAX NG. What the language cannot say is listed in a comment at the top.

mod compact;
mod data;
mod markup;
mod outline;
mod plan;

use self::outline::{Namespaces, Outline};
use crate::automata::schema::grammar::Grammar;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;

pub(crate) fn to_xml(grammar: &Grammar, budget: &Budget) -> Result<String> {
    write(grammar, markup::print, budget)
}

pub(crate) fn to_compact(grammar: &Grammar, budget: &Budget) -> Result<String> {
    write(grammar, compact::print, budget)
}

fn write(
    grammar: &Grammar,
    print: fn(&Outline, Namespaces<'_>) -> String,
    budget: &Budget,
) -> Result<String> {
    let grammar = grammar.resolved();
    let outline = budget.step("writing the schema", |meter| plan::plan(&grammar, meter))?;
    let roots = grammar.patterns.elements(grammar.start);
    let last = roots.into_iter().rev().find_map(|root| grammar.elements[root].names.single());
    let default = last.map(|name| name.namespace.clone()).unwrap_or_default();
    Ok(print(&outline, Namespaces::new(default, &grammar.prefixes)))
}
