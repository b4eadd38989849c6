//! Choosing the position of each item across its layer, without changing their order.

use super::Layered;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

const NODE_GAP: f64 = 18.0;
const EDGE_GAP: f64 = 12.0;
const SWEEPS: usize = 120;

/// Gives each subtree a strip of its own, with a parent midway between its outer children.
/// No item may have two neighbours in the previous layer.
pub(super) fn forest(graph: &Layered, layers: &[Vec<usize>]) -> Vec<f64> {
    // First each position is relative to the parent's, and `reach` is that of the whole subtree.
    let mut across = vec![0.0; graph.items.len()];
    let mut reach: Vec<_> = graph.items.iter().map(|item| item.reach).collect();
    let line_up = |row: &[usize], reach: &[[f64; 2]], across: &mut [f64]| {
        for pair in row.windows(2) {
            across[pair[1]] = across[pair[0]] + reach[pair[0]][1] + NODE_GAP + reach[pair[1]][0];
        }
    };
    for &item in layers.iter().rev().flatten() {
        let children = &graph.items[item].links[1];
        let (Some(&first), Some(&last)) = (children.first(), children.last()) else { continue };
        line_up(children, &reach, &mut across);
        let middle = across[last] / 2.0;
        children.iter().for_each(|&child| across[child] -= middle);
        let below = [middle + reach[first][0], middle + reach[last][1]];
        reach[item] = [0, 1].map(|side| reach[item][side].max(below[side]));
    }
    let is_root = |&item: &usize| graph.items[item].links[0].is_empty();
    line_up(&(0..graph.nodes).filter(is_root).collect::<Vec<_>>(), &reach, &mut across);
    for &item in layers.iter().flatten() {
        across[item] += graph.items[item].links[0].first().map_or(0.0, |&parent| across[parent]);
    }
    across
}

/// Shortens the edges, one layer at a time, by iteratively reweighted least squares. Each step is an
/// isotonic regression, solved by pooling adjacent violators (Ayer et al., 1955).
pub(super) fn graph(
    graph: &Layered,
    layers: &[Vec<usize>],
    meter: &mut Meter,
) -> Result<Vec<f64>, Limit> {
    // Where each item would be if its layer were packed tight.
    let mut packed = vec![0.0; graph.items.len()];
    let mut across = packed.clone();
    for layer in layers {
        for pair in layer.windows(2) {
            let gap = if pair[0].min(pair[1]) < graph.nodes { NODE_GAP } else { EDGE_GAP };
            let room = graph.items[pair[0]].reach[1] + gap + graph.items[pair[1]].reach[0];
            packed[pair[1]] = packed[pair[0]] + room;
        }
        let middle = layer.last().map_or(0.0, |&last| packed[last] / 2.0);
        layer.iter().for_each(|&item| across[item] = packed[item] - middle);
    }
    let mut pools: Vec<Pool> = Vec::new();
    for sweep in 0..SWEEPS {
        // Offsets below this count as squares, and larger ones as lengths, which straightens edges.
        let slack = 200.0 * 0.96f64.powi(sweep as i32);
        for step in 0..layers.len() {
            let layer = &layers[if sweep % 2 == 0 { step } else { layers.len() - 1 - step }];
            meter.spend(Work::LOOKUP * layer.len())?;
            for &item in layer {
                let mut pool = Pool { items: 1, weight: 0.0, sum: 0.0 };
                pool.pull(across[item] - packed[item], 1e-6);
                for &other in graph.items[item].links.iter().flatten() {
                    let stiffness = if item.min(other) < graph.nodes { 1.0 } else { 4.0 };
                    let offset = (across[other] - across[item]).hypot(slack);
                    pool.pull(across[other] - packed[item], stiffness / offset);
                }
                while let Some(last) = pools.pop_if(|last| last.shift() > pool.shift()) {
                    pool.items += last.items;
                    pool.pull(last.shift(), last.weight);
                }
                pools.push(pool);
            }
            let shifts =
                pools.drain(..).flat_map(|pool| std::iter::repeat_n(pool.shift(), pool.items));
            layer.iter().zip(shifts).for_each(|(&item, shift)| across[item] = packed[item] + shift);
        }
    }
    Ok(across)
}

/// Adjacent items that touch, and so move as one.
struct Pool {
    items: usize,
    weight: f64,
    sum: f64,
}

impl Pool {
    fn pull(&mut self, towards: f64, weight: f64) {
        self.weight += weight;
        self.sum += weight * towards;
    }

    fn shift(&self) -> f64 {
        self.sum / self.weight
    }
}
