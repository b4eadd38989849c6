//! The syntax tree of an expression. It is one flat array, so depth costs no stack.

use std::ops::Range;

use crate::kernel::ids::{IdVec, id_type};
use crate::text::{Source, Span};

id_type! {
    /// An expression of a [`Tree`].
    pub(super) struct ExprId;
}

#[derive(Debug)]
pub(super) struct Tree {
    pub source: Source,
    pub exprs: IdVec<ExprId, Expr>,
    pub whole: ExprId,
    /// Where each token is, in order.
    pub tokens: Vec<Range<usize>>,
}

#[derive(Debug)]
pub(super) struct Expr {
    pub form: Form,
    pub place: Range<usize>,
    pub value: Type,
    pub needs: Dependence,
    /// Whether it may hold nodes that are not those of the document: it comes from a variable, a
    /// function or the namespace axis.
    pub foreign: bool,
}

#[derive(Debug)]
pub(super) enum Form {
    Root,
    Step(Step),
    Literal(String),
    Number(f64),
    Variable,
    Call(String, Vec<ExprId>),
    /// Brackets, which matter: `(ancestor::a)[1]` is not `ancestor::a[1]`.
    Group(ExprId),
    /// A step or any other expression, with its predicates.
    Filter(ExprId, Vec<ExprId>),
    Negation(ExprId),
    /// Two operands, or more if the operator is associative.
    Operation(Operator, Vec<ExprId>),
}

#[derive(Debug)]
pub(super) struct Step {
    pub axis: Axis,
    pub test: NodeTest,
    /// Where the test is.
    pub place: Range<usize>,
}

#[derive(Debug)]
pub(super) enum NodeTest {
    /// Each part may be `*`.
    Name {
        prefix: Option<String>,
        local: String,
    },
    Node,
    Text,
    Comment,
    Instruction(Option<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Nodes,
    Boolean,
    Number,
    String,
    /// That of a variable or an extension function.
    Any,
}

/// How much of its context a value depends on, beside the document and the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dependence {
    Nothing,
    Node,
    /// The node, its position, and the size of the list that it is in.
    Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    And,
    Compare(Comparison),
    Add,
    Subtract,
    /// `*`, `div` or `mod`.
    Scale,
    Union,
    Intersect,
    Except,
    Slash,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
}

impl Axis {
    pub const NAMES: [(&str, Axis); 13] = [
        ("ancestor", Axis::Ancestor),
        ("ancestor-or-self", Axis::AncestorOrSelf),
        ("attribute", Axis::Attribute),
        ("child", Axis::Child),
        ("descendant", Axis::Descendant),
        ("descendant-or-self", Axis::DescendantOrSelf),
        ("following", Axis::Following),
        ("following-sibling", Axis::FollowingSibling),
        ("namespace", Axis::Namespace),
        ("parent", Axis::Parent),
        ("preceding", Axis::Preceding),
        ("preceding-sibling", Axis::PrecedingSibling),
        ("self", Axis::Itself),
    ];

    /// Whether positions on it count against document order.
    pub fn is_reverse(self) -> bool {
        use Axis::*;
        matches!(self, Ancestor | AncestorOrSelf | Preceding | PrecedingSibling)
    }
}

impl Comparison {
    /// The same comparison with its operands exchanged.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::AtMost => Comparison::AtLeast,
            Comparison::Greater => Comparison::Less,
            Comparison::AtLeast => Comparison::AtMost,
            symmetric => symmetric,
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Comparison::Equal | Comparison::Unequal)
    }

    pub fn holds(self, left: f64, right: f64) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::Less => left < right,
            Comparison::AtMost => left <= right,
            Comparison::Greater => left > right,
            Comparison::AtLeast => left >= right,
        }
    }
}

impl Tree {
    pub fn span(&self, place: &Range<usize>) -> Span {
        self.source.span(place.start, place.end)
    }

    /// What is inside any brackets round `expr`.
    pub fn ungrouped(&self, mut expr: ExprId) -> ExprId {
        while let Form::Group(inner) = self.exprs[expr].form {
            expr = inner;
        }
        expr
    }

    /// The function and the arguments, if `expr` is a call.
    pub fn as_call(&self, expr: ExprId) -> Option<(&str, &[ExprId])> {
        let form = &self.exprs[self.ungrouped(expr)].form;
        if let Form::Call(name, arguments) = form { Some((name, arguments)) } else { None }
    }

    pub fn as_literal(&self, expr: ExprId) -> Option<&str> {
        let form = &self.exprs[self.ungrouped(expr)].form;
        if let Form::Literal(text) = form { Some(text) } else { None }
    }

    /// The value of a number or of a literal in plain digits, with any minus signs before it.
    pub fn as_constant(&self, mut expr: ExprId) -> Option<f64> {
        let mut sign = 1.0;
        loop {
            match &self.exprs[self.ungrouped(expr)].form {
                Form::Negation(operand) => (expr, sign) = (*operand, -sign),
                Form::Number(number) => return Some(sign * number),
                Form::Literal(text) if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                    return text.parse().ok().map(|number: f64| sign * number);
                }
                _ => return None,
            }
        }
    }

    /// The text of `expr`, the same however it is spaced and quoted.
    pub fn spelling(&self, expr: ExprId) -> String {
        let place = &self.exprs[self.ungrouped(expr)].place;
        let first = self.tokens.partition_point(|token| token.start < place.start);
        let inside = self.tokens[first..].iter().take_while(|token| token.end <= place.end);
        let spell = |token: &Range<usize>| match &self.source.text()[token.clone()] {
            quoted if quoted.starts_with(['"', '\'']) => {
                format!("{:?}", &quoted[1..quoted.len() - 1])
            }
            other => other.to_owned(),
        };
        inside.map(spell).collect::<Vec<_>>().join(" ")
    }
}
