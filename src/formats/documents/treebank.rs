//! Bracketed trees, as in the Penn Treebank: `(S (NP we) (VP walk))`. Words are leaves.
//!
//! The bracket with no label that many corpora put round each sentence is not a node.

use super::visitor::Visitor;
use crate::kernel::error::{Error, Result};
use crate::text::Stream;
use crate::text::lexical::{closes_nothing, is_space, never_closed};

const SHAPE: &str = "a tree looks like `(NP (DT the) (NN wood))`; a comment starts with `#`";

/// Whether the rest of a line, between trees, is a comment or part of the Penn Treebank's banner.
pub(super) fn is_comment(text: &str) -> bool {
    ["#", "%%", ";;", "*x*"].iter().any(|start| text.starts_with(start))
}

/// Whether the text starts as `(S (NP (DT the)` does: with brackets, each with at most one label,
/// down to one with a label and a word. A formula has an operator, a keyword or a comma by then.
pub(crate) fn recognizes(text: &str) -> bool {
    let Some((start, _)) = text.strip_prefix('(').and_then(|rest| rest.split_once(')')) else {
        return false;
    };
    let (outer, innermost) = start.rsplit_once('(').unwrap_or(("", start));
    let is_label = |label: &str| {
        let plain = label.chars().all(|c| c.is_alphanumeric() || "-_$*=".contains(c));
        plain && !label.ends_with('=') && !["not", "exists", "forall"].contains(&label)
    };
    let is_word = |word: &str| !word.starts_with(|c: char| "&|=<-!~,∧∨→⇒↔⇔∈∉⊆≠".contains(c));
    let tokens: Vec<&str> = innermost.split_whitespace().take(3).collect();
    // Punctuation is tagged with punctuation, with which no formula starts.
    let is_tag = |tag: &str| tag.starts_with(['`', '\'', ':', '.', ',', '-']);
    outer.split('(').all(|label| is_label(label.trim()))
        && matches!(tokens[..], [tag, word] if is_tag(tag) || is_label(tag) && is_word(word))
}

pub(super) fn read(stream: &mut Stream, visitor: &mut impl Visitor) -> Result<()> {
    // The open brackets, each with whether it is a node; and the `(` whose label comes next.
    let (mut open, mut unlabelled) = (Vec::<(u64, bool)>::new(), None);
    let (mut at, mut has_tree) = (0, false);
    loop {
        let rest = stream.text()[at..].trim_start_matches(is_space);
        at = stream.text().len() - rest.len();
        let between_trees = open.is_empty() && unlabelled.is_none();
        let comment = between_trees && is_comment(rest);
        let length = match rest.as_bytes().first() {
            Some(b'(' | b')') => Some(1),
            _ if comment => rest.find('\n'),
            _ => rest.find(|c| c == '(' || c == ')' || is_space(c)),
        };
        if length.is_none() && !stream.ended() {
            stream.advance(std::mem::take(&mut at))?;
            continue;
        }
        let (token, offset) = (&rest[..length.unwrap_or(rest.len())], stream.offset(at));
        at += token.len();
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
                open.push((bracket, true));
                visitor.open(label, bracket)?;
            }
            _ if comment => {}
            (word, None) if between_trees => {
                let error = Error::input("this word is outside every bracket").with_help(SHAPE);
                return Err(stream.point(error, offset, word.len()));
            }
            (word, None) => visitor.leaf(word, offset)?,
        }
    }
}
