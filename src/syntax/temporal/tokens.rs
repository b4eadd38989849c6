//! Text to tokens.

use std::ops::Range;

use pest::Parser as _;
use pest::error::InputLocation;

use super::tree::{Binary, Leaf, Unary};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::syntax::nesting;
use crate::text::Source;
use crate::text::lexical::syntax_error;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/temporal.pest"]
struct Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class<'a> {
    Leaf(Leaf<'a>),
    Unary(Unary),
    Binary(Binary),
    Open,
    Close,
    End,
}

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub class: Class<'a>,
    pub bytes: Range<usize>,
}

pub(super) struct Tokens<'a> {
    /// The last is [`Class::End`].
    pub all: Vec<Token<'a>>,
    /// The first word, such as `Grant`, that was read as operators and a longer name.
    pub split_word: Option<Range<usize>>,
}

fn classify(text: &str) -> Class<'_> {
    match text {
        "(" => Class::Open,
        ")" => Class::Close,
        "!" | "~" | "¬" => Class::Unary(Unary::Not),
        "X" => Class::Unary(Unary::Next),
        "WX" => Class::Unary(Unary::WeakNext),
        "F" => Class::Unary(Unary::Eventually),
        "G" => Class::Unary(Unary::Always),
        "Y" => Class::Unary(Unary::Yesterday),
        "WY" => Class::Unary(Unary::WeakYesterday),
        "O" => Class::Unary(Unary::Once),
        "H" => Class::Unary(Unary::Historically),
        "<->" | "<=>" | "↔" => Class::Binary(Binary::Iff),
        "->" | "=>" | "→" => Class::Binary(Binary::Implies),
        "|" | "||" | "∨" => Class::Binary(Binary::Or),
        "&" | "&&" | "∧" => Class::Binary(Binary::And),
        "U" => Class::Binary(Binary::Until),
        "W" => Class::Binary(Binary::WeakUntil),
        "R" => Class::Binary(Binary::Release),
        "M" => Class::Binary(Binary::StrongRelease),
        "S" => Class::Binary(Binary::Since),
        "true" | "True" | "TRUE" | "1" => Class::Leaf(Leaf::Constant(true)),
        "false" | "False" | "FALSE" | "0" => Class::Leaf(Leaf::Constant(false)),
        "last" => Class::Leaf(Leaf::Last),
        name => Class::Leaf(Leaf::Proposition(name)),
    }
}

impl<'a> Tokens<'a> {
    pub fn of(source: &'a Source, budget: &Budget) -> Result<Tokens<'a>> {
        nesting::check(source, budget)?;
        let file = Grammar::parse(Rule::file, source.text());
        let mut file = file.map_err(|error| stray(source, &error))?;
        let mut tokens = Tokens { all: Vec::new(), split_word: None };
        for pair in file.next().into_iter().flat_map(|file| file.into_inner()) {
            let span = pair.as_span();
            let (text, bytes) = (span.as_str(), span.start()..span.end());
            match pair.as_rule() {
                Rule::word => tokens.word(source, text, bytes)?,
                Rule::quoted => tokens.quoted(source, text.trim_matches('"'), bytes)?,
                Rule::EOI => tokens.push(Class::End, source.end().start..source.end().start),
                _ if text.starts_with('[') => tokens.strengthen(source, bytes)?,
                _ => tokens.push(classify(text), bytes),
            }
        }
        Ok(tokens)
    }

    fn push(&mut self, class: Class<'a>, bytes: Range<usize>) {
        self.all.push(Token { class, bytes });
    }

    /// `F`, `G` and `X` need no space before each other or before a name in lower case.
    fn word(&mut self, source: &Source, word: &'a str, bytes: Range<usize>) -> Result<()> {
        let rest = word.trim_start_matches(['F', 'G', 'X']);
        let is_glued = classify(word) == Class::Leaf(Leaf::Proposition(word))
            && (rest.is_empty() || rest.starts_with(|first: char| first.is_lowercase()));
        let (operators, rest) =
            if is_glued { word.split_at(word.len() - rest.len()) } else { ("", word) };
        for at in 0..operators.len() {
            self.push(classify(&operators[at..=at]), bytes.start + at..bytes.start + at + 1);
        }
        if !operators.is_empty() && rest.chars().nth(1).is_some_and(char::is_alphabetic) {
            self.split_word.get_or_insert(bytes.clone());
        }
        let class = classify(rest);
        if class == Class::Leaf(Leaf::Proposition(rest)) && rest.starts_with(char::is_numeric) {
            let error = source.error(bytes, "a proposition cannot start with a digit");
            return Err(error.with_help(format!("write `\"{rest}\"`")));
        } else if !rest.is_empty() {
            self.push(class, bytes.start + operators.len()..bytes.end);
        }
        Ok(())
    }

    /// A name goes into MONA's formats, where it must be one word.
    fn quoted(&mut self, source: &Source, name: &'a str, bytes: Range<usize>) -> Result<()> {
        if name.is_empty() || !name.chars().all(|each| each.is_alphanumeric() || each == '_') {
            let error =
                source.error(bytes, "a proposition's name has only letters, digits and `_`");
            return Err(error.with_help("quotes only keep a name from being read as an operator"));
        }
        self.push(Class::Leaf(Leaf::Proposition(name)), bytes);
        Ok(())
    }

    /// Reads `[!]`.
    fn strengthen(&mut self, source: &Source, bytes: Range<usize>) -> Result<()> {
        let Some(next) = self.all.last_mut().filter(|last| last.class == Class::Unary(Unary::Next))
        else {
            return Err(source.error(bytes, "`[!]` can only follow `X`"));
        };
        (next.class, next.bytes.end) = (Class::Unary(Unary::StrongNext), bytes.end);
        Ok(())
    }
}

/// The error for a character that starts no token.
fn stray(source: &Source, error: &pest::error::Error<Rule>) -> Error {
    const ADVICE: &[(&[&str], &str)] = &[
        (&["[]", "□"], "write `G` for \"always\""),
        (&["<>", "◇", "◊"], "write `F` for \"eventually\""),
        (&["○"], "write `X[!]` or `WX` for \"next\""),
        (&["["], "the one operator with square brackets is `X[!]`; group with `(` and `)`"),
        (&["/\\", "*", ","], "write `&` for \"and\""),
        (&["\\/", "+"], "write `|` for \"or\""),
        (&["^", "⊕"], "write `!(a <-> b)` for \"exclusive or\""),
        (&["<", "="], "write `<->` for \"if and only if\", and `->` for \"implies\""),
        (
            &["-", ">", "–", "−"],
            "write `->` for \"implies\", `!` for \"not\", and `_` within a name",
        ),
        (&[";", "."], "a file is one formula, with no mark at its end; join several with `&`"),
        (&["“", "”", "'"], "a name needs no quotes, or takes straight double ones"),
    ];
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let rest = source.text().get(at..).unwrap_or_default();
    let error = syntax_error(source, error, |_| None);
    let applies = |(marks, _): &&(&[&str], &str)| marks.iter().any(|mark| rest.starts_with(mark));
    match ADVICE.iter().find(applies).filter(|_| error.help().is_none()) {
        Some((_, advice)) => error.with_help(*advice),
        None => error,
    }
}
