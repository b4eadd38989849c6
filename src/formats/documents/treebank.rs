//! Bracketed trees, as in the Penn Treebank: `(S (NP we) (VP walk))`. Words are leaves.
//!
//! The bracket with no label that many corpora put round each sentence is not a node.

use super::visitor::Visitor;
use crate::kernel::error::{Error, Result};
use crate::text::Stream;
use crate::text::lexical::{closes_nothing, is_space, never_closed};

const SHAPE: &str = "a tree looks like `(NP (DT the) (NN wood))`; a comment starts with `#`";

/// The openings and closings of what may stand between trees: comments, the Penn Treebank's banner,
/// and CorpusSearch's notes.
const ASIDES: [(&str, &str); 7] = [
    ("#", "\n"),
    ("%%", "\n"),
    (";;", "\n"),
    ("*x*", "\n"),
    ("//", "\n"),
    ("/*", "*/"),
    ("/~*", "*~/"),
];

/// If `text` starts with an aside, its length, which is `None` if it does not end.
fn aside(text: &str) -> Option<Option<usize>> {
    let (opening, closing) = ASIDES.iter().find(|(opening, _)| text.starts_with(opening))?;
    Some(text[opening.len()..].find(closing).map(|inside| opening.len() + inside + closing.len()))
}

/// The same for a tag such as `<S ID=1>`, with the text after it on its line.
fn tag(text: &str) -> Option<Option<usize>> {
    let end = |close: usize| Some(close + text[close..].find(['(', '\n'])?);
    text.starts_with('<').then(|| text.find(['>', '\n']).and_then(end))
}

/// `text` from its first character that is not white space or in an aside.
pub(crate) fn after_asides(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        let Some(length) = aside(text) else { return text };
        text = &text[length.unwrap_or(text.len())..];
    }
}

/// Whether the text starts as `(S (NP (DT the)` does: with brackets, each with at most one label,
/// down to one with a label and words. A formula has an operator, a keyword or a comma by then.
pub(crate) fn recognizes(text: &str) -> bool {
    const KEYWORDS: [&str; 3] = ["not", "exists", "forall"];
    const INFIXES: [&str; 7] = ["in", "notin", "sub", "and", "or", "union", "inter"];
    let text = after_asides(text);
    let Some((start, _)) = text.strip_prefix('(').and_then(|rest| rest.split_once(')')) else {
        return false;
    };
    let (outer, innermost) = start.rsplit_once('(').unwrap_or(("", start));
    let is_label = |label: &str| {
        let plain = label.chars().all(|c| c.is_alphanumeric() || "-_$*=".contains(c));
        let is_binder = label
            .strip_suffix(['0', '1', '2'])
            .is_some_and(|stem| ["ex", "all", "let"].contains(&stem));
        plain && !label.ends_with('=') && !KEYWORDS.contains(&label) && !is_binder
    };
    let is_word = |word: &str| !word.starts_with(|c: char| "&|=<>-+!~,\\∧∨→⇒↔⇔∈∉⊆≠".contains(c));
    let tokens: Vec<&str> = innermost.split_whitespace().take(3).collect();
    // Punctuation is tagged with punctuation, with which no formula starts.
    let is_tag = |tag: &str| tag.starts_with(['`', '\'', ':', '.', ',', '-']);
    outer.split('(').all(|label| is_label(label.trim()))
        && match tokens[..] {
            [tag, word] => {
                is_tag(tag) || is_label(tag) && (is_word(word) || word.starts_with(['>', '+']))
            }
            [tag, word, _] => is_label(tag) && is_word(word) && !INFIXES.contains(&word),
            _ => false,
        }
}

pub(super) fn read(stream: &mut Stream, visitor: &mut impl Visitor) -> Result<()> {
    // The open brackets, each with whether it is a node; and the `(` whose label comes next.
    let (mut open, mut unlabelled) = (Vec::<(u64, bool)>::new(), None);
    let (mut at, mut has_tree) = (0, false);
    // A word may hold white space beyond ASCII, as `8 1/2` does. But once such a space has ended a
    // label, as in text from a web page, it separates words too.
    let mut is_pasted = false;
    loop {
        let between_trees = open.is_empty() && unlabelled.is_none();
        let any_space = is_pasted || between_trees || unlabelled.is_some();
        let separates = |c: char| if any_space { is_space(c) } else { c.is_ascii() && is_space(c) };
        let rest = stream.text()[at..].trim_start_matches(separates);
        at = stream.text().len() - rest.len();
        let comment = between_trees.then(|| aside(rest).or_else(|| tag(rest))).flatten();
        let length = match rest.as_bytes().first() {
            Some(b'(' | b')') => Some(1),
            _ if let Some(length) = comment => length,
            _ => rest.find(|c| c == '(' || c == ')' || separates(c)),
        };
        if length.is_none() && !stream.ended() {
            stream.advance(std::mem::take(&mut at))?;
            continue;
        }
        let (token, offset) = (&rest[..length.unwrap_or(rest.len())], stream.offset(at));
        at += token.len();
        let after = &rest[token.len()..];
        match (token, unlabelled.take()) {
            ("", None) if open.is_empty() && !has_tree => {
                return Err(stream.point(
                    Error::input("there is no tree here").with_help(SHAPE),
                    0,
                    0,
                ));
            }
            ("", bracket) => {
                let bracket = bracket.or(open.last().map(|bracket| bracket.0));
                return bracket
                    .map_or(Ok(()), |bracket| Err(stream.point(never_closed(), bracket, 1)));
            }
            ("(", None) => unlabelled = Some(offset),
            ("(", Some(wrapper)) if open.is_empty() => {
                open.push((wrapper, false));
                unlabelled = Some(offset);
            }
            // The wrapper of the next sentence shows that the last one is unfinished.
            ("(", Some(_)) if matches!(open[..], [(_, false)]) => {
                return Err(stream.point(never_closed(), open[0].0, 1));
            }
            // Parsers write `()` or `(())` for a sentence on which they fail.
            (")", Some(_)) if open.is_empty() || matches!(open[..], [(_, false)]) => {
                has_tree = true;
                stream.empty_trees += 1;
            }
            ("(" | ")", Some(bracket)) => {
                let error = Error::input("this `(` has no label")
                    .with_help("write a bracket that is a word as -LRB- or -RRB-");
                return Err(stream.point(error, bracket, 1));
            }
            (")", None) => match open.pop() {
                Some((_, true)) => visitor.close()?,
                Some((_, false)) => {}
                None => return Err(stream.point(closes_nothing(), offset, 1)),
            },
            (label, Some(bracket)) => {
                has_tree = true;
                is_pasted |= after.starts_with(|c: char| !c.is_ascii());
                open.push((bracket, true));
                visitor.open(label, bracket)?;
            }
            (text, None)
                if comment == Some(None) && text.starts_with(['/']) && !text.starts_with("//") =>
            {
                return Err(stream.point(Error::input("this comment is never closed"), offset, 2));
            }
            _ if comment.is_some() => {}
            (word, None) if between_trees => {
                let error = Error::input("this word is outside every bracket").with_help(SHAPE);
                return Err(stream.point(error, offset, word.len()));
            }
            (indent, None) if indent.chars().all(is_space) && !after.starts_with(')') => {}
            (word, None) => visitor.leaf(word, offset)?,
        }
    }
}
