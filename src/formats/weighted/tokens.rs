//! The tokens of Tiburon's grammars and trees.

use crate::text::lexical::is_space;
use crate::text::scanner::{Dialect, Kind, Token};

static TIBURON: Dialect = Dialect::new("()#@%\"\x7f")
    .with_letters(|c| !c.is_control())
    .with_arrows()
    .with_line_comment('%');

/// The tokens of each line that has any. No quote goes beyond its line.
pub(super) fn lines(text: &str) -> impl Iterator<Item = impl Iterator<Item = Token<'_>>> {
    let mut end = 0;
    let lines = text.split_inclusive('\n').map(move |line| {
        let mut at = end;
        end += line.len();
        let text = &text[..end];
        std::iter::from_fn(move || {
            let token = TIBURON.token(text, at);
            let token = without_escapes(token, text).unwrap_or(token);
            at = token.end();
            (token.kind != Kind::End).then_some(token)
        })
    });
    lines.filter(|tokens| tokens.clone().next().is_some())
}

/// Tiburon has no escapes, and writes `"""` and `"\"`. So a quote that does not end where a name
/// can is read again, up to the first `"` that does.
fn without_escapes<'a>(token: Token<'a>, text: &'a str) -> Option<Token<'a>> {
    let ends_name =
        |rest: &str| rest.chars().next().is_none_or(|c| is_space(c) || "()#@%".contains(c));
    if token.kind != Kind::Unclosed
        && (token.kind != Kind::Quoted || ends_name(&text[token.end()..]))
    {
        return None;
    }
    let rest = &text[token.start..];
    let mut ends = rest.match_indices('"').skip(1).map(|(at, _)| at + 1);
    let end = ends.find(|&end| ends_name(&rest[end..]))?;
    Some(Token { kind: Kind::Quoted, text: &rest[..end], ..token })
}
