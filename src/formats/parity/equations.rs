//! Reading a regular term, which is written as a system of equations.
//!
//! The first equation is the root. A `term NAME { … }` block makes `NAME` a label that is itself a
//! term, so a file is a term of terms, and reading it flattens that.

use std::hash::Hash;
use std::str::FromStr;

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use crate::automata::parity::{Child, Kind, OmegaClone, Term};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Result};
use crate::kernel::work::{Space, Work};
use crate::text::lexical::{never_closed, span_of, syntax_error, unquote};
use crate::text::{Source, header};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/lexical.pest"]
#[grammar = "../grammars/statements.pest"]
#[grammar = "../grammars/term.pest"]
struct Grammar;

pub(crate) const MAGIC: &str = "weald-term";

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::equation => "an equation",
        Rule::name | Rule::quoted => "a name",
        Rule::number => "a port's number",
        Rule::open_brace => "`{`",
        Rule::close_brace => "`}`",
        Rule::semicolon => "`;`",
        _ => return None,
    })
}

/// Reads a term and flattens it. `check` can refuse a letter with its number of children.
fn parse(
    source: &Source,
    budget: &Budget,
    check: fn(&str, usize) -> Result<()>,
) -> Result<Term<String>> {
    header::check(source, MAGIC, "a regular term")?;
    let step = format!("reading {}", source.name());
    budget.begin(step.clone());
    let items = Grammar::parse(Rule::file, source.text())
        .map_err(|error| header::advise(syntax_error(source, &error, describe)))?;
    let mut reader =
        Reader { source, check, definitions: FxHashMap::default(), meter: budget.meter() };
    let only = |rule| move |item: &Pair<'_, Rule>| item.as_rule() == rule;
    let blocks: Vec<Vec<_>> = items
        .clone()
        .filter(only(Rule::definition))
        .map(|block| block.into_inner().collect())
        .collect();
    for name in blocks.iter().map(|parts| &parts[1]) {
        if reader.definitions.insert(name.as_str(), None).is_some() {
            return Err(
                reader.error(name, format!("the term `{}` is defined twice", name.as_str()))
            );
        }
    }
    for parts in &blocks {
        let equations = &parts[3..parts.len() - 1];
        if equations.is_empty() {
            return Err(reader.error(&parts[1], "this term has no equation"));
        }
        let term = reader.system(equations).map_err(|error| error.during(&step))?;
        reader.definitions.insert(parts[1].as_str(), Some(term));
    }
    let equations: Vec<_> = items.filter(only(Rule::equation)).collect();
    if equations.is_empty() {
        let error = source.end().error("there is no term here");
        return Err(error.with_help("write its equations, such as `t = a(t, t);`"));
    }
    reader.system(&equations).map_err(|error| error.during(&step))
}

/// Nodes whose labels are still tokens.
type Nodes<'a> = Vec<(Pair<'a, Rule>, Vec<Child>)>;

struct Reader<'a> {
    source: &'a Source,
    check: fn(&str, usize) -> Result<()>,
    /// `None` for a block that is yet to be read.
    definitions: FxHashMap<&'a str, Option<Term<String>>>,
    meter: Meter,
}

impl<'a> Reader<'a> {
    fn error(&self, at: &Pair<'_, Rule>, message: impl Into<String>) -> Error {
        span_of(self.source, at).error(message)
    }

    /// The flattening of the term that these equations, at least one, define.
    fn system(&mut self, equations: &[Pair<'a, Rule>]) -> Result<Term<String>> {
        let (mut names, mut sides) = (FxHashMap::default(), Vec::new());
        for (node, equation) in equations.iter().enumerate() {
            let tokens =
                equation.clone().into_inner().filter(|token| token.as_rule() != Rule::semicolon);
            let mut tokens: Vec<_> = tokens.collect();
            if tokens.get(1).is_some_and(|token| token.as_rule() == Rule::equals) {
                let name = tokens[0].as_str();
                if names.insert(name, node).is_some() {
                    return Err(self.error(&tokens[0], format!("`{name}` has two equations")));
                }
                tokens.drain(..2);
            } else if node > 0 {
                return Err(
                    self.error(&tokens[0], "only the first equation can go without `name =`")
                );
            }
            sides.push(tokens);
        }
        let mut nodes: Nodes<'a> = sides.iter().map(|tokens| (tokens[0].clone(), vec![])).collect();
        for (root, tokens) in sides.iter().enumerate() {
            self.meter.spend(Work::ALLOCATION * tokens.len())?;
            self.right_side(root, tokens, &names, &mut nodes)?;
        }
        let start = span_of(self.source, &equations[0]);
        let term = Term::new(nodes).map_err(|error| error.at(start.position()))?;
        let term = term.map(|token, rank| self.label(token, rank))?;
        Term::product(&term, self.meter.budget())
    }

    fn right_side(
        &self,
        root: usize,
        tokens: &[Pair<'a, Rule>],
        names: &FxHashMap<&str, usize>,
        nodes: &mut Nodes<'a>,
    ) -> Result<()> {
        let mut open: Vec<(usize, &Pair<'a, Rule>)> = Vec::new();
        let mut tokens = tokens.iter().peekable();
        let mut wants_child = true;
        while let Some(token) = tokens.next() {
            let found = token.as_str();
            let rule = token.as_rule();
            let parent = open.last().map(|&(parent, _)| parent);
            match (wants_child, rule, parent) {
                (true, Rule::name | Rule::quoted | Rule::number, _) => {}
                (false, Rule::comma, Some(_)) => {
                    wants_child = true;
                    continue;
                }
                (_, Rule::close, Some(parent)) if !wants_child || nodes[parent].1.is_empty() => {
                    (_, wants_child) = (open.pop(), false);
                    continue;
                }
                (true, ..) => {
                    return Err(self.error(
                        token,
                        format!("expected a label, a name or a port, but found `{found}`"),
                    ));
                }
                (_, _, Some(_)) => {
                    return Err(
                        self.error(token, format!("expected `,` or `)`, but found `{found}`"))
                    );
                }
                _ => return Err(self.error(token, format!("expected `;`, but found `{found}`"))),
            }
            let bracket =
                tokens.next_if(|next| rule != Rule::number && next.as_rule() == Rule::open);
            let child = match names.get(found) {
                _ if rule == Rule::number => Some(self.port(token)?),
                Some(&node) if bracket.is_none() => Some(Child::Node(node)),
                _ => None,
            };
            match (parent, child) {
                (None, None) => open.extend(bracket.map(|bracket| (root, bracket))),
                (None, Some(_)) => {
                    let error = self.error(token, "a right side must start with a label");
                    return Err(error.with_help(
                        "put a label in double quotes if it is also a name or a number",
                    ));
                }
                (Some(parent), Some(child)) => nodes[parent].1.push(child),
                (Some(parent), None) => {
                    let node = nodes.len();
                    nodes.push((token.clone(), vec![]));
                    nodes[parent].1.push(Child::Node(node));
                    open.extend(bracket.map(|bracket| (node, bracket)));
                }
            }
            wants_child = bracket.is_some();
        }
        let Some((_, bracket)) = open.pop() else { return Ok(()) };
        Err(never_closed().at(span_of(self.source, bracket).position()))
    }

    fn port(&self, token: &Pair<'_, Rule>) -> Result<Child> {
        match token.as_str().parse::<usize>() {
            Ok(0) => Err(self.error(token, "ports are numbered from 1")),
            Ok(port) => Ok(Child::Port(port - 1)),
            Err(_) => Err(self.error(token, "this port's number is too large")),
        }
    }

    /// The term that a label stands for: a block's, or the unit of a letter.
    fn label(&mut self, token: &Pair<'_, Rule>, rank: usize) -> Result<Term<String>> {
        let name = token.as_str();
        match self.definitions.get(name) {
            Some(Some(term)) if term.rank == rank => {
                self.meter.budget().reserve(Space::WORD * 16 * term.nodes.len())?;
                self.meter.spend(Work::ALLOCATION * term.nodes.len())?;
                Ok(term.clone())
            }
            Some(Some(term)) => Err(self
                .error(token, format!("`{name}` has rank {}, but rank {rank} here", term.rank))
                .with_help("give it one child for each port")),
            Some(None) => Err(self
                .error(token, format!("`{name}` is used before the end of its block"))
                .with_help(
                    "a block can use only the blocks above it; recursion goes in its equations",
                )),
            None => {
                let letter =
                    if token.as_rule() == Rule::quoted { unquote(name) } else { name.to_owned() };
                (self.check)(&letter, rank)
                    .map_err(|error| error.at(span_of(self.source, token).position()))?;
                Ok(Term::unit(letter, rank))
            }
        }
    }
}

impl Term<String> {
    /// Reads equations such as `t = a(t, u); u = b(u, 1);`, and flattens any labels that `term`
    /// blocks define.
    pub fn parse(source: &Source, budget: &Budget) -> Result<Term<String>> {
        parse(source, budget, |_, _| Ok(()))
    }
}

impl FromStr for Term<String> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Term<String>> {
        Term::parse(&Source::new("<term>", text), &Budget::new())
    }
}

impl Kind {
    /// The kind of the term in a text. An error points at the label that does not fit.
    pub fn parse(source: &Source, budget: &Budget) -> Result<Kind> {
        let check = |label: &str, rank| Kind::of_label(label, rank).map(drop);
        Kind::of(&parse(source, budget, check)?, budget)
    }
}
