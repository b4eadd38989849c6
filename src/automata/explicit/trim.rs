//! Dropping the states that no tree reaches or no accepting run uses, in linear time.

use super::{NONE, Nta, RuleId, StateId};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::reach::reached;

impl Nta {
    /// By state, whether some tree reaches it.
    pub fn reachable(&self) -> IdVec<StateId, bool> {
        let uses = self.rules.uses(self.states.len());
        let mut missing: IdVec<RuleId, usize> =
            self.rules().map(|rule| rule.children.len()).collect();
        let leaves = self.rules().filter(|rule| rule.children.is_empty()).map(|rule| rule.target);
        reached(self.states.len(), leaves, |state, next| {
            for &(rule, _) in uses.get(state) {
                missing[rule] -= 1;
                if missing[rule] == 0 {
                    next.push(self.rule(rule).target);
                }
            }
        })
    }

    /// By state, whether some accepting run uses it.
    pub fn useful(&self) -> IdVec<StateId, bool> {
        let (reachable, count) = (self.reachable(), self.states.len());
        let into =
            Buckets::new(count, || self.rules().map(|rule| rule.target).zip(self.rules.ids()));
        let roots = self.states.ids().filter(|&q| reachable[q] && self.accepts(q));
        reached(count, roots, |state, next| {
            for &rule in into.get(state) {
                let children = self.rule(rule).children;
                if children.iter().all(|&child| reachable[child]) {
                    next.extend(children);
                }
            }
        })
    }

    /// The states to `keep`, in order, and the rules among them.
    pub fn restrict(&self, keep: &IdVec<StateId, bool>, meter: &mut Meter) -> Result<Nta, Limit> {
        let (mut states, mut map) = (IdVec::default(), IdVec::filled(NONE, keep.len()));
        for (old, state) in self.states.entries().filter(|&(old, _)| keep[old]) {
            map[old] = states.push(state.clone());
        }
        self.image(states.into_vec(), &map, meter)
    }

    pub fn trim(&self, meter: &mut Meter) -> Result<Nta, Limit> {
        self.restrict(&self.useful(), meter)
    }
}
