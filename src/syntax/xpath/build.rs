//! Making the expressions of a tree from their parts, with their types checked.

use std::ops::Range;

use super::functions::{self, FUNCTIONS, OF_NODES};
use super::tree::{Axis, Dependence, Expr, ExprId, Form, NodeTest, Operator, Step, Tree, Type};
use crate::kernel::error::{Error, Result};

impl Type {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Type::Nodes | Type::Any => "a set of nodes",
            Type::Boolean => "a condition",
            Type::Number => "a number",
            Type::String => "a string",
        }
    }
}

impl Tree {
    pub(super) fn error(&self, place: &Range<usize>, message: impl Into<String>) -> Error {
        self.span(place).error(message)
    }

    /// An expression without parts.
    pub(super) fn leaf(&mut self, form: Form, place: Range<usize>) -> ExprId {
        let (value, needs, foreign) = match &form {
            Form::Step(step) => (Type::Nodes, Dependence::Node, step.axis == Axis::Namespace),
            Form::Literal(_) => (Type::String, Dependence::Nothing, false),
            Form::Number(_) => (Type::Number, Dependence::Nothing, false),
            Form::Variable => (Type::Any, Dependence::Nothing, true),
            _ => (Type::Nodes, Dependence::Nothing, false),
        };
        self.exprs.push(Expr { form, place, value, needs, foreign })
    }

    /// The step that `.`, `..` or `//` stands for.
    pub(super) fn abbreviation(&mut self, axis: Axis, place: Range<usize>) -> ExprId {
        self.leaf(Form::Step(Step { axis, test: NodeTest::Node, place: place.clone() }), place)
    }

    pub(super) fn group(&mut self, inner: ExprId, place: Range<usize>) -> ExprId {
        let Expr { value, needs, foreign, .. } = self.exprs[inner];
        self.exprs.push(Expr { form: Form::Group(inner), place, value, needs, foreign })
    }

    pub(super) fn negation(&mut self, start: usize, operand: ExprId) -> ExprId {
        let (place, needs) = (start..self.exprs[operand].place.end, self.exprs[operand].needs);
        let form = Form::Negation(operand);
        self.exprs.push(Expr { form, place, value: Type::Number, needs, foreign: false })
    }

    /// `base[predicate]`, which ends at `end`.
    pub(super) fn filter(&mut self, base: ExprId, predicate: ExprId, end: usize) -> Result<ExprId> {
        self.expect_nodes(base, "a predicate")?;
        if let Expr { form: Form::Filter(_, predicates), place, .. } = &mut self.exprs[base] {
            predicates.push(predicate);
            place.end = end;
            return Ok(base);
        }
        let Expr { ref place, needs, foreign, .. } = self.exprs[base];
        let (form, place) = (Form::Filter(base, vec![predicate]), place.start..end);
        Ok(self.exprs.push(Expr { form, place, value: Type::Nodes, needs, foreign }))
    }

    pub(super) fn operation(
        &mut self,
        operator: Operator,
        left: ExprId,
        right: ExprId,
    ) -> Result<ExprId> {
        use Operator::*;
        let (value, user) = match operator {
            Or | And | Compare(_) => (Type::Boolean, ""),
            Add | Subtract | Scale => (Type::Number, ""),
            Union => (Type::Nodes, "`|`"),
            Intersect => (Type::Nodes, "`intersect`"),
            Except => (Type::Nodes, "`except`"),
            Slash => (Type::Nodes, "`/`"),
        };
        if value == Type::Nodes {
            self.expect_nodes(left, user)?;
            self.expect_nodes(right, user)?;
        }
        let (first, second) = (&self.exprs[left], &self.exprs[right]);
        let place = first.place.start..second.place.end;
        // What follows a `/` has a context of its own.
        let needs = if operator == Slash { first.needs } else { first.needs.max(second.needs) };
        let foreign = match operator {
            Union | Slash => first.foreign || second.foreign,
            Intersect => first.foreign && second.foreign,
            Except => first.foreign,
            _ => false,
        };
        let mut operands = match &mut self.exprs[left].form {
            Form::Operation(same @ (Or | And | Union | Slash), operands) if *same == operator => {
                std::mem::take(operands)
            }
            _ => vec![left],
        };
        operands.push(right);
        let form = Form::Operation(operator, operands);
        Ok(self.exprs.push(Expr { form, place, value, needs, foreign }))
    }

    /// A call of the function whose name is at `head`. A name with a prefix is an extension.
    pub(super) fn call(
        &mut self,
        head: Range<usize>,
        arguments: Vec<ExprId>,
        end: usize,
    ) -> Result<ExprId> {
        let name = self.source.text()[head.clone()].to_owned();
        let value =
            if name.contains(':') { Type::Any } else { self.check_call(&head, &arguments)? };
        let needs = arguments.iter().map(|&argument| self.exprs[argument].needs);
        let needs = needs.fold(functions::dependence(&name, arguments.len()), Dependence::max);
        let (form, foreign) =
            (Form::Call(name, arguments), matches!(value, Type::Nodes | Type::Any));
        Ok(self.exprs.push(Expr { form, place: head.start..end, value, needs, foreign }))
    }

    /// The type of a call, if the function exists and the arguments fit.
    fn check_call(&self, head: &Range<usize>, arguments: &[ExprId]) -> Result<Type> {
        let name = &self.source.text()[head.clone()];
        let Some(function) = FUNCTIONS.iter().find(|function| function.name == name) else {
            let known = FUNCTIONS.iter().map(|function| function.name);
            let error = self.error(head, format!("XPath 1.0 has no function `{name}`"));
            return Err(error.suggest(name, known.chain(["node", "text", "comment"])));
        };
        if !function.arguments.contains(&arguments.len()) {
            let wanted = match (*function.arguments.start(), *function.arguments.end()) {
                (1, 1) => "1 argument".to_owned(),
                (least, usize::MAX) => format!("{least} arguments or more"),
                (least, most) if least == most => format!("{least} arguments"),
                (least, most) => format!("{least} or {most} arguments"),
            };
            let message = format!("`{name}` takes {wanted}, but has {}", arguments.len());
            return Err(self.error(head, message));
        }
        if let Some(&argument) = arguments.first().filter(|_| OF_NODES.contains(&name)) {
            self.expect_nodes(argument, &format!("`{name}`"))?;
        }
        Ok(function.value)
    }

    fn expect_nodes(&self, expr: ExprId, user: &str) -> Result<()> {
        let Expr { value, place, .. } = &self.exprs[expr];
        if matches!(value, Type::Nodes | Type::Any) {
            return Ok(());
        }
        let error = self.error(place, format!("this is {}, but {user} needs nodes", value.noun()));
        Err(match (user, value) {
            ("`|`", Type::Boolean) => error.with_help("join conditions with `or`"),
            _ => error,
        })
    }
}
