//! Searching for a tree that one automaton accepts and another rejects, from the leaves up.
//!
//! A tree is summed up by a state that it reaches on the left and the set of all that it reaches on
//! the right. Of two trees with one state, the one with the smaller set is rejected in every context
//! where the other is, so each state keeps only an antichain of sets (Bouajjani and others, 2008).
//! To find a least witness, trees are taken in order of size, as in Dijkstra's algorithm, and a tree
//! gives way only to one that is no larger.

use super::binary::BinaryRule;
use super::images::{Images, SetId};
use super::operands::Operands;
use super::{StateId, SymbolId};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::smallest::{Offer, Size, SmallestFirst, Ties};
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;

id_type! {
    struct TreeId;
}

struct Tree {
    state: StateId,
    set: SetId,
    size: Size,
    /// It is made when the tree is settled.
    term: Term,
    /// Whether another has taken its place.
    beaten: bool,
}

/// A forest that is accepted on the left and rejected on the right.
pub(super) struct Counterexample {
    pub terms: Terms<SymbolId>,
    pub term: Term,
    pub size: Size,
}

struct Search<'a> {
    accepting: &'a IdVec<StateId, bool>,
    images: &'a mut Images,
    /// Whether a symbol counts as a node.
    is_node: &'a dyn Fn(SymbolId) -> bool,
    least: bool,
    trees: IdVec<TreeId, Tree>,
    /// By state, its unbeaten trees with their sets.
    chains: IdVec<StateId, Vec<(SetId, TreeId)>>,
    /// The trees by their urgency and their size, each with its symbol and its children.
    queue: SmallestFirst<(usize, Size), (SymbolId, [TreeId; 2])>,
}

impl Search<'_> {
    fn is_witness(&self, state: StateId, set: SetId) -> bool {
        self.accepting[state] && !self.images.accepts(set)
    }

    /// Applies `rules`, which have one left side, to these trees.
    fn apply(
        &mut self,
        rules: &[BinaryRule],
        children: [TreeId; 2],
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (symbol, below) = (rules[0].symbol, children.map(|tree| self.trees.get(tree)));
        let sets = below.map(|tree| tree.map_or(SetId::NONE, |tree| tree.set));
        let set = self.images.image(symbol, sets, meter)?;
        let root = Size::Small((self.is_node)(symbol).into());
        let size = below.iter().flatten().fold(root, |size, tree| &size + &tree.size);
        for state in rules.iter().map(|rule| rule.target) {
            let Search { images, trees, chains, least, .. } = self;
            let chain = &mut chains[state];
            meter.spend(Work::ENTRY + Work::EDGE * chain.len())?;
            let beats = |&(other, tree): &(SetId, TreeId)| {
                images.is_subset(other, set) && (!*least || trees[tree].size <= size)
            };
            if chain.iter().any(beats) {
                continue;
            }
            chain.retain(|&(other, tree)| {
                let tree = &mut trees[tree];
                tree.beaten = images.is_subset(set, other) && (!*least || size <= tree.size);
                !tree.beaten
            });
            let tree = trees.push(Tree {
                state,
                set,
                size: size.clone(),
                term: Term::EMPTY,
                beaten: false,
            });
            if tree == TreeId::NONE {
                return Err(Limit::Size);
            }
            chain.push((set, tree));
            // A tree with a small set beats many others.
            let urgent = self.least || self.is_witness(state, set);
            let urgency = if urgent { 0 } else { 1 + self.images.len(set) };
            self.queue.offer(tree.index(), (urgency, size.clone()), (symbol, children));
        }
        Ok(())
    }
}

impl Operands {
    /// A counterexample to the inclusion, if there is one. If `least`, none has fewer nodes.
    pub fn counterexample(
        &mut self,
        is_node: &dyn Fn(SymbolId) -> bool,
        least: bool,
        meter: &mut Meter,
    ) -> Result<Option<Counterexample>, Limit> {
        let Operands { accepting, leaves, by_child, images } = self;
        let (trees, chains) = (IdVec::default(), IdVec::filled(Vec::new(), accepting.len()));
        let queue = SmallestFirst::new(Ties::LeastKey);
        let mut search = Search { accepting, images, is_node, least, trees, chains, queue };
        for run in leaves.chunk_by(BinaryRule::has_left_side_of) {
            search.apply(run, [TreeId::NONE; 2], meter)?;
        }
        let mut terms = Terms::default();
        let mut settled = IdVec::<StateId, Vec<TreeId>>::filled(Vec::new(), accepting.len());
        while let Some(Offer { key, cost: (_, size), way: (symbol, children), .. }) =
            search.queue.settle()
        {
            let tree = TreeId::new(key);
            let Tree { state, set, beaten: false, .. } = search.trees[tree] else { continue };
            let [left, right] =
                children.map(|child| search.trees.get(child).map_or(Term::EMPTY, |tree| tree.term));
            let below = terms.sum(left, right);
            let term = if is_node(symbol) { terms.root(symbol, below) } else { below };
            if search.is_witness(state, set) {
                return Ok(Some(Counterexample { terms, term, size }));
            }
            search.trees[tree].term = term;
            settled[state].retain(|&other| !search.trees[other].beaten);
            settled[state].push(tree);
            for side in [0, 1] {
                meter.spend(Work::READ * by_child[side].get(state).len())?;
                for run in by_child[side].get(state).chunk_by(BinaryRule::has_left_side_of) {
                    let others = settled.get(run[0].children[1 - side]);
                    for &other in others.map_or(&[TreeId::NONE][..], Vec::as_slice) {
                        if search.trees.get(other).is_none_or(|other| !other.beaten) {
                            let children = if side == 0 { [tree, other] } else { [other, tree] };
                            search.apply(run, children, meter)?;
                        }
                    }
                }
            }
        }
        Ok(None)
    }
}
