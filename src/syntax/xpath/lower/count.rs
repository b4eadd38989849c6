//! Counting nodes: for `count()`, `position()` and `last()`.

use super::bounds::{Bounds, DOCUMENT, OTHER, Relation, Set, from_anywhere, relation, renamed};
use super::state::Lowering;
use crate::logic::{Atom, Formula};
use crate::syntax::xpath::plan::Side;

impl Lowering<'_> {
    /// "At least `least` values of `via` satisfy `member`".
    fn at_least(&mut self, least: u64, member: Formula) -> Formula {
        let (store, via, counted) = (&mut self.store, self.via, self.counted);
        match least {
            0 => Formula::constant(true),
            _ if member.as_constant() == Some(false) => member,
            1 => store.exists(&[via], member),
            _ => {
                let inside = store.atom(Atom::In, &[via, counted]);
                let agree = store.iff(inside, member);
                let both =
                    [store.forall(&[via], agree), store.atom(Atom::SizeAtLeast(least), &[counted])];
                let both = store.and(both);
                store.exists(&[counted], both)
            }
        }
    }

    /// "`set` has at least `least` nodes", which is not 0. The document node counts only if
    /// `with_document`, and another node only if `restriction` holds of it as `via`.
    pub(super) fn has_at_least(
        &mut self,
        set: &Set,
        least: u64,
        with_document: bool,
        restriction: Formula,
    ) -> Bounds {
        let others = set[OTHER].renamed(self.to, self.via);
        let others = Bounds::all(&mut self.store, [others, restriction.into()]);
        let enough = others.map(|member| self.at_least(least, member));
        if !with_document || set[DOCUMENT] == false.into() {
            return enough;
        }
        let nearly = others.map(|member| self.at_least(least - 1, member));
        let with_it = Bounds::all(&mut self.store, [set[DOCUMENT].clone(), nearly]);
        Bounds::any(&mut self.store, [enough, with_it])
    }

    /// "The context's list has at least `least` nodes on this side of the node".
    pub(super) fn listed(&mut self, list: &Relation, side: Side, least: u64) -> Relation {
        let (to, via) = (self.to, self.via);
        relation(|from, node| {
            let restriction = match (side, node) {
                (Side::Earlier, DOCUMENT) => return false.into(),
                (Side::Whole, _) | (Side::Later, DOCUMENT) => Formula::constant(true),
                (Side::Earlier, _) => self.store.atom(Atom::Before, &[via, to]),
                (Side::Later, _) => self.store.atom(Atom::Before, &[to, via]),
            };
            self.has_at_least(&list[from], least, side != Side::Later, restriction)
        })
    }

    /// The same for the list of a node and its siblings that are in `members`. That needs no
    /// context, and gives automata that grow in step with `least`, not with its square.
    pub(super) fn among_siblings(&mut self, members: &Bounds, side: Side, least: u64) -> Relation {
        let enough = members.map(|member| match side {
            Side::Whole => {
                // The node itself is a member, so it or a later one is the last of enough.
                let enough_earlier = self.siblings(&member, Side::Earlier, least - 1);
                let last = self.store.and([member, enough_earlier]);
                let later = self.siblings(&last, Side::Later, 1);
                self.store.or([last, later])
            }
            _ => self.siblings(&member, side, least),
        });
        from_anywhere([false.into(), enough])
    }

    /// "At least `least` siblings on this side of `to` satisfy `member`".
    fn siblings(&mut self, member: &Formula, side: Side, least: u64) -> Formula {
        if least == 0 {
            return Formula::constant(true);
        }
        let (from, to, via) = (self.from, self.to, self.via);
        let pair = if side == Side::Earlier { [from, to] } else { [to, from] };
        let one = [self.store.atom(Atom::Later, &pair), renamed(member, to, from)];
        // From `to`, so many hops to members lead to `from`. The number grows bit by bit.
        let one = self.store.and(one);
        let mut hops = one.clone();
        let mut chain = |first: &Formula, second: &Formula| {
            let both = self.store.and([renamed(first, from, via), renamed(second, to, via)]);
            self.store.exists(&[via], both)
        };
        for bit in (0..least.ilog2()).rev() {
            hops = chain(&hops, &hops);
            if least >> bit & 1 == 1 {
                hops = chain(&hops, &one);
            }
        }
        self.store.exists(&[from], hops)
    }
}
