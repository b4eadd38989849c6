//! A weighted grammar, with one symbol or none in each rule, and how it is written and drawn.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::exact::Exact;
use super::semiring::Semiring;
use crate::automata::ranked::{RankedAutomaton, Symbol};
use crate::drawing::{Drawing, draw_rules};
use crate::kernel::error::{Error, Result};
use crate::text::Source;
use crate::text::lexical::is_space;

pub(crate) type Children = SmallVec<[u32; 4]>;

pub(crate) const START: u32 = 0;

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub state: u32,
    /// `None` in a chain rule, which has one child.
    pub symbol: Option<u32>,
    pub children: Children,
    /// `None` for the semiring's one.
    pub weight: Option<Exact>,
    /// Where it is in the source.
    pub bytes: Range<usize>,
}

/// A weighted regular tree grammar, which is a weighted tree automaton read from the root down.
///
/// `FromStr` and `Display` use Tiburon's format. A nested right side gets a state for each inner
/// subtree, and is written back with those.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The states' names as they were written, the start first. Inner subtrees come last, with none.
    pub(crate) names: Vec<Option<String>>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) source: Option<Source>,
}

/// Whether Tiburon can read a name without quotes.
fn is_bare(name: &str) -> bool {
    !name.is_empty()
        && !name.contains(|c| is_space(c) || c.is_control() || "()#@%\">:.,→".contains(c))
}

impl Grammar {
    /// The number of states that have a rule, counting those of nested right sides.
    pub fn state_count(&self) -> usize {
        self.rules.iter().map(|rule| rule.state).collect::<FxHashSet<_>>().len()
    }

    /// The number of rules, counting those of nested right sides.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    pub(crate) fn error(&self, rule: &Rule, message: String) -> Error {
        match &self.source {
            Some(source) => source.span(rule.bytes.start, rule.bytes.end).error(message),
            None => Error::input(message),
        }
    }

    /// The rules that some derivation from the start uses, each with its weight, which is not zero.
    pub(crate) fn useful_rules<S: Semiring>(&self) -> Result<Vec<(&Rule, S)>> {
        let mut rules = Vec::new();
        for rule in &self.rules {
            let weight = rule.weight.as_ref().map_or(Ok(S::one()), S::read);
            let weight = weight.map_err(|what| {
                self.error(rule, format!("{what} means nothing in the {} semiring", S::KIND))
            })?;
            rules.extend((!weight.is_zero()).then_some((rule, weight)));
        }
        // Only the shape of a rule matters here, so its arity can serve as its symbol.
        let widest = rules.iter().map(|(rule, _)| rule.children.len()).max().unwrap_or(0);
        let shapes = RankedAutomaton::new(
            (0..=widest).map(|arity| Symbol::new("", arity)).collect(),
            (0..self.names.len() as u32).map(|state| ("", state == START)),
            rules.iter().map(|(rule, _)| (rule.children.len() as u32, &rule.children, rule.state)),
        )?;
        let useful = shapes.nta.useful();
        rules.retain(|(rule, _)| {
            rule.children.iter().chain([&rule.state]).all(|&q| useful[q as usize])
        });
        Ok(rules)
    }

    /// A name for each state that needs no quotes: its own, or else one that nothing else has.
    fn written_names(&self) -> Vec<String> {
        let labels = self.symbols.iter().map(Symbol::name);
        let taken: FxHashSet<&str> =
            self.names.iter().flatten().map(String::as_str).chain(labels).collect();
        let mut fresh = (0u64..)
            .map(|number| format!("q{number}"))
            .filter(|name| !taken.contains(name.as_str()));
        let name = |name: &Option<String>| {
            name.clone().filter(|name| is_bare(name)).or_else(|| fresh.next())
        };
        self.names.iter().filter_map(name).collect()
    }

    /// A picture with a circle for each state, and a box for each rule with its weight.
    pub fn draw(&self) -> Drawing {
        let rules = self.rules.iter().map(|rule| {
            let label = rule.symbol.map_or("ε", |symbol| self.symbols[symbol as usize].name());
            let weight = rule.weight.as_ref().map(|weight| format!(" # {}", weight.to_literal()));
            (rule.state, format!("{label}{}", weight.unwrap_or_default()), rule.children.as_slice())
        });
        draw_rules(self.written_names().into_iter(), [START].into_iter(), rules)
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.written_names();
        let states: FxHashSet<&str> = names.iter().map(String::as_str).collect();
        writeln!(f, "% TYPE RTG\n{}", names[START as usize])?;
        for rule in &self.rules {
            write!(f, "{} -> ", names[rule.state as usize])?;
            let children: Vec<&str> =
                rule.children.iter().map(|&q| names[q as usize].as_str()).collect();
            match rule.symbol.map(|symbol| self.symbols[symbol as usize].name()) {
                None => f.write_str(children[0])?,
                Some(label)
                    if is_bare(label) && !(children.is_empty() && states.contains(label)) =>
                {
                    f.write_str(label)?
                }
                Some(label) => {
                    write!(f, "\"{}\"", label.replace('\\', "\\\\").replace('"', "\\\""))?
                }
            }
            if rule.symbol.is_some() && !children.is_empty() {
                write!(f, "({})", children.join(" "))?;
            }
            match &rule.weight {
                Some(weight) => writeln!(f, " # {}", weight.to_literal())?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}
