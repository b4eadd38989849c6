//! Tree automata in the VATA format: `@NTA`, then `%Key values` lines and one rule on each line.
//!
//! A rule is `target symbol (child …)`. The brackets may be left out. In the files that have a
//! `%Transitions` line, the values of a key go on until the next key.

use std::fmt::Write;

use super::reader::Reader;
use crate::automata::ranked::RankedAutomaton;
use crate::automata::word::labelled::StringAutomaton;
use crate::formats::rules::vata::{Sections, VTF};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Result};
use crate::kernel::work::Work;
use crate::text::Source;
use crate::text::scanner::{CUT_OFF, Kind};

pub(crate) fn read(source: &Source, meter: &mut Meter) -> Result<RankedAutomaton> {
    if StringAutomaton::is_in(source) {
        let error =
            Error::input(format!("{} is an automaton on words, not on trees", source.name()));
        return Err(error.with_help("`weald build path --words` makes a forest automaton from one"));
    }
    let keys = ["%Name", "%Alphabet", "%States", "%Root"];
    let sections = Sections::new(source, "@NTA", &keys, meter)?;
    let mut reader = Reader::new("%Alphabet", "%States");
    sections.values("%Name", |scanner| {
        reader.name = scanner.name("a name")?.name().into_owned();
        Ok(())
    })?;
    let mut ranked = false;
    sections.values("%Alphabet", |scanner| {
        let (token, had_arity) = (scanner.next, reader.declare_symbol(scanner)?);
        if std::mem::replace(&mut ranked, had_arity) && !had_arity {
            let error = scanner.error(token, "this symbol has no arity, unlike the one before");
            let help =
                if scanner.next.kind == Kind::End { CUT_OFF } else { "write it as in `f:2`" };
            return Err(error.with_help(help));
        }
        Ok(())
    })?;
    sections.values("%States", |scanner| {
        reader.states.declare(&Reader::state_name(scanner)?.name());
        Ok(meter.spend(Work::ENTRY)?)
    })?;
    sections.require("%Root")?;
    sections.values("%Root", |scanner| {
        let state = Reader::state_name(scanner)?;
        reader.finals.push(reader.states.resolve(scanner, state)?);
        Ok(())
    })?;
    let mut children = Vec::new();
    sections.rules(|scanner| {
        let target = scanner.name("a rule")?;
        let target = reader.states.resolve(scanner, target)?;
        let head = scanner.name("a symbol")?;
        let bracket = scanner.eat(Kind::Mark('('))?;
        children.clear();
        while scanner.next.is_name() {
            let child = scanner.take()?;
            children.push(reader.states.resolve(scanner, child)?);
        }
        if bracket {
            scanner.expect(Kind::Mark(')'), "a state or `)`")?;
        }
        let symbol = reader.symbol(scanner, head, children.len())?;
        reader.nta.add(symbol, children.iter().copied(), target);
        Ok(meter.spend(Work::ENTRY * (2 + children.len()))?)
    })?;
    Ok(reader.finish())
}

impl RankedAutomaton {
    /// The text of a VTF file.
    pub fn to_vtf(&self, budget: &Budget) -> Result<String> {
        budget.step("writing the automaton", |meter| {
            let (symbols, states) = self.quoted_names(&VTF);
            let mut text = format!("@NTA\n%Name {}\n%Root", VTF.quoted(&self.name));
            let finals = states.iter().zip(0..).filter(|&(_, state)| self.is_final(state));
            text.extend(finals.flat_map(|(name, _)| [" ", name]));
            text += "\n%States";
            text.extend(states.iter().flat_map(|name| [" ", name, ":0"]));
            text += "\n%Alphabet";
            for (name, symbol) in symbols.iter().zip(self.symbols()) {
                _ = write!(text, " {name}:{}", symbol.arity);
            }
            text += "\n\n";
            for rule in self.rules() {
                meter.spend(Work::ENTRY + Work::READ * rule.children.len())?;
                text.extend([&states[rule.target], " ", &symbols[rule.symbol], " ("]);
                text.extend(rule.children.iter().flat_map(|&child| [" ", &states[child]]));
                text += " )\n";
            }
            Ok(text)
        })
    }
}
