//! Reading a parity automaton.

use std::str::FromStr;

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use crate::automata::parity::ParityAutomaton;
use crate::automata::ranked::{RankedAutomaton, Symbol};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::Id;
use crate::kernel::work::Work;
use crate::text::lexical::{span_of, syntax_error, unquote};
use crate::text::{Source, header};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/lexical.pest"]
#[grammar = "../grammars/statements.pest"]
#[grammar = "../grammars/parity.pest"]
struct Grammar;

pub(crate) const MAGIC: &str = "weald-parity";

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::states | Rule::states_word => "`states`",
        Rule::initial | Rule::initial_word => "`initial`",
        Rule::transition => "a rule",
        Rule::name | Rule::quoted | Rule::state => "a name",
        Rule::colon => "`:` and a priority",
        Rule::number => "a priority",
        Rule::open => "`(`",
        Rule::close => "`)`",
        Rule::comma => "`,`",
        Rule::arrow => "`->`",
        Rule::semicolon => "`;`",
        _ => return None,
    })
}

fn words(statement: Pair<'_, Rule>) -> impl Iterator<Item = Pair<'_, Rule>> {
    let is_word =
        |part: &Pair<'_, Rule>| matches!(part.as_rule(), Rule::name | Rule::quoted | Rule::number);
    statement.into_inner().flatten().filter(is_word)
}

impl ParityAutomaton {
    /// Reads the text of a `.pta` file.
    pub fn parse(source: &Source, budget: &Budget) -> Result<ParityAutomaton> {
        header::check(source, MAGIC, "a parity automaton")?;
        let step = format!("reading {}", source.name());
        budget.begin(step.clone());
        read(source, budget).map_err(|error| error.during(step))
    }
}

fn read(source: &Source, budget: &Budget) -> Result<ParityAutomaton> {
    let statements = Grammar::parse(Rule::automaton, source.text()).map_err(|error| {
        let error = header::advise(syntax_error(source, &error, describe));
        let help = error
            .help()
            .unwrap_or("statements look like `states q: 2;`, `initial q;` and `q -> a(q, q);`");
        error.clone().with_help(help)
    })?;
    let only = |rule| statements.clone().filter(move |statement| statement.as_rule() == rule);
    let error = |at: &Pair<'_, Rule>, message: String| span_of(source, at).error(message);
    let (mut states, mut priorities, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
    let mut declared = only(Rule::states).flat_map(words);
    while let Some((name, priority)) = declared.next().zip(declared.next()) {
        if numbers.insert(name.as_str(), u32::new(states.len())).is_some() {
            return Err(error(&name, format!("`{}` is declared twice", name.as_str())));
        }
        states.push((name.as_str(), false));
        let too_large = |_| error(&priority, format!("a priority is at most {}", u32::MAX));
        priorities.push(priority.as_str().parse().map_err(too_large)?);
    }
    let state = |name: Pair<'_, Rule>| {
        numbers.get(name.as_str()).copied().ok_or_else(|| {
            error(&name, format!("the state `{}` is not declared", name.as_str()))
                .with_help(format!("give it a priority, as in `states {}: 0;`", name.as_str()))
                .suggest(name.as_str(), numbers.keys().copied().filter(|other| other.len() > 2))
        })
    };
    let (mut symbols, mut labels) = (Vec::<Symbol>::new(), FxHashMap::default());
    let (mut rules, mut meter) = (Vec::new(), budget.meter());
    for mut parts in only(Rule::transition).map(words) {
        let Some((target, label)) = parts.next().zip(parts.next()) else { continue };
        let (target, children) = (state(target)?, parts.map(state).collect::<Result<Vec<_>>>()?);
        meter.spend(Work::ALLOCATION * 2 + Work::ALLOCATION * children.len())?;
        let text = label.as_str();
        let name = if label.as_rule() == Rule::quoted { unquote(text) } else { text.to_owned() };
        let symbol = *labels.entry(name).or_insert_with_key(|name| {
            symbols.push(Symbol::new(name, children.len()));
            symbols.len() - 1
        });
        let (rank, here) = (symbols[symbol].arity(), children.len());
        if rank != here {
            return Err(error(
                &label,
                format!("`{text}` has rank {rank} above, but rank {here} here"),
            )
            .with_help("a label has the same number of children in every rule"));
        }
        rules.push((u32::new(symbol), children, target));
    }
    for name in only(Rule::initial).flat_map(words) {
        states[state(name)?.index()].1 = true;
    }
    if !states.iter().any(|&(_, initial)| initial) {
        let example = states.first().map_or("q", |&(name, _)| name);
        let error = source.end().error("the automaton has no initial state");
        return Err(error.with_help(format!("name one, as in `initial {example};`")));
    }
    ParityAutomaton::new(RankedAutomaton::new(symbols, states, rules)?, priorities)
}

impl FromStr for ParityAutomaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<ParityAutomaton> {
        ParityAutomaton::parse(&Source::new("<automaton>", text), &Budget::new())
    }
}
