//! What weald's hand-written automaton formats share: the first and last line, and lists.
//!
//! A file is `KIND VERSION`, declarations, rules and `end`, one on each line. Without the `end`, a
//! file that was cut off between two rules would be read as another automaton.

use super::names::Names;
use crate::kernel::error::Result;
use crate::text::Source;
use crate::text::scanner::{CUT_OFF, Dialect, Kind, Scanner, Token};

pub(crate) const VERSION: &str = "1";

const KEYWORDS: &[&str] = &[
    "alphabet",
    "horizontal",
    "vertical",
    "states",
    "initial",
    "final",
    "roots",
    "output",
    "end",
    "_",
];

pub(crate) static OWN: Dialect = Dialect::new("(),|+*?.@;#{}[]^")
    .with_arrows()
    .with_lines()
    .with_line_comment('#')
    .with_keywords(KEYWORDS);

/// Reads a file of this `kind`, and calls `statement` at the start of each line inside it.
///
/// `statement` is given the line's keyword, already taken, if it starts with one of `keywords`. The
/// first `declarations` of those must come before all else.
pub(crate) fn read<'a>(
    source: &'a Source,
    kind: &str,
    (keywords, declarations): (&[&'static str], usize),
    mut statement: impl FnMut(&mut Scanner<'a>, Option<&'static str>) -> Result<()>,
) -> Result<()> {
    let scanner = &mut Scanner::new(source, &OWN)?;
    if !scanner.eat_word(kind)? {
        return Err(scanner.expected(&format!("`{kind}`")));
    }
    if !scanner.at_line_end() && !scanner.eat_word(VERSION)? {
        let error = scanner.expected(&format!("the format's version, {VERSION}"));
        return Err(error.with_help("a later version needs a later weald"));
    }
    let mut declaring = true;
    loop {
        scanner.end_line()?;
        let (first, mut ahead) = (scanner.next, scanner.clone());
        ahead.take()?;
        if first.kind == Kind::End {
            return Err(scanner
                .expected("a rule or `end`")
                .with_help(format!("{CUT_OFF}; if not, add a line `end`")));
        } else if first.is("end") && ahead.at_line_end() {
            ahead.end_line()?;
            return ahead.expect(Kind::End, "nothing after `end`");
        }
        let is_rule = matches!(ahead.next.kind, Kind::Arrow | Kind::Mark('+' | '|' | '@'))
            || ahead.next.kind == Kind::Mark('(') && !first.is("roots");
        let keyword = keywords.iter().position(|word| first.is(word) && !is_rule);
        if keyword.is_none() && first.is_name() && ahead.next.is_name() {
            let message = format!("`{}` does not start a statement", first.text);
            let error = scanner.error(first, message);
            let error = error.with_help(format!("besides rules there are {}", keywords.join(", ")));
            return Err(error.suggest(first.text, keywords.iter().copied()));
        }
        let declares = keyword.is_some_and(|index| index < declarations);
        if declares && !declaring {
            let error = scanner.error(first, "this declaration comes too late");
            return Err(error.with_help("move it to just after the first line"));
        }
        declaring = declares;
        if keyword.is_some() {
            *scanner = ahead;
        }
        statement(scanner, keyword.map(|index| keywords[index]))?;
    }
}

/// The names up to the end of the line. Commas between them are optional.
pub(super) fn list<'a>(scanner: &mut Scanner<'a>, what: &str) -> Result<Vec<Token<'a>>> {
    let mut names = Vec::new();
    while !scanner.at_line_end() {
        names.push(scanner.name(what)?);
        scanner.eat(Kind::Mark(','))?;
    }
    Ok(names)
}

/// One or more names, with `|` between them, as their numbers.
pub(crate) fn choices<'a>(
    scanner: &mut Scanner<'a>,
    what: &str,
    mut resolve: impl FnMut(&Scanner<'a>, Token<'a>) -> Result<u32>,
) -> Result<Vec<u32>> {
    let mut numbers = Vec::new();
    while numbers.is_empty() || scanner.eat(Kind::Mark('|'))? {
        let token = scanner.name(what)?;
        numbers.push(resolve(scanner, token)?);
    }
    Ok(numbers)
}

/// A scanner at the first token that is not part of a pattern.
pub(crate) fn after_choices<'a>(scanner: &Scanner<'a>) -> Result<Scanner<'a>> {
    let mut ahead = scanner.clone();
    while ahead.next.is_name() || matches!(ahead.next.kind, Kind::Mark('|' | '*')) {
        ahead.take()?;
    }
    Ok(ahead)
}

/// Reads a list of states to the end of the line.
pub(crate) fn states(scanner: &mut Scanner<'_>, names: &mut Names) -> Result<Vec<u32>> {
    list(scanner, "a state")?.into_iter().map(|token| names.resolve(scanner, token)).collect()
}

/// Reads `-> p, q`.
pub(crate) fn targets(scanner: &mut Scanner<'_>, names: &mut Names) -> Result<Vec<u32>> {
    scanner.expect(Kind::Arrow, "`->`")?;
    let mut targets = Vec::new();
    while targets.is_empty() || scanner.eat(Kind::Mark(','))? || scanner.eat(Kind::Mark('|'))? {
        let token = scanner.name("a state")?;
        targets.push(names.resolve(scanner, token)?);
    }
    Ok(targets)
}

pub(crate) fn declare(scanner: &mut Scanner<'_>, names: &mut Names) -> Result<()> {
    list(scanner, "a state")?.iter().for_each(|token| _ = names.declare(&token.name()));
    Ok(())
}
