//! The axes, as relations in the forest. They lead to attributes and values too: the test of a step
//! keeps those out.

use super::bounds::{Bounds, Relation};
use super::state::Lowering;
use crate::logic::{Atom, Formula};
use crate::syntax::xpath::node::Kinds;
use crate::syntax::xpath::plan::Step;
use crate::syntax::xpath::tree::Axis;

/// An axis: whether it leads from the document node to itself, to which other nodes it leads from
/// there, from which it leads there, and which other nodes it relates.
fn axis(stays: bool, [down, up, between]: [Formula; 3]) -> Relation {
    [[stays.into(), down.into()], [Bounds::from(up), between.into()]]
}

impl Lowering<'_> {
    /// Each node with itself.
    pub(super) fn identity(&mut self) -> Relation {
        let same = self.store.atom(Atom::Equal, &[self.from, self.to]);
        axis(true, [Formula::constant(false), Formula::constant(false), same])
    }

    pub(super) fn axis(&mut self, step: &Step) -> Relation {
        let (from, to) = (self.from, self.to);
        let (all, none) = (|| Formula::constant(true), || Formula::constant(false));
        let mut atom = |atom, nodes: &[_]| self.store.atom(atom, nodes);
        let [below, above] = [[to, from], [from, to]].map(|pair| atom(Atom::Descendant, &pair));
        let same = atom(Atom::Equal, &[from, to]);
        let sideways = |between| axis(false, [none(), none(), between]);
        match step.axis {
            Axis::Child | Axis::Attribute if !step.deep => {
                axis(false, [atom(Atom::Root, &[to]), none(), atom(Atom::Child, &[to, from])])
            }
            Axis::Child | Axis::Attribute | Axis::Descendant => axis(false, [all(), none(), below]),
            Axis::DescendantOrSelf => {
                // The test lets attributes through if the context may be one.
                let attributes = self.plan.tests[step.test].kinds & Kinds::ATTRIBUTE;
                let is_child = !self.of_kinds(to, attributes);
                let below = self.store.and([below, is_child.clone()]);
                axis(true, [is_child, none(), self.store.or([same, below])])
            }
            Axis::Parent => {
                axis(false, [none(), atom(Atom::Root, &[from]), atom(Atom::Child, &[from, to])])
            }
            Axis::Ancestor => axis(false, [none(), all(), above]),
            Axis::AncestorOrSelf => axis(true, [none(), all(), self.store.or([same, above])]),
            Axis::FollowingSibling => sideways(atom(Atom::Later, &[from, to])),
            Axis::PrecedingSibling => sideways(atom(Atom::Later, &[to, from])),
            Axis::Following => {
                let later = atom(Atom::Before, &[from, to]);
                sideways(self.store.and([later, !below]))
            }
            Axis::Preceding => {
                let earlier = atom(Atom::Before, &[to, from]);
                sideways(self.store.and([earlier, !above]))
            }
            Axis::Itself | Axis::Namespace => self.identity(),
        }
    }
}
