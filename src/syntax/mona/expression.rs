//! What has been read, and the checks that it is of the right kind.
//!
//! Formulas, terms and integers share one syntax. Each piece is read as whatever it turns out to
//! be, and its user checks that this is the right kind.

use super::reader::Reader;
use super::tokens::Token;
use super::tree::{Formula, Node, Offset, Place, Point, Set, Value};
use crate::kernel::error::{Error, Result};
use crate::kernel::signature::{Kind, Shape};

#[derive(Clone, Copy)]
pub(super) struct Expression<'a> {
    pub place: Place,
    pub term: Term<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Term<'a> {
    Integer(i64),
    Value(Value<'a>),
}

impl<'a> Reader<'a> {
    pub fn mismatch(&self, read: Expression<'a>, expected: &str) -> Error {
        let found = match read.term {
            Term::Integer(_) => "a number",
            Term::Value(Value::Formula(_)) => "a formula",
            Term::Value(Value::Point(_)) => "a position",
            Term::Value(Value::Set(_)) => "a set",
        };
        let span = self.program.span(read.place);
        span.error(format!("expected {expected}, but `{}` is {found}", span.excerpt()))
    }

    pub fn as_formula(&self, read: Expression<'a>) -> Result<&'a Formula<'a>> {
        match read.term {
            Term::Value(Value::Formula(formula)) => Ok(formula),
            _ => Err(self.mismatch(read, "a formula")),
        }
    }

    pub fn as_integer(&self, read: Expression<'a>) -> Result<i64> {
        match read.term {
            Term::Integer(value) => Ok(value),
            _ => Err(self.mismatch(read, "a constant number")),
        }
    }

    pub fn as_natural(&self, read: Expression<'a>) -> Result<u64> {
        let value = self.as_integer(read)?;
        u64::try_from(value).map_err(|_| {
            self.program
                .span(read.place)
                .error(format!("this is {value}, and must not be negative"))
        })
    }

    pub fn as_point(&self, read: Expression<'a>) -> Result<&'a Point<'a>> {
        match read.term {
            Term::Value(Value::Point(point)) => Ok(point),
            Term::Integer(_) if self.program.shape == Shape::Word => {
                Ok(self.arena.alloc(Point::Number(self.as_natural(read)?)))
            }
            Term::Integer(_) => Err(self
                .mismatch(read, "a node")
                .with_help("in a tree, nodes are written `root`, `root.0`, `root.1` and so on")),
            _ => Err(self.mismatch(read, "a position")),
        }
    }

    pub fn as_set(&self, read: Expression<'a>) -> Result<&'a Set<'a>> {
        match read.term {
            Term::Value(Value::Set(set)) => Ok(set),
            Term::Value(Value::Formula(_)) => Err(self.mismatch(read, "a set")),
            _ => Err(self.mismatch(read, "a set").with_help("`{…}` makes a set of positions")),
        }
    }

    pub fn as_kind(&self, read: Expression<'a>, kind: Kind) -> Result<Value<'a>> {
        match kind {
            Kind::Bool => self.as_formula(read).map(Value::Formula),
            Kind::Node => self.as_point(read).map(Value::Point),
            Kind::Set => self.as_set(read).map(Value::Set),
        }
    }

    pub fn only_in(&self, shape: Shape, token: Token<'_>) -> Result<()> {
        if self.program.shape == shape {
            return Ok(());
        }
        let (things, headers) = match shape {
            Shape::Word => ("words", "`ws1s;` or `m2l-str;`"),
            _ => ("trees", "`ws2s;` or `m2l-tree;`"),
        };
        Err(self
            .error(token, format!("`{}` is only for {things}", token.text))
            .with_help(format!("a file about {things} starts with {headers}")))
    }

    pub fn formula_term(&self, start: Offset, node: Node<'a>) -> Term<'a> {
        Term::Value(Value::Formula(self.formula_at(start, node)))
    }

    pub fn point_term(&self, point: Point<'a>) -> Term<'a> {
        Term::Value(Value::Point(self.arena.alloc(point)))
    }

    pub fn set_term(&self, set: Set<'a>) -> Term<'a> {
        Term::Value(Value::Set(self.arena.alloc(set)))
    }

    /// MONA's integers have 32 bits.
    pub fn integer_term(&self, start: Offset, value: Option<i64>) -> Result<Term<'a>> {
        value.filter(|&value| i32::try_from(value).is_ok()).map(Term::Integer).ok_or_else(|| {
            let message = format!("this number is too large: the most is {}", i32::MAX);
            self.program.span(self.since(start)).error(message)
        })
    }
}
