//! Ordering the items of each layer so that few edges cross.
//!
//! A depth-first order has no crossing in a forest, and keeps its children in order. Other graphs
//! are improved by sweeps that sort a layer by the mean place of each item's neighbours, then swap
//! adjacent items while that helps. Crossings are counted as in Barth, Jünger and Mutzel (2002).

use super::Layered;
use crate::drawing::Drawing;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

const SWEEPS: usize = 24;
const SWAP_PASSES: usize = 4;

pub(super) fn depth_first(graph: &Layered, drawing: &Drawing) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); graph.items.len()];
    for pair in graph.chains.iter().flat_map(|chain| chain.windows(2)) {
        successors[pair[0]].push(pair[1]);
    }
    let count = graph.items.iter().map(|item| item.layer + 1).max().unwrap_or(0);
    let (mut layers, mut seen) = (vec![Vec::new(); count], vec![false; graph.items.len()]);
    let mut stack: Vec<_> = drawing.roots().into_iter().chain(0..graph.nodes).rev().collect();
    while let Some(item) = stack.pop() {
        if !std::mem::replace(&mut seen[item], true) {
            layers[graph.items[item].layer].push(item);
            stack.extend(successors[item].iter().rev());
        }
    }
    layers
}

pub(super) fn reduce_crossings(
    graph: &Layered,
    best: &mut Vec<Vec<usize>>,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let mut order = Order { graph, layers: best.clone(), places: vec![0; graph.items.len()] };
    (0..best.len()).for_each(|layer| order.number(layer));
    let mut fewest = order.crossings();
    for sweep in 0..SWEEPS {
        if fewest == 0 {
            break;
        }
        let (side, count) = (sweep % 2, best.len());
        for step in 0..count {
            order.sort(if side == 0 { step } else { count - 1 - step }, side);
        }
        for layer in (0..SWAP_PASSES).flat_map(|_| 0..count) {
            order.swap_adjacent(layer, sweep % 4 >= 2, meter)?;
        }
        let crossings = order.crossings();
        if crossings < fewest {
            fewest = crossings;
            best.clone_from(&order.layers);
        }
    }
    Ok(())
}

struct Order<'a> {
    graph: &'a Layered,
    layers: Vec<Vec<usize>>,
    /// The index of each item in its layer.
    places: Vec<usize>,
}

impl Order<'_> {
    fn number(&mut self, layer: usize) {
        self.layers[layer].iter().enumerate().for_each(|(place, &item)| self.places[item] = place);
    }

    /// The places of an item's neighbours on one side, in increasing order.
    fn ends(&self, item: usize, side: usize) -> Vec<usize> {
        let links = self.graph.items[item].links[side].iter();
        let mut ends: Vec<_> = links.map(|&other| self.places[other]).collect();
        ends.sort_unstable();
        ends
    }

    /// Items with no neighbour on that side keep their places.
    fn sort(&mut self, layer: usize, side: usize) {
        let mean = |&item: &usize| {
            let links = &self.graph.items[item].links[side];
            let sum = links.iter().map(|&other| self.places[other] as f64).sum::<f64>();
            (!links.is_empty()).then(|| (sum / links.len() as f64, item))
        };
        let mut linked: Vec<_> = self.layers[layer].iter().filter_map(mean).collect();
        let places: Vec<_> = linked.iter().map(|&(_, item)| self.places[item]).collect();
        linked.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (place, (_, item)) in places.into_iter().zip(linked) {
            self.layers[layer][place] = item;
        }
        self.number(layer);
    }

    /// Swapping on ties too lets the search leave a plateau.
    fn swap_adjacent(
        &mut self,
        layer: usize,
        on_ties: bool,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let both = |&item: &usize| [0, 1].map(|side| self.ends(item, side));
        let mut ends: Vec<_> = self.layers[layer].iter().map(both).collect();
        let crossings = |left: &[Vec<usize>; 2], right: &[Vec<usize>; 2]| -> usize {
            let on = |side: usize| -> usize {
                // Only the shorter list is walked, since a hub may be swapped along a whole layer.
                let (left, right) = (&left[side], &right[side]);
                if left.len() <= right.len() {
                    left.iter().map(|end| right.partition_point(|other| other < end)).sum()
                } else {
                    right.iter().map(|end| left.len() - left.partition_point(|o| o <= end)).sum()
                }
            };
            on(0) + on(1)
        };
        for at in 1..ends.len() {
            meter.spend(Work::ALLOCATION)?;
            let now = crossings(&ends[at - 1], &ends[at]);
            let swapped = crossings(&ends[at], &ends[at - 1]);
            if swapped < now || on_ties && now > 0 && swapped == now {
                ends.swap(at - 1, at);
                self.layers[layer].swap(at - 1, at);
            }
        }
        self.number(layer);
        Ok(())
    }

    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for pair in self.layers.windows(2) {
            // A Fenwick tree of the ends seen so far, indexed from the far end of the layer.
            let mut seen = vec![0; pair[1].len() + 1];
            for end in pair[0].iter().flat_map(|&item| self.ends(item, 1)) {
                let (mut below, mut above) = (pair[1].len() - end - 1, pair[1].len() - end);
                while below > 0 {
                    crossings += seen[below];
                    below &= below - 1;
                }
                while above < seen.len() {
                    seen[above] += 1;
                    above += above & above.wrapping_neg();
                }
            }
        }
        crossings
    }
}
