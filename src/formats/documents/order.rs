//! What the tokens of forest notation mean, and in which order they may come.
//!
//! The grammar and the streaming scanner only cut text into tokens, and both hand them to this.

use crate::kernel::error::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Token {
    Label,
    Zero,
    Open,
    Close,
    Separator,
    End,
}

/// An error, with the offset and the length of its place.
pub(crate) struct Misplaced(pub Error, pub u64, pub usize);

#[derive(Default)]
pub(crate) struct Order {
    /// The offsets of the open brackets.
    brackets: Vec<u64>,
    previous: Option<Token>,
    /// Where the previous token ends.
    end: u64,
}

impl Order {
    /// Takes the next token, and says how many nodes end before it. Each label starts a node.
    #[inline]
    pub fn push(&mut self, token: Token, offset: u64, length: usize) -> Result<usize, Misplaced> {
        use Token::*;
        let previous = self.previous.replace(token);
        let end = std::mem::replace(&mut self.end, offset + length as u64);
        let here = |error| Err(Misplaced(error, offset, length));
        match (previous, token) {
            (None | Some(Separator | Open), Separator) | (Some(Separator), Close) => {
                here(Error::input("a tree is missing before this"))
            }
            (Some(Label), Open) => {
                self.brackets.push(offset);
                Ok(0)
            }
            (_, Open) => here(Error::input("this `(` needs a label before it")),
            (_, Close) if self.brackets.pop().is_none() => here(closes_nothing()),
            (None, End) => {
                let error = Error::input("there is no forest here");
                Err(Misplaced(error.with_help("the empty forest is `0`"), end, 0))
            }
            (Some(Separator), End) => Err(Misplaced(
                Error::input("expected a tree, but found the end of the input"),
                end,
                0,
            )),
            (_, End) if let Some(&bracket) = self.brackets.last() => {
                Err(Misplaced(never_closed(), bracket, 1))
            }
            _ => Ok(usize::from(previous == Some(Label)) + usize::from(token == Close)),
        }
    }
}

pub(crate) fn never_closed() -> Error {
    Error::input("this `(` is never closed").with_help("add a `)` after the children")
}

pub(crate) fn closes_nothing() -> Error {
    Error::input("this `)` closes nothing").with_help("remove it, or add a `(` before")
}
