//! The parser of the compact syntax, and its errors.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pairs;

use super::escapes::Unescaped;
use crate::formats::schema::tree::DEEPEST;
use crate::kernel::error::{Error, Result};
use crate::kernel::stack::with_depth;
use crate::text::Source;
use crate::text::lexical::syntax_error;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/rnc.pest"]
struct Grammar;

pub(super) type Pair<'i> = pest::iterators::Pair<'i, Rule>;

/// Parses `text`, which is a copy of the unescaped text of `source`.
pub(super) fn pairs<'i>(
    source: &Source,
    unescaped: &Unescaped<'_>,
    text: &'i str,
) -> Result<Pairs<'i, Rule>> {
    /// The stack that the parser needs for each level of brackets.
    const FRAME: usize = 16 << 10;
    let (depth, at) = deepest_bracket(text);
    if depth > DEEPEST {
        let at = unescaped.original(at);
        let error =
            source.error(at..at + 1, format!("brackets nest more than {DEEPEST} levels deep"));
        return Err(error.with_help("give the inner parts names"));
    }
    let pairs = with_depth(depth + 1, FRAME, || Grammar::parse(Rule::schema, text));
    pairs.map_err(|error| malformed(source, unescaped, error))
}

/// The depth and the offset of the innermost bracket outside comments and quotes.
fn deepest_bracket(text: &str) -> (usize, usize) {
    const SKIPPED: [(&str, &str); 5] =
        [("#", "\n"), ("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'")];
    let (mut rest, mut depth, mut deepest) = (text, 0usize, (0, 0));
    while let Some(next) = rest.find(['#', '"', '\'', '(', '{', '[', ')', '}', ']']) {
        rest = &rest[next..];
        if let Some((open, close)) = SKIPPED.iter().find(|(open, _)| rest.starts_with(open)) {
            rest = rest[open.len()..].split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        depth = if rest.starts_with(['(', '{', '[']) { depth + 1 } else { depth.saturating_sub(1) };
        deepest = deepest.max((depth, text.len() - rest.len()));
        rest = &rest[1..];
    }
    deepest
}

/// Whether a text opens as only the compact syntax does.
pub(crate) fn is_compact(text: &str) -> bool {
    Grammar::parse(Rule::opening, text).is_ok()
}

pub(super) fn is_keyword(name: &str) -> bool {
    Grammar::parse(Rule::keyword, name).is_ok()
}

fn malformed(
    source: &Source,
    unescaped: &Unescaped<'_>,
    mut error: pest::error::Error<Rule>,
) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let rest = &unescaped.text[at..];
    // The parser takes any character beyond ASCII for part of a name, and fails only after it.
    let line = unescaped.text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let mut characters = unescaped.text[line..].char_indices().take_while(|&(_, c)| c != '\n');
    if let Some((column, space)) = characters.find(|(_, c)| c.is_whitespace() && !c.is_ascii()) {
        let at = unescaped.original(line + column);
        let message = format!("U+{:04X} is not white space in a schema", u32::from(space));
        return source.error(at..at + space.len_utf8(), message).with_help("write a plain space");
    }
    let at = unescaped.original(at);
    if rest.starts_with(['"', '\'']) && Grammar::parse(Rule::segment, rest).is_err() {
        let error = source.error(at..at + 1, "this quote is not closed on its line");
        return error.with_help("close it; a text of several lines has three quotes at each end");
    }
    error.location = InputLocation::Pos(at);
    let error = syntax_error(source, &error, |rule| match rule {
        Rule::pattern | Rule::particle | Rule::kind => Some("a pattern"),
        Rule::identifier | Rule::name | Rule::name_class => Some("a name"),
        Rule::literal | Rule::segment => Some("a text in quotes"),
        Rule::assign | Rule::equals => Some("`=`"),
        Rule::operator => Some("an operator"),
        Rule::open => Some("`{`"),
        Rule::close => Some("`}`"),
        Rule::close_round => Some("`)`"),
        Rule::close_square => Some("`]`"),
        _ => None,
    });
    let help = "close each bracket, put `,`, `|` or `&` between patterns, and `\\` before a keyword that is a name";
    if error.help().is_some() { error } else { error.with_help(help) }
}
