//! The layout that every kind of VTF file has: a type, `%Key values` lines, and rules.
//!
//! Keys may come in any order, so a first pass finds them, and the reader then asks for each.

use crate::kernel::budget::Meter;
use crate::kernel::error::Result;
use crate::kernel::work::Work;
use crate::text::Source;
use crate::text::scanner::{CUT_OFF, Dialect, Kind, Scanner};

pub(crate) static VTF: Dialect =
    Dialect::new("()#").with_arrows().with_lines().with_line_comment('#').with_keywords(&["_"]);

const RULES: &str = "%Transitions";

pub(crate) struct Sections<'a> {
    source: &'a Source,
    /// Each key, with a scanner at its first value. Rules before any key have an empty one.
    keys: Vec<(&'a str, Scanner<'a>)>,
    /// Whether rules are announced, so that values may go on over several lines.
    announced: bool,
}

fn at_key(scanner: &Scanner<'_>) -> bool {
    scanner.next.kind == Kind::Word && scanner.next.text.starts_with(['%', '@'])
}

impl<'a> Sections<'a> {
    /// Finds the keys of a file of type `kind`. One that is nearly, but not, `known` is an error.
    pub fn new(source: &'a Source, kind: &str, known: &[&str], meter: &mut Meter) -> Result<Self> {
        let mut scanner = Scanner::new(source, &VTF)?;
        if scanner.next.text.starts_with("@NFA-") {
            let error = scanner.error(scanner.next, "this is a word automaton in Mata's format");
            return Err(error.with_help("weald reads VTF, whose first line is `@NFA`"));
        } else if !scanner.eat_word(kind)? {
            return Err(scanner.expected(&format!("`{kind}`")));
        }
        let mut keys = vec![("", scanner.clone())];
        while scanner.next.kind != Kind::End {
            meter.spend(Work::ENTRY)?;
            if scanner.skip_line()? && at_key(&scanner) {
                let key = scanner.take()?;
                if key.text.starts_with('@') {
                    let error = scanner.error(key, "this file has a second automaton");
                    return Err(error.with_help("give each automaton a file of its own"));
                }
                let known = || known.iter().copied().chain([RULES]);
                if !known().any(|known| known == key.text) {
                    let error = scanner.error(key, format!("`{}` is not a key", key.text));
                    let cut = scanner.next.kind == Kind::End;
                    let error = if cut { error.with_help(CUT_OFF) } else { error };
                    let error = error.suggest(key.text, known().filter(|&known| known != "%Name"));
                    if error.help().is_some() {
                        return Err(error);
                    }
                }
                keys.push((key.text, scanner.clone()));
            }
        }
        let announced = keys.iter().any(|(key, _)| *key == RULES);
        Ok(Sections { source, keys, announced })
    }

    pub fn require(&self, key: &str) -> Result<()> {
        if self.keys.iter().any(|(other, _)| *other == key) {
            return Ok(());
        }
        let error = self.source.end().error(format!("the automaton has no `{key}` line"));
        Err(error.with_help(format!("{CUT_OFF}; if there is no such state, write `{key}` alone")))
    }

    /// Calls `read` at each value of `key`.
    pub fn values(
        &self,
        key: &str,
        mut read: impl FnMut(&mut Scanner<'a>) -> Result<()>,
    ) -> Result<()> {
        for (_, scanner) in self.keys.iter().filter(|(other, _)| *other == key) {
            let scanner = &mut scanner.clone();
            loop {
                while !scanner.at_line_end() {
                    read(scanner)?;
                }
                scanner.end_line()?;
                if !self.announced || scanner.next.kind == Kind::End || at_key(scanner) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Calls `read` at the start of each rule.
    pub fn rules(&self, mut read: impl FnMut(&mut Scanner<'a>) -> Result<()>) -> Result<()> {
        for (key, scanner) in &self.keys {
            let scanner = &mut scanner.clone();
            if ["", RULES].contains(key) {
                scanner.end_line()?;
            } else if self.announced {
                continue;
            } else {
                scanner.skip_line()?;
                while scanner.eat(Kind::LineEnd)? {}
            }
            while scanner.next.kind != Kind::End && !at_key(scanner) {
                read(scanner)?;
                scanner.end_line()?;
            }
        }
        Ok(())
    }
}
