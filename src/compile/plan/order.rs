//! The order of the tracks.
//!
//! A diagram stays small if the tracks that it relates are close together. Variables that meet in a
//! small subformula attract each other, and each is put where the attraction is least stretched.
//! Node variables go first: a node is rarely marked, and then the sets are often not tested at all.

use crate::kernel::signature::Kind;
use crate::logic::{Formula, Var};

/// Weighted pairs of local variables, by index.
#[derive(Clone, Default)]
pub(crate) struct Affinity(Vec<(usize, usize, f32)>);

fn is_node(var: &Var) -> bool {
    var.kind() == Kind::Node
}

impl Affinity {
    /// For a formula over `locals`, given its parts and their affinities.
    pub fn of<'a>(
        locals: &[Var],
        parts: impl Iterator<Item = (&'a Formula, &'a Affinity)>,
    ) -> Affinity {
        /// Up to this many variables attract pairwise; more only form a weak chain.
        const CLIQUE: usize = 6;
        let mut pairs = Vec::new();
        let mut attract = |a: Var, b: Var, weight: f32| {
            pairs.push((a.min(b).index(), a.max(b).index(), weight));
        };
        for (part, affinity) in parts {
            for &(a, b, weight) in &affinity.0 {
                attract(part.args[a], part.args[b], weight);
            }
        }
        for nodes in [true, false] {
            let class: Vec<Var> =
                locals.iter().copied().filter(|var| is_node(var) == nodes).collect();
            let (reach, weight) = match class.len() {
                size @ 2..=CLIQUE => (size, 1.0 / ((size - 1) * (size - 1)) as f32),
                size => (1, 0.1 / size.max(1) as f32),
            };
            for (at, &a) in class.iter().enumerate() {
                class[at + 1..].iter().take(reach).for_each(|&b| attract(a, b, weight));
            }
        }
        Affinity::merged(pairs)
    }

    fn merged(mut pairs: Vec<(usize, usize, f32)>) -> Affinity {
        pairs.sort_by_key(|&(a, b, _)| (a, b));
        pairs.dedup_by(|next, kept| {
            let same = (next.0, next.1) == (kept.0, kept.1);
            if same {
                kept.2 = (kept.2 + next.2).min(1e12);
            }
            same
        });
        Affinity(pairs)
    }

    fn neighbours(&self, count: usize) -> Vec<Vec<(usize, f32)>> {
        let mut neighbours = vec![Vec::new(); count];
        for &(a, b, weight) in &self.0 {
            neighbours[a].push((b, weight));
            neighbours[b].push((a, weight));
        }
        neighbours
    }

    /// What is left among the first `params` of `locals` variables when the others are bound: the
    /// closest neighbours of a bound variable attract each other. Only strong pairs are kept.
    pub fn bind(&self, params: usize, locals: usize) -> Affinity {
        let mut pairs: Vec<_> = self.0.iter().copied().filter(|pair| pair.1 < params).collect();
        if locals > params {
            for mut near in self.neighbours(locals).split_off(params) {
                near.retain(|&(other, _)| other < params);
                near.sort_by(|a, b| b.1.total_cmp(&a.1));
                near.truncate(4);
                for (at, &(a, _)) in near.iter().enumerate() {
                    let with = |&(b, weight): &(usize, f32)| (a.min(b), a.max(b), weight / 2.0);
                    pairs.extend(near[at + 1..].iter().map(with));
                }
            }
            pairs = Affinity::merged(pairs).0;
        }
        if pairs.len() > 8 * params {
            pairs.sort_by(|a, b| b.2.total_cmp(&a.2));
            pairs.truncate(8 * params);
        }
        Affinity(pairs)
    }

    /// Completes `order`, which lists some of `locals` by index, with all the others.
    pub fn arrange(&self, locals: &[Var], mut order: Vec<usize>) -> Vec<usize> {
        /// The work below is quadratic. Past this much, variables stay in order of occurrence.
        const MOST_WORK: usize = 30_000_000;
        let mut placed = vec![false; locals.len()];
        order.iter().for_each(|&var| placed[var] = true);
        let mut waiting: Vec<usize> = (0..locals.len()).filter(|&var| !placed[var]).collect();
        if !self.0.is_empty()
            && !waiting.is_empty()
            && waiting.len() * (locals.len() + self.0.len()) <= MOST_WORK
        {
            let neighbours = self.neighbours(locals.len());
            let mut pull = vec![0.0; locals.len()];
            let attract = |pull: &mut [f32], var: usize| {
                neighbours[var].iter().for_each(|&(other, weight)| pull[other] += weight)
            };
            order.iter().for_each(|&var| attract(&mut pull, var));
            while let Some(at) = (0..waiting.len())
                .rev()
                .max_by(|&a, &b| pull[waiting[a]].total_cmp(&pull[waiting[b]]))
            {
                let var = waiting.remove(at);
                order.insert(self.best_gap(&order, &neighbours[var], locals.len()), var);
                attract(&mut pull, var);
            }
        }
        order.extend(waiting);
        order.sort_by_key(|&var| !is_node(&locals[var]));
        order
    }

    /// Where in `order` a variable with these neighbours lengthens the weighted pairs least.
    fn best_gap(&self, order: &[usize], neighbours: &[(usize, f32)], count: usize) -> usize {
        let mut place = vec![None; count];
        order.iter().enumerate().for_each(|(at, &var)| place[var] = Some(at));
        // Moving from gap g to g + 1 changes the cost by `step[g]`, plus the neighbours left behind,
        // less those still ahead.
        let (mut step, mut passed) = (vec![0.0f64; order.len()], vec![0.0f64; order.len()]);
        for &(a, b, weight) in &self.0 {
            if let (Some(a), Some(b)) = (place[a], place[b]) {
                step[a.min(b)] += f64::from(weight);
                step[a.max(b)] -= f64::from(weight);
            }
        }
        for (at, weight) in
            neighbours.iter().filter_map(|&(other, weight)| Some((place[other]?, weight)))
        {
            passed[at] += f64::from(weight);
        }
        let (mut behind, mut ahead) = (0.0, passed.iter().sum::<f64>());
        let (mut cost, mut best) = (0.0, (0.0, 0));
        for gap in 0..order.len() {
            ahead -= passed[gap];
            cost += step[gap] + behind - ahead;
            behind += passed[gap];
            if cost <= best.0 + 1e-9 {
                best = (cost, gap + 1);
            }
        }
        best.1
    }
}
