//! Expressions in the few forms that are decided exactly, with their names resolved.
//!
//! All else becomes an [`Unknown`]. The plan also records which nodes the expressions can see, so
//! that a question about elements pays nothing for attributes, text or comments.

mod conditions;
mod forms;
mod paths;
mod planner;

pub(super) use self::forms::{Condition, ConditionId, Path, PathId, Side, Step};
pub(crate) use self::forms::{Plan, TestId};
use self::planner::Planner;
use super::node::Kinds;
use super::tree::Tree;
use crate::kernel::error::Result;
use crate::text::namespaces::Namespaces;

impl Plan {
    /// One plan for all the expressions of a question. Unless it `resolves` the names of
    /// documents, their namespaces are not known.
    pub(super) fn of(trees: &[&Tree], namespaces: &Namespaces, resolves: bool) -> Result<Plan> {
        let mut plan = Plan::default();
        for tree in trees {
            let mut planner = Planner { tree, namespaces, resolves, plan: &mut plan };
            planner.record_names()?;
            let (whole, _) = planner.path(tree.whole, Kinds::DOCUMENT)?;
            plan.wholes.push(whole);
        }
        Ok(plan)
    }
}
