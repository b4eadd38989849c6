//! What the planning of paths and of conditions share: names, and the making of small forms.

use super::forms::{Condition, ConditionId, Path, PathId, Plan, Unknown};
use crate::kernel::error::Result;
use crate::syntax::xpath::node::{Kinds, Test};
use crate::syntax::xpath::tree::{Axis, ExprId, Form, NodeTest, Step, Tree};
use crate::text::namespaces::Namespaces;

pub(super) struct Planner<'a> {
    pub tree: &'a Tree,
    pub namespaces: &'a Namespaces,
    pub resolves: bool,
    pub plan: &'a mut Plan,
}

impl Planner<'_> {
    /// Checks and records the names of all steps, even of those inside unknowns.
    pub fn record_names(&mut self) -> Result<()> {
        for expr in &self.tree.exprs {
            if let Form::Step(step) = &expr.form
                && let test = self.test_of(step)?
                && test.is_one_name()
                && step.axis != Axis::Namespace
            {
                self.plan.names.push((test, self.tree.span(&step.place)));
            }
        }
        Ok(())
    }

    pub fn test_of(&self, step: &Step) -> Result<Test> {
        let (prefix, local) = match &step.test {
            NodeTest::Name { prefix, local } => (prefix.as_deref(), local.as_str()),
            NodeTest::Node => return Ok(Test::of_kinds(Kinds::ALL)),
            NodeTest::Text => return Ok(Test::of_kinds(Kinds::TEXT)),
            NodeTest::Comment => return Ok(Test::of_kinds(Kinds::COMMENT)),
            NodeTest::Instruction(target) => {
                return Ok(Test { local: target.clone(), ..Test::of_kinds(Kinds::INSTRUCTION) });
            }
        };
        let kinds = if step.axis == Axis::Attribute { Kinds::ATTRIBUTE } else { Kinds::ELEMENT };
        let namespace = match (prefix, local) {
            (Some("*"), _) | (None, "*") => None,
            (None, _) if kinds == Kinds::ATTRIBUTE => Some(""),
            (None, _) => Some(self.namespaces.uri("").unwrap_or_default()),
            (Some(prefix), _) => Some(self.namespace(prefix, step)?),
        };
        let local = (local != "*").then(|| local.to_owned());
        Ok(Test { kinds, namespace: namespace.map(str::to_owned), prefix: None, local })
    }

    fn namespace(&self, prefix: &str, step: &Step) -> Result<&str> {
        self.namespaces.uri(prefix).ok_or_else(|| {
            let place = step.place.start..step.place.start + prefix.len();
            let message = format!("the prefix `{prefix}` is not bound: give --ns {prefix}=URI");
            let error = self.tree.error(&place, message);
            if Axis::NAMES.iter().any(|axis| axis.0 == prefix) {
                return error.with_help(format!("an axis takes two colons: `{prefix}::`"));
            }
            error.suggest(prefix, self.namespaces.iter().map(|(bound, _)| bound))
        })
    }

    pub fn unknown(&self, expr: ExprId) -> Unknown {
        let (spelling, expr) = (self.tree.spelling(expr), &self.tree.exprs[expr]);
        Unknown { spelling, needs: expr.needs, span: self.tree.span(&expr.place) }
    }

    pub fn add_path(&mut self, path: Path) -> PathId {
        self.plan.paths.push(path)
    }

    pub fn add(&mut self, condition: Condition) -> ConditionId {
        self.plan.conditions.push(condition)
    }

    pub fn negated_if(&mut self, condition: ConditionId, negate: bool) -> ConditionId {
        if negate { self.add(Condition::Not(condition)) } else { condition }
    }

    pub fn is(&mut self, test: Test) -> ConditionId {
        let test = self.plan.test(test);
        self.add(Condition::Is(test))
    }

    /// The path that keeps the context node if it passes `test`.
    pub fn only(&mut self, test: Test) -> PathId {
        let passes = self.is(test);
        self.add_path(Path::Where(passes))
    }

    /// "Some node of `path` meets `condition`".
    pub fn some(&mut self, path: PathId, condition: ConditionId) -> ConditionId {
        let kept = self.add_path(Path::Where(condition));
        let path = self.add_path(Path::Sequence(vec![path, kept]));
        self.add(Condition::Selects(path, 1))
    }
}
