//! An LTLf file, and what its `X` means.

use std::ops::Range;

use super::tokens::{Class, Tokens};
use super::tree::{Leaf, Unary};
use super::{lower, parse};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::language::{Language, extent};
use crate::text::Source;

/// What a bare `X` says at the last position of a trace. Tools disagree on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Next {
    /// It is true there, as in Spot.
    Weak,
    /// It is false there, as in LTLf2DFA.
    Strong,
}

/// A formula of linear temporal logic on finite traces, which has been read.
///
/// ```
/// use weald::temporal::Ltlf;
/// use weald::{Options, Source};
///
/// let options = Options::new();
/// let source = Source::new("example.ltlf", "request & G(request -> X[!] grant)");
/// let language = Ltlf::parse(&source, None, options.budget())?.language;
/// let example = language.example(&options)?.unwrap();
/// assert_eq!(example.trace().unwrap(), [["request"], ["grant"]]);
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ltlf {
    /// Its models are the non-empty words, with one set variable for each proposition.
    pub language: Language,
    /// The guesses that reading it took, each with its position.
    pub warnings: Vec<String>,
}

impl Ltlf {
    /// Reads a formula.
    ///
    /// Without `next`, a bare `X` is weak beside `X[!]`, and strong beside `WX` or `last`. Beside
    /// neither it is weak, with a warning, and beside both it is an error.
    pub fn parse(source: &Source, next: Option<Next>, budget: &Budget) -> Result<Ltlf> {
        budget.begin(format!("reading {}", source.name()));
        let tokens = Tokens::of(source, budget)?;
        let tree = parse::parse(source, &tokens.all)?;
        let mut warnings = Vec::new();
        let mut warn = |bytes: Range<usize>, message: &str| {
            let at = source.span(bytes.start, bytes.end).position();
            warnings.push(format!("{}:{}:{}: {message}", at.file(), at.line(), at.column()));
        };
        if let Some(bytes) = tokens.split_word.clone() {
            let word = &source.text()[bytes.clone()];
            let (operators, name) = word.split_at(word.find(char::is_lowercase).unwrap_or(0));
            warn(
                bytes,
                &format!(
                    "`{word}` is read as `{operators} {name}`; one proposition is `\"{word}\"`"
                ),
            );
        }
        let find = |class| tokens.all.iter().find(|token| token.class == class);
        let as_in_spot = find(Class::Unary(Unary::StrongNext)).is_some();
        let as_in_ltlf2dfa = find(Class::Unary(Unary::WeakNext)).or(find(Class::Leaf(Leaf::Last)));
        let bare = find(Class::Unary(Unary::Next)).filter(|_| next.is_none());
        let guess = match (bare, as_in_spot, as_in_ltlf2dfa) {
            (Some(bare), true, Some(other)) => {
                let other = &source.text()[other.bytes.clone()];
                let message =
                    format!("this `X` is weak beside `X[!]`, but strong beside `{other}`");
                let help = "say which with `--next weak|strong`, or write `WX` or `X[!]` here";
                return Err(source.error(bare.bytes.clone(), message).with_help(help));
            }
            (Some(bare), false, None) => {
                let message = "`X` is taken to be weak, so it holds at the last position; \
                    say which with `--next weak|strong`";
                warn(bare.bytes.clone(), message);
                Next::Weak
            }
            (_, _, Some(_)) => Next::Strong,
            (_, _, None) => Next::Weak,
        };
        let next = match next.unwrap_or(guess) {
            Next::Weak => Unary::WeakNext,
            Next::Strong => Unary::StrongNext,
        };
        Ok(Ltlf { language: lower::lower(source, &tree, next, budget)?, warnings })
    }
}

impl Language {
    /// Whether it was read from an LTLf formula.
    pub(crate) fn is_of_traces(&self) -> bool {
        self.free.iter().any(|(name, _)| name == extent::TRACE)
    }
}
