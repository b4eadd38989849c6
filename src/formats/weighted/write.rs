//! A weighted grammar as Tiburon's text and as a drawing.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::automata::explicit::StateId;
use crate::automata::ranked::Symbol;
use crate::automata::weighted::grammar::{Grammar, START};
use crate::drawing::{Drawing, draw_rules};
use crate::kernel::ids::{Id, IdVec};
use crate::text::lexical::{is_space, quote};

/// Whether Tiburon can read a name without quotes.
fn is_bare(name: &str) -> bool {
    !name.is_empty()
        && !name.contains(|c| is_space(c) || c.is_control() || "()#@%\">:.,→".contains(c))
}

impl Grammar {
    /// A name for each state that needs no quotes: its own, or else one that nothing else has.
    fn written_names(&self) -> IdVec<StateId, String> {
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
            let label = rule.symbol.map_or("ε", |symbol| self.symbols[symbol.index()].name());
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
        writeln!(f, "% TYPE RTG\n{}", names[START])?;
        for rule in &self.rules {
            write!(f, "{} -> ", names[rule.state])?;
            let children: Vec<&str> = rule.children.iter().map(|&q| names[q].as_str()).collect();
            match rule.symbol.map(|symbol| self.symbols[symbol.index()].name()) {
                None => f.write_str(children[0])?,
                Some(label)
                    if is_bare(label) && !(children.is_empty() && states.contains(label)) =>
                {
                    f.write_str(label)?
                }
                Some(label) => f.write_str(&quote(label))?,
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
