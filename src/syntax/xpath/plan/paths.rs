//! Planning paths. Each method is told the kinds that the context node can have, and gives the
//! kinds of the nodes that are selected.

use super::forms::{ConditionId, Path, PathId, Step};
use super::planner::Planner;
use crate::kernel::error::Result;
use crate::kernel::stack;
use crate::syntax::xpath::node::{Kinds, Test};
use crate::syntax::xpath::tree::{self, Axis, ExprId, Form, NodeTest, Operator};

/// Where a step stands in its path.
#[derive(Clone, Copy, Default)]
struct Neighbours {
    /// It comes after `//`, and stands for that too.
    deep: bool,
    /// The next step goes down, so only parents matter.
    descends_next: bool,
}

/// The kinds that an axis leads to, apart from the context node itself.
fn reached(axis: Axis) -> Kinds {
    match axis {
        Axis::Parent | Axis::Ancestor | Axis::AncestorOrSelf => Kinds::PARENTS,
        Axis::Attribute => Kinds::ATTRIBUTE,
        Axis::Itself | Axis::Namespace => Kinds::NONE,
        _ => Kinds::CHILDREN,
    }
}

impl<'a> Planner<'a> {
    pub fn path(&mut self, expr: ExprId, from: Kinds) -> Result<(PathId, Kinds)> {
        stack::guarded(|| self.unguarded_path(self.tree.ungrouped(expr), from))
    }

    fn unguarded_path(&mut self, expr: ExprId, from: Kinds) -> Result<(PathId, Kinds)> {
        let tree = self.tree;
        let (path, kinds) = match &tree.exprs[expr].form {
            Form::Operation(Operator::Union, operands) => {
                let (mut paths, mut kinds) = (Vec::new(), Kinds::NONE);
                for &operand in operands {
                    let (path, own) = self.path(operand, from)?;
                    paths.push(path);
                    kinds = kinds | own;
                }
                (Path::Union(paths), kinds)
            }
            Form::Operation(operator @ (Operator::Intersect | Operator::Except), operands) => {
                let (left, kinds) = self.path(operands[0], from)?;
                let (right, others) = self.path(operands[1], from)?;
                match operator {
                    Operator::Intersect => (Path::Intersect(left, right), kinds & others),
                    _ => (Path::Except(left, right), kinds),
                }
            }
            _ if tree.exprs[expr].foreign => {
                self.plan.seen.push(Test::of_kinds(Kinds::ALL));
                (Path::Unknown(self.unknown(expr)), Kinds::ALL)
            }
            Form::Operation(_, parts) => return self.sequence(parts, from),
            _ if self.as_step(expr).is_some() => return self.sequence(&[expr], from),
            Form::Filter(base, predicates) => {
                let (base, kinds) = self.path(*base, from)?;
                let predicates = self.predicates(predicates, kinds, false)?;
                (self.filter(base, kinds, predicates, expr), kinds)
            }
            _ => (Path::Root, Kinds::DOCUMENT),
        };
        Ok((self.add_path(path), kinds))
    }

    /// Predicates on the nodes of `base`, which have these kinds. `expr` is the whole.
    pub fn filter(
        &mut self,
        base: PathId,
        kinds: Kinds,
        predicates: Vec<ConditionId>,
        expr: ExprId,
    ) -> Path {
        let has_attributes = kinds.meets(Kinds::ATTRIBUTE);
        self.plan.counts_attributes |= has_attributes;
        let among_attributes = has_attributes && !self.ends_in_one_name(base);
        let span = among_attributes.then(|| self.tree.span(&self.tree.exprs[expr].place));
        Path::Filter(base, predicates, span)
    }

    fn ends_in_one_name(&self, mut path: PathId) -> bool {
        loop {
            path = match &self.plan.paths[path] {
                Path::Step(step) => return self.plan.tests[step.test].is_one_name(),
                Path::Sequence(parts) => parts[parts.len() - 1],
                Path::Filter(base, ..) => *base,
                _ => return false,
            };
        }
    }

    /// The step that `expr` is, with its predicates.
    fn as_step(&self, expr: ExprId) -> Option<(&'a tree::Step, &'a [ExprId])> {
        let (base, predicates) = match &self.tree.exprs[expr].form {
            Form::Filter(base, predicates) => (*base, predicates.as_slice()),
            _ => (expr, [].as_slice()),
        };
        let Form::Step(step) = &self.tree.exprs[base].form else { return None };
        Some((step, predicates))
    }

    fn sequence(&mut self, parts: &[ExprId], mut kinds: Kinds) -> Result<(PathId, Kinds)> {
        let (mut paths, mut deep) = (Vec::new(), false);
        for (index, &part) in parts.iter().enumerate() {
            let next = parts.get(index + 1).and_then(|&next| self.as_step(next));
            let path;
            (path, kinds) = match (self.as_step(part), next.map(|(next, _)| next.axis)) {
                (None, _) => self.path(part, kinds)?,
                (
                    Some((
                        tree::Step { axis: Axis::DescendantOrSelf, test: NodeTest::Node, .. },
                        [],
                    )),
                    Some(Axis::Child | Axis::Attribute),
                ) => {
                    deep = true;
                    continue;
                }
                (Some((step, predicates)), next) => {
                    let descends_next =
                        matches!(next, Some(Axis::Child | Axis::Attribute | Axis::Descendant));
                    let neighbours = Neighbours { deep: std::mem::take(&mut deep), descends_next };
                    if kinds.meets(Kinds::ATTRIBUTE) {
                        paths.extend(self.leave_attributes(step));
                    }
                    self.step(step, predicates, kinds, neighbours)?
                }
            };
            paths.push(path);
        }
        let whole =
            if let [only] = paths[..] { only } else { self.add_path(Path::Sequence(paths)) };
        Ok((whole, kinds))
    }

    /// What must come before a step that goes sideways, if it may start at an attribute. An
    /// attribute has no siblings, and as in libxml2 it is followed and preceded by what follows and
    /// precedes its element.
    fn leave_attributes(&mut self, step: &tree::Step) -> Option<PathId> {
        let others = Test::of_kinds(Kinds::ALL - Kinds::ATTRIBUTE);
        match step.axis {
            Axis::FollowingSibling | Axis::PrecedingSibling => Some(self.only(others)),
            Axis::Following | Axis::Preceding => {
                let parent = Step {
                    axis: Axis::Parent,
                    deep: false,
                    test: self.plan.test(Test::of_kinds(Kinds::ELEMENT)),
                    predicates: Vec::new(),
                    span: self.tree.span(&step.place),
                    among_attributes: None,
                };
                let attributes = self.only(Test::of_kinds(Kinds::ATTRIBUTE));
                let owner = vec![attributes, self.add_path(Path::Step(parent))];
                let either = vec![self.add_path(Path::Sequence(owner)), self.only(others)];
                Some(self.add_path(Path::Union(either)))
            }
            _ => None,
        }
    }

    fn step(
        &mut self,
        step: &tree::Step,
        predicates: &[ExprId],
        from: Kinds,
        Neighbours { deep, descends_next }: Neighbours,
    ) -> Result<(PathId, Kinds)> {
        let (axis, mut test) = (step.axis, self.test_of(step)?);
        let stays = matches!(axis, Axis::Itself | Axis::AncestorOrSelf | Axis::DescendantOrSelf);
        test.kinds = test.kinds & if stays { reached(axis) | from } else { reached(axis) };
        if descends_next && predicates.is_empty() {
            test.kinds = test.kinds & Kinds::PARENTS;
        }
        let (kinds, met) = (test.kinds, (test.kinds & reached(axis)) - Kinds::PARENTS);
        if met != Kinds::NONE {
            self.plan.seen.push(Test { kinds: met, ..test.clone() });
        }
        if axis == Axis::Itself && predicates.is_empty() {
            // `.` need not test for what is known of the context.
            let is_context = matches!(step.test, NodeTest::Node);
            return Ok((
                self.only(if is_context { Test::of_kinds(Kinds::ALL) } else { test }),
                kinds,
            ));
        }
        let span = self.tree.span(&step.place);
        let among_attributes =
            (axis == Axis::Attribute && !test.is_one_name()).then(|| span.clone());
        let predicates = self.predicates(predicates, kinds, axis.is_reverse())?;
        let step =
            Step { axis, deep, test: self.plan.test(test), predicates, span, among_attributes };
        Ok((self.add_path(Path::Step(step)), kinds))
    }
}
