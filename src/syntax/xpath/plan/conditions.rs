//! Planning predicates: which of them are decided, and as what.

use num_traits::ToPrimitive;

use super::forms::{Condition, ConditionId, Path, PathId, Side, Unknown};
use super::planner::Planner;
use crate::kernel::error::Result;
use crate::kernel::stack;
use crate::syntax::xpath::node::{Kinds, Test, split_name};
use crate::syntax::xpath::tree::{Axis, Comparison, Dependence, ExprId, Form, Operator, Type};
use crate::text::xml::is_character;

/// Counting further would take an automaton that no machine has room for.
const LARGEST_COUNT: u64 = 1_000_000;

/// What is known of the list that a predicate filters.
#[derive(Clone, Copy)]
struct List {
    kinds: Kinds,
    /// The side of a node that the lower positions are on, and the other side.
    before: Side,
    after: Side,
}

/// Something that is counted.
#[derive(Clone, Copy)]
enum Quantity {
    Listed(Side),
    Selected(PathId),
}

impl Planner<'_> {
    /// The predicates on a list of nodes of these kinds.
    pub fn predicates(
        &mut self,
        predicates: &[ExprId],
        kinds: Kinds,
        reverse: bool,
    ) -> Result<Vec<ConditionId>> {
        let (before, after) =
            if reverse { (Side::Later, Side::Earlier) } else { (Side::Earlier, Side::Later) };
        let list = List { kinds, before, after };
        predicates.iter().map(|&predicate| self.predicate(predicate, list)).collect()
    }

    /// A number is a position, and a variable may be a number.
    fn predicate(&mut self, expr: ExprId, list: List) -> Result<ConditionId> {
        if !matches!(self.tree.exprs[expr].value, Type::Number | Type::Any) {
            return self.condition(expr, list);
        }
        let decided = self.position(Comparison::Equal, expr, list)?;
        Ok(decided.unwrap_or_else(|| {
            let Unknown { spelling, span, .. } = self.unknown(expr);
            let (spelling, needs) = (format!("[{spelling}]"), Dependence::Position);
            self.add(Condition::Unknown(Unknown { spelling, needs, span }))
        }))
    }

    /// `expr` as a truth value.
    fn condition(&mut self, expr: ExprId, list: List) -> Result<ConditionId> {
        let expr = self.tree.ungrouped(expr);
        let decided = stack::guarded(|| self.decided(expr, list))?;
        Ok(decided.unwrap_or_else(|| self.add(Condition::Unknown(self.unknown(expr)))))
    }

    fn decided(&mut self, expr: ExprId, list: List) -> Result<Option<ConditionId>> {
        let tree = self.tree;
        let mut each = |operands: &[ExprId]| -> Result<Vec<_>> {
            operands.iter().map(|&operand| self.condition(operand, list)).collect()
        };
        let condition = match (&tree.exprs[expr].form, tree.as_call(expr)) {
            (Form::Operation(Operator::And, operands), _) => Condition::All(each(operands)?),
            (Form::Operation(Operator::Or | Operator::Union, operands), _) => {
                Condition::Any(each(operands)?)
            }
            (Form::Operation(Operator::Compare(comparison), operands), _) => {
                let (left, right) = (operands[0], operands[1]);
                return match self.compare(left, *comparison, right, expr, list)? {
                    None => self.compare(right, comparison.mirrored(), left, expr, list),
                    decided => Ok(decided),
                };
            }
            (Form::Literal(text), _) => Condition::Constant(!text.is_empty()),
            (Form::Number(number), _) => Condition::Constant(*number != 0.0),
            (_, Some(("true" | "position" | "last", _))) => Condition::Constant(true),
            (_, Some(("false", _))) => Condition::Constant(false),
            (_, Some(("not", &[operand]))) => Condition::Not(self.condition(operand, list)?),
            (_, Some(("boolean" | "count", operand))) => Condition::All(each(operand)?),
            _ => match self.own_nodes(expr, list)? {
                Some((path, _)) => Condition::Selects(path, 1),
                None => return Ok(None),
            },
        };
        Ok(Some(self.add(condition)))
    }

    /// `expr` as a path, if it is one that stays within the document.
    fn own_nodes(&mut self, expr: ExprId, list: List) -> Result<Option<(PathId, Kinds)>> {
        let is_own = self.tree.exprs[expr].value == Type::Nodes && !self.tree.exprs[expr].foreign;
        is_own.then(|| self.path(expr, list.kinds)).transpose()
    }

    /// The comparison `whole`, if it is decided with its operands in this order.
    fn compare(
        &mut self,
        left: ExprId,
        comparison: Comparison,
        right: ExprId,
        whole: ExprId,
        list: List,
    ) -> Result<Option<ConditionId>> {
        let types = [left, right].map(|operand| self.tree.exprs[operand].value);
        let literal = self.tree.as_literal(right).filter(|_| comparison.is_equality());
        let equal = match (self.tree.as_call(left), literal) {
            _ if types.contains(&Type::Boolean) => {
                if !comparison.is_equality() {
                    return Ok(None);
                }
                let same =
                    Condition::Same(self.condition(left, list)?, self.condition(right, list)?);
                Some(self.add(same))
            }
            (Some(("position", _)), _) => return self.position(comparison, right, list),
            (Some(("last", _)), _) => {
                return self.count(Quantity::Listed(Side::Whole), comparison, right);
            }
            (Some(("count", &[nodes])), _) if self.tree.as_constant(right).is_some() => {
                let Some((path, _)) = self.own_nodes(nodes, list)? else { return Ok(None) };
                return self.count(Quantity::Selected(path), comparison, right);
            }
            (Some((function, argument)), Some(name)) => {
                if function == "name" {
                    let span = self.tree.span(&self.tree.exprs[whole].place);
                    self.plan.prefix_test.get_or_insert(span);
                }
                self.name(function, argument, name, list)?
            }
            (None, Some(literal)) if types[0] == Type::Nodes => {
                return self.value(left, comparison, literal, whole, list);
            }
            (None, _) => {
                let holds =
                    match (self.tree.as_literal(left).zip(literal), self.tree.as_constant(left)) {
                        (Some((a, b)), _) => Some((a == b) == (comparison == Comparison::Equal)),
                        (None, a) => {
                            a.zip(self.tree.as_constant(right)).map(|(a, b)| comparison.holds(a, b))
                        }
                    };
                return Ok(holds.map(|holds| self.add(Condition::Constant(holds))));
            }
            _ => None,
        };
        Ok(equal.map(|equal| self.negated_if(equal, comparison == Comparison::Unequal)))
    }

    /// `position()` compared with a constant, with `last()`, or with `last()` less a constant.
    fn position(
        &mut self,
        comparison: Comparison,
        right: ExprId,
        list: List,
    ) -> Result<Option<ConditionId>> {
        let is_last = |expr| matches!(self.tree.as_call(expr), Some(("last", _)));
        let from_end = match &self.tree.exprs[self.tree.ungrouped(right)].form {
            Form::Operation(Operator::Subtract, operands) if is_last(operands[0]) => {
                self.tree.as_constant(operands[1])
            }
            _ => is_last(right).then_some(0.0),
        };
        let (side, comparison, bound) = match (from_end, self.tree.as_constant(right)) {
            (Some(after), _) => (list.after, comparison.mirrored(), after),
            (None, Some(position)) => (list.before, comparison, position - 1.0),
            (None, None) => return Ok(None),
        };
        self.bounded(Quantity::Listed(side), comparison, bound, right).map(Some)
    }

    fn count(
        &mut self,
        quantity: Quantity,
        comparison: Comparison,
        right: ExprId,
    ) -> Result<Option<ConditionId>> {
        self.tree
            .as_constant(right)
            .map(|bound| self.bounded(quantity, comparison, bound, right))
            .transpose()
    }

    /// `quantity` compared with `bound`, which comes from the expression `source`.
    fn bounded(
        &mut self,
        quantity: Quantity,
        comparison: Comparison,
        bound: f64,
        source: ExprId,
    ) -> Result<ConditionId> {
        let mut at_least = |least: f64| {
            let condition = match (least.max(0.0).to_u64(), quantity) {
                (Some(0), _) => Condition::Constant(true),
                (Some(least @ ..=LARGEST_COUNT), Quantity::Listed(side)) => {
                    Condition::Listed(side, least)
                }
                (Some(least @ ..=LARGEST_COUNT), Quantity::Selected(path)) => {
                    Condition::Selects(path, least)
                }
                _ => {
                    let error =
                        self.tree.error(&self.tree.exprs[source].place, "this number is too large");
                    return Err(error.with_help(format!("counts must stay below {LARGEST_COUNT}")));
                }
            };
            Ok(self.add(condition))
        };
        let (reaches, passes) = (bound.ceil(), bound.floor() + 1.0);
        let positive = match comparison {
            Comparison::AtLeast | Comparison::Less => at_least(reaches)?,
            Comparison::Greater | Comparison::AtMost => at_least(passes)?,
            Comparison::Equal | Comparison::Unequal => {
                let (reaches, passes) = (at_least(reaches)?, at_least(passes)?);
                let both = vec![reaches, self.add(Condition::Not(passes))];
                self.add(Condition::All(both))
            }
        };
        let negate =
            matches!(comparison, Comparison::Less | Comparison::AtMost | Comparison::Unequal);
        Ok(self.negated_if(positive, negate))
    }

    /// "`function(argument)` is `name`", for the functions that give a part of a node's name.
    fn name(
        &mut self,
        function: &str,
        argument: &[ExprId],
        name: &str,
        list: List,
    ) -> Result<Option<ConditionId>> {
        let (any, part) = (Test::of_kinds(Kinds::ALL), |text: &str| Some(text.to_owned()));
        let (prefix, local) = split_name(name);
        let test = match function {
            "name" => Test { prefix: part(prefix), local: part(local), ..any },
            "local-name" => Test { local: part(name), ..any },
            "namespace-uri" if self.resolves => Test { namespace: part(name), ..any },
            _ => return Ok(None),
        };
        let &[nodes] = argument else {
            return Ok(Some(self.is(Test { kinds: list.kinds, ..test })));
        };
        let Some((mut path, kinds)) = self.own_nodes(nodes, list)? else { return Ok(None) };
        let is_single = match &self.plan.paths[path] {
            Path::Step(step) => step.axis == Axis::Parent,
            other => matches!(other, Path::Where(_)),
        };
        if !is_single {
            let later = self.add(Condition::Listed(Side::Earlier, 1));
            let first = vec![self.add(Condition::Not(later))];
            let first = self.filter(path, kinds, first, nodes);
            path = self.add_path(first);
        }
        // With no node the name is empty, so that name means that no node has another.
        let named = self.is(Test { kinds, ..test });
        let wanted = self.negated_if(named, name.is_empty());
        let found = self.some(path, wanted);
        Ok(Some(self.negated_if(found, name.is_empty())))
    }

    /// "The value of some node of `nodes` is, or is not, `literal`". Without a node, neither holds.
    /// The value of an element is all the text inside it, and whether that is `literal` is unknown.
    fn value(
        &mut self,
        nodes: ExprId,
        comparison: Comparison,
        literal: &str,
        whole: ExprId,
        list: List,
    ) -> Result<Option<ConditionId>> {
        let Some((path, kinds)) = self.own_nodes(nodes, list)? else { return Ok(None) };
        let mut cases = Vec::new();
        // No text node is empty.
        let exact = kinds & if literal.is_empty() { Kinds::ATTRIBUTE } else { Kinds::VALUED };
        if exact != Kinds::NONE && literal.chars().all(is_character) {
            self.plan.literals.insert(literal.to_owned());
            cases.push((exact, Condition::Value(literal.to_owned())));
        }
        if kinds - Kinds::VALUED != Kinds::NONE {
            let (spelling, needs) = (format!(". = {literal:?}"), Dependence::Node);
            let span = self.tree.span(&self.tree.exprs[whole].place);
            cases.push((
                kinds - Kinds::VALUED,
                Condition::Unknown(Unknown { spelling, needs, span }),
            ));
        }
        let mut equal = Vec::new();
        for (own, condition) in cases {
            let mut parts = vec![self.add(condition)];
            parts.extend((own != kinds).then(|| self.is(Test::of_kinds(own))));
            equal.push(self.add(Condition::All(parts)));
        }
        let equal = self.add(Condition::Any(equal));
        let wanted = self.negated_if(equal, comparison == Comparison::Unequal);
        Ok(Some(self.some(path, wanted)))
    }
}
