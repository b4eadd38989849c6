//! Telling the kinds of input file apart by their content.

use super::compiled;
use super::table::Format;
use crate::text::Source;
use crate::text::lexical::{after_comments, code};

impl Format {
    /// The format of a source, from its extension or else from its content.
    ///
    /// A compiled automaton is known by its first word, whatever the file is called.
    pub fn detect(source: &Source) -> Format {
        let text = source.text();
        if text.trim_start().starts_with(compiled::MAGIC) {
            return Format::Compiled;
        }
        source.path().and_then(Format::from_extension).unwrap_or_else(|| Format::from_content(text))
    }

    fn from_content(text: &str) -> Format {
        let start = after_comments(text);
        match start
            .split(|c: char| c.is_whitespace() || ";#".contains(c))
            .next()
            .unwrap_or_default()
        {
            "forest-automaton" => Format::ForestAutomaton,
            "hedge-automaton" => Format::Hedge,
            "stepwise-automaton" => Format::Stepwise,
            "weald-nominal" => Format::Nominal,
            "weald-parity" => Format::Parity,
            "weald-term" => Format::Term,
            "MONA" => Format::Mona,
            "Ops" | "Automaton" => Format::Timbuk,
            "@NTA" | "@NFA" => Format::Vtf,
            _ if start.starts_with('<') => Format::Xml,
            _ if looks_like_treebank(start) => Format::Treebank,
            _ if crate::formats::tiburon::recognizes(text) => Format::Tiburon,
            _ if looks_like_mona(text) => Format::Mona,
            _ => Format::Mso,
        }
    }
}

/// Whether the text starts as `(S (NP (DT the)` does: with brackets, each with at most one label,
/// down to one with a label and a word. A formula has an operator, a keyword or a comma by then.
fn looks_like_treebank(text: &str) -> bool {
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

/// Whether, outside comments and quotes, the text has a header, declaration or quantifier of MONA.
fn looks_like_mona(text: &str) -> bool {
    let in_word = |c: char| c.is_alphanumeric() || "_$'".contains(c);
    // Each is a word, perhaps empty, and the character after it.
    let pieces = code(text).flat_map(|(_, stretch)| stretch.split_inclusive(move |c| !in_word(c)));
    let mut pieces = pieces.filter(|piece| !piece.trim().is_empty()).peekable();
    let word = |piece: &&str| piece.trim_end_matches(|c| !in_word(c)).to_owned();
    if pieces.peek().is_some_and(|first| ["ws1s", "ws2s", "m2l"].contains(&&*word(first))) {
        return true;
    }
    while let Some(piece) = pieces.next() {
        let stem = piece.trim_end().strip_suffix(['0', '1', '2']);
        let names = |next: &&str| !["", "in", "notin", "and", "or"].contains(&&*word(next));
        if stem.is_some_and(|stem| ["var", "ex", "all", "let"].contains(&stem))
            && pieces.peek().is_some_and(names)
        {
            return true;
        }
    }
    false
}
