//! Forest notation: `a(b+c)+b`. Its names, quotes and comments are those of formulas.
//!
//! The reader takes a text in any number of windows. It keeps only the open brackets, so neither
//! the length nor the depth of a forest is bounded.

use std::str::FromStr;

use pest::unicode::{LETTER, MARK, NUMBER};

use super::visitor::Visitor;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::{Forest, ForestBuilder, is_name};
use crate::text::lexical::{C_COMMENT, closes_nothing, never_closed, unclosed, unquote};
use crate::text::scanner::{Dialect, Kind};
use crate::text::{Source, Stream, offset};

/// Every ASCII sign is a mark, but for `_` and `'`.
static NOTATION: Dialect = Dialect::new("!\"#$%&()*+,-./:;<=>?@[\\]^`{|}~\x7f")
    .with_letters(|c| LETTER(c) || NUMBER(c) || MARK(c))
    .with_line_comment('#')
    .with_block_comment(&C_COMMENT);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Label,
    Zero,
    Open,
    Close,
    Separator,
    End,
}

impl Token {
    #[inline]
    fn of(kind: Kind, text: &str) -> Result<Token> {
        let is_label = || text.starts_with(|c: char| c.is_ascii_alphabetic()) || is_name(text);
        Ok(match kind {
            Kind::Word if text == "0" => Token::Zero,
            Kind::Word if text == "_" || is_label() => Token::Label,
            Kind::Quoted => Token::Label,
            Kind::Mark('(') => Token::Open,
            Kind::Mark(')') => Token::Close,
            Kind::Mark('+' | ',') => Token::Separator,
            Kind::End => Token::End,
            Kind::Unclosed => return Err(unclosed(text)),
            _ => {
                let escaped = text.contains(char::is_control).then(|| text.escape_default());
                let shown = escaped.map_or(text.to_owned(), |escaped| escaped.to_string());
                return Err(Error::input(format!("did not expect `{shown}`"))
                    .with_help("put a label that is not a name in double quotes"));
            }
        })
    }
}

/// Why the reader stops.
enum Stop {
    /// An error, with the offset and the length of its place.
    At(Error, u64, usize),
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

#[derive(Default)]
struct Reader {
    /// The offsets of the open brackets.
    brackets: Vec<u64>,
    previous: Option<Token>,
    /// Where the previous token ends.
    end: u64,
}

impl Reader {
    /// Reads a window whose offset is `start`, and says how many bytes it has used. Unless the
    /// window is the `last`, it leaves what might go on in the next.
    fn window(
        &mut self,
        window: &str,
        start: u64,
        last: bool,
        visitor: &mut impl Visitor,
    ) -> Result<usize, Stop> {
        let mut used = 0;
        while self.previous != Some(Token::End) {
            let (kind, length) = NOTATION.piece(&window[used..]);
            if !last && (used + length == window.len() || kind == Some(Kind::Unclosed)) {
                break;
            }
            let (text, at) = (&window[used..used + length], start + offset(used));
            used += length;
            let Some(kind) = kind else { continue };
            let token = Token::of(kind, text).map_err(|error| Stop::At(error, at, length))?;
            (0..self.push(token, at, length)?).try_for_each(|_| visitor.close())?;
            match kind {
                Kind::Quoted => visitor.open(&unquote(text), at)?,
                _ if token == Token::Label => visitor.open(text, at)?,
                _ => {}
            }
        }
        Ok(used)
    }

    /// Takes the next token, and says how many nodes end before it. Each label starts a node.
    #[inline]
    fn push(&mut self, token: Token, at: u64, length: usize) -> Result<usize, Stop> {
        use Token::*;
        let previous = self.previous.replace(token);
        let end = std::mem::replace(&mut self.end, at + offset(length));
        let here = |error| Err(Stop::At(error, at, length));
        let at_the_end = |error| Err(Stop::At(error, end, 0));
        match (previous, token) {
            (None | Some(Separator | Open), Separator) | (Some(Separator), Close) => {
                here(Error::input("a tree is missing before this"))
            }
            (Some(Label), Open) => {
                self.brackets.push(at);
                Ok(0)
            }
            (_, Open) => here(Error::input("this `(` needs a label before it")),
            (_, Close) if self.brackets.pop().is_none() => here(closes_nothing()),
            (None, End) => at_the_end(
                Error::input("there is no forest here").with_help("the empty forest is `0`"),
            ),
            (Some(Separator), End) => {
                at_the_end(Error::input("expected a tree, but found the end of the input"))
            }
            (_, End) if let Some(&bracket) = self.brackets.last() => {
                Err(Stop::At(never_closed(), bracket, 1))
            }
            _ => Ok(usize::from(previous == Some(Label)) + usize::from(token == Close)),
        }
    }
}

pub(super) fn read(stream: &mut Stream, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = Reader::default();
    loop {
        match reader.window(stream.text(), stream.offset(0), stream.ended(), visitor) {
            Ok(_) if stream.ended() => return Ok(()),
            Ok(used) => stream.advance(used)?,
            Err(Stop::At(error, at, length)) => return Err(stream.point(error, at, length)),
            Err(Stop::Limit(limit)) => return Err(limit.into()),
        }
    }
}

impl Forest {
    /// Reads forest notation. Siblings may be separated by `+`, `,` or white space.
    pub fn parse(source: &Source) -> Result<Forest> {
        let mut builder = ForestBuilder::default();
        match Reader::default().window(source.text(), 0, true, &mut builder) {
            Ok(_) => Ok(builder.finish()),
            Err(Stop::At(error, at, length)) => {
                let at = usize::try_from(at).map_err(|_| Limit::Size)?;
                Err(source.point(error, at..at + length))
            }
            Err(Stop::Limit(limit)) => Err(limit.into()),
        }
    }
}

impl FromStr for Forest {
    type Err = Error;

    fn from_str(text: &str) -> Result<Forest> {
        Forest::parse(&Source::new("<forest>", text))
    }
}
