//! Searching for a tree that one automaton accepts and another rejects, from the leaves up.
//!
//! A tree is summed up by a state that it reaches on the left and the set of all that it reaches on
//! the right. Of two trees with one state, the one with the smaller set is rejected in every context
//! where the other is, so each state keeps only an antichain of sets (Bouajjani and others, 2008).
//! To find a least witness, trees are taken in order of size, as in Dijkstra's algorithm, and a tree
//! gives way only to one that is no larger.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;

use super::NONE;
use super::binary::Short;
use super::images::{Images, Set};
use super::inclusion::Pair;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

/// A number of nodes. It can be exponential in the number of states, but hardly ever is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Size {
    Small(u64),
    Large(Box<BigUint>),
}

impl Size {
    fn plus(&self, other: &Size) -> Size {
        match (self, other) {
            (&Size::Small(a), &Size::Small(b)) if a.checked_add(b).is_some() => Size::Small(a + b),
            _ => Size::Large(Box::new(self.exact() + other.exact())),
        }
    }

    pub fn exact(&self) -> BigUint {
        match self {
            Size::Small(size) => (*size).into(),
            Size::Large(size) => (**size).clone(),
        }
    }
}

pub(super) struct Tree {
    pub symbol: u32,
    /// Earlier trees, or [`NONE`].
    pub children: [u32; 2],
    pub size: Size,
    state: u32,
    set: Set,
    /// Whether another has taken its place.
    beaten: bool,
}

struct Search<'a> {
    accepting: &'a [bool],
    images: &'a mut Images,
    /// Whether a symbol counts as a node.
    is_node: &'a dyn Fn(u32) -> bool,
    least: bool,
    trees: Vec<Tree>,
    /// By state, its unbeaten trees with their sets.
    chains: Vec<Vec<(Set, u32)>>,
    queue: BinaryHeap<Reverse<(usize, Size, u32)>>,
}

impl Search<'_> {
    fn is_witness(&self, state: u32, set: Set) -> bool {
        self.accepting[state as usize] && !self.images.accepts(set)
    }

    /// Applies `rules`, which have one left side, to these trees.
    fn apply(
        &mut self,
        rules: &[Short],
        children: [u32; 2],
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (symbol, below) = (rules[0].symbol, children.map(|tree| self.trees.get(tree as usize)));
        let set = self.images.image(
            symbol,
            below.map(|tree| tree.map_or(NONE, |tree| tree.set)),
            meter,
        )?;
        let root = Size::Small((self.is_node)(symbol).into());
        let size = below.iter().flatten().fold(root, |size, tree| size.plus(&tree.size));
        for state in rules.iter().map(|rule| rule.target) {
            let Search { images, trees, chains, least, .. } = self;
            let chain = &mut chains[state as usize];
            meter.spend(Work::ENTRY + Work::EDGE * chain.len())?;
            if chain.iter().any(|&(other, tree)| {
                images.is_subset(other, set) && (!*least || trees[tree as usize].size <= size)
            }) {
                continue;
            }
            chain.retain(|&(other, tree)| {
                let tree = &mut trees[tree as usize];
                tree.beaten = images.is_subset(set, other) && (!*least || size <= tree.size);
                !tree.beaten
            });
            let number = u32::try_from(trees.len())
                .ok()
                .filter(|&number| number != NONE)
                .ok_or(Limit::Size)?;
            chain.push((set, number));
            trees.push(Tree { symbol, children, size: size.clone(), state, set, beaten: false });
            let rank = if self.least || self.is_witness(state, set) {
                0
            } else {
                1 + self.images.len(set)
            };
            self.queue.push(Reverse((rank, size.clone(), number)));
        }
        Ok(())
    }
}

impl Pair {
    /// Trees, of which the last is accepted on the left and rejected on the right, if there is such.
    pub fn search(
        &mut self,
        is_node: &dyn Fn(u32) -> bool,
        least: bool,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Tree>>, Limit> {
        let Pair { accepting, leaves, by_child, images } = self;
        let (chains, queue) = (vec![Vec::new(); accepting.len()], BinaryHeap::new());
        let mut search =
            Search { accepting, images, is_node, least, trees: Vec::new(), chains, queue };
        for run in leaves.chunk_by(Short::same_side) {
            search.apply(run, [NONE; 2], meter)?;
        }
        // By state, the trees that have been taken from the queue.
        let mut taken = vec![Vec::<u32>::new(); accepting.len()];
        while let Some(Reverse((_, _, tree))) = search.queue.pop() {
            let Tree { state, set, beaten, .. } = search.trees[tree as usize];
            if beaten {
                continue;
            } else if search.is_witness(state, set) {
                search.trees.truncate(tree as usize + 1);
                return Ok(Some(search.trees));
            }
            taken[state as usize].retain(|&other| !search.trees[other as usize].beaten);
            taken[state as usize].push(tree);
            for side in [0, 1] {
                meter.spend(Work::READ * by_child[side].get(state).len())?;
                for run in by_child[side].get(state).chunk_by(Short::same_side) {
                    let others = taken.get(run[0].children[1 - side] as usize);
                    for &other in others.map_or(&[NONE][..], Vec::as_slice) {
                        if search.trees.get(other as usize).is_none_or(|other| !other.beaten) {
                            search.apply(
                                run,
                                if side == 0 { [tree, other] } else { [other, tree] },
                                meter,
                            )?;
                        }
                    }
                }
            }
        }
        Ok(None)
    }
}
