//! Dropping the states that no tree reaches or no accepting run uses, in linear time.

use super::{NONE, Nta};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::reach::reached;

impl Nta {
    /// By state, whether some tree reaches it.
    pub fn reachable(&self) -> Vec<bool> {
        let uses = self.rules.uses(self.states.len());
        let mut missing: Vec<usize> = self.rules().map(|rule| rule.children.len()).collect();
        let leaves = self.rules().filter(|rule| rule.children.is_empty()).map(|rule| rule.target);
        reached(self.states.len(), leaves, |state, next| {
            for &(rule, _) in uses.get(state) {
                missing[rule as usize] -= 1;
                if missing[rule as usize] == 0 {
                    next.push(self.rule(rule).target);
                }
            }
        })
        .into_vec()
    }

    /// By state, whether some accepting run uses it.
    pub fn useful(&self) -> Vec<bool> {
        let (reachable, count) = (self.reachable(), self.states.len());
        let into = Buckets::new(count, || self.rules().map(|rule| rule.target).zip(0u32..));
        let roots = (0..count as u32).filter(|&q| reachable[q as usize] && self.accepts(q));
        reached(count, roots, |state, next| {
            for &rule in into.get(state) {
                let children = self.rule(rule).children;
                if children.iter().all(|&child| reachable[child as usize]) {
                    next.extend(children);
                }
            }
        })
        .into_vec()
    }

    /// The states to `keep`, in order, and the rules among them.
    pub fn restrict(&self, keep: &[bool], meter: &mut Meter) -> Result<Nta, Limit> {
        let (mut states, mut map) = (Vec::new(), vec![NONE; keep.len()]);
        for (old, state) in self.states.iter().enumerate().filter(|&(old, _)| keep[old]) {
            map[old] = states.len() as u32;
            states.push(state.clone());
        }
        self.image(states, &map, meter)
    }

    pub fn trim(&self, meter: &mut Meter) -> Result<Nta, Limit> {
        self.restrict(&self.useful(), meter)
    }
}
