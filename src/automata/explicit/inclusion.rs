//! Inclusion and emptiness, with witnesses, and without determinising.
//!
//! A simulation is tried first. It takes polynomial time, and proves most inclusions that arise in
//! practice, on which the search by antichains is slowest. The search settles the rest.

use super::antichain::{Size, Tree};
use super::binary::{Binary, Short};
use super::images::Images;
use super::{NONE, Nta};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::forest::ForestBuilder;
use crate::kernel::model::{Model, Structure};
use crate::kernel::signature::Shape;
use crate::kernel::work::{Space, Work};

/// The quickest search can come upon a needlessly large witness. One with more nodes than this is
/// replaced by a least one.
const SMALL: u64 = 200;

/// The left automaton by its rules, and the right one by its sets of states.
pub(super) struct Pair {
    pub accepting: Vec<bool>,
    pub leaves: Vec<Short>,
    pub by_child: [Buckets<Short>; 2],
    pub images: Images,
}

/// Two automata over the same symbols, ready to be compared either way.
pub(crate) struct Comparison<'a> {
    sides: [Binary; 2],
    /// By symbol, the label of its node. One with no label stands for just its children.
    labels: Vec<Option<&'a str>>,
}

impl<'a> Comparison<'a> {
    /// `rename` takes the symbols of `second` to those of `first`.
    pub fn new(
        first: &Nta,
        second: &Nta,
        rename: impl Fn(u32) -> u32,
        labels: Vec<Option<&'a str>>,
        meter: &mut Meter,
    ) -> Result<Comparison<'a>, Limit> {
        let sides =
            [Binary::new(first, |symbol| symbol, meter)?, Binary::new(second, rename, meter)?];
        Ok(Comparison { sides, labels })
    }

    fn label(&self, symbol: u32) -> Option<&'a str> {
        self.labels.get(symbol as usize).copied().flatten()
    }

    /// A forest that only the first automaton accepts, or only the second, if there is one.
    ///
    /// It has the fewest nodes possible if `least`. With more than `max_nodes` it is left out.
    pub fn only_in(
        &self,
        first: bool,
        least: bool,
        max_nodes: u64,
        meter: &mut Meter,
    ) -> Result<Option<Model>, Limit> {
        let (left, right) = (&self.sides[usize::from(!first)], &self.sides[usize::from(first)]);
        let mut pair = Pair {
            accepting: left.accepting.clone(),
            leaves: left.leaves(),
            by_child: [left.by_child(0), left.by_child(1)],
            images: Images::new(right),
        };
        if pair.simulates(meter)? {
            return Ok(None);
        }
        let is_node = |symbol| self.label(symbol).is_some();
        let Some(mut trees) = pair.search(&is_node, least, meter)? else { return Ok(None) };
        if !least && trees[trees.len() - 1].size > Size::Small(max_nodes.min(SMALL)) {
            trees = pair.search(&is_node, true, meter)?.unwrap_or(trees);
        }
        self.unfold(&trees, max_nodes, meter).map(Some)
    }

    fn unfold(&self, trees: &[Tree], max_nodes: u64, meter: &mut Meter) -> Result<Model, Limit> {
        let size = trees[trees.len() - 1].size.exact();
        let mut structure = Structure::Omitted;
        if let Some(nodes) = usize::try_from(&size).ok().filter(|&nodes| nodes as u64 <= max_nodes)
        {
            meter.budget().reserve(Space::WORD * 6 * nodes)?;
            // `NONE` closes a node.
            let (mut builder, mut pending) =
                (ForestBuilder::default(), vec![trees.len() as u32 - 1]);
            while let Some(next) = pending.pop() {
                meter.spend(Work::ENTRY)?;
                let Some(tree) = trees.get(next as usize) else {
                    builder.close();
                    continue;
                };
                if let Some(label) = self.label(tree.symbol) {
                    builder.open(label);
                    pending.push(NONE);
                }
                pending.extend(tree.children.iter().rev().filter(|&&child| child != NONE));
            }
            structure = Structure::Forest(builder.finish());
        }
        Ok(Model { shape: Shape::Forest, size, structure, assignment: Vec::new(), least: true })
    }
}
