//! The explicit automata that algebras are made from: reachable parts, and products.

use super::monoid::Transformations;
use crate::automata::forest::Tables;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Limit, Result};
use crate::kernel::numbering::Numbering;
use crate::kernel::work::{Space, Work};

impl Transformations {
    /// Generators of the horizontal monoid of an automaton's transition algebra, as maps of the
    /// horizontal states that some forest reaches.
    pub fn horizontal(tables: &Tables, budget: &Budget) -> Result<Transformations> {
        budget.step("finding generators of H", |meter| Ok(trim(tables, meter)?.columns(meter)?.0))
    }
}

impl Tables {
    #[inline]
    pub(super) fn gamma(&self, forest: u32, tree: u32) -> u32 {
        self.step[forest as usize * self.vertical_states() + tree as usize]
    }

    #[inline]
    pub(super) fn lambda(&self, children: u32, label: usize) -> u32 {
        self.output[children as usize * self.alphabet.len() + label]
    }

    /// Enough columns of γ to generate its transition monoid, and a word for each vertical state.
    pub(super) fn columns(
        &self,
        meter: &mut Meter,
    ) -> Result<(Transformations, Vec<Vec<usize>>), Limit> {
        let column = |tree| self.steps().map(|row| row[tree]).collect();
        let all = (0..self.vertical_states()).map(column);
        let (distinct, places) = Transformations::distinct(self.horizontal_states(), all, meter)?;
        let (columns, words) = distinct.essential(self.initial, meter)?;
        let word = |place: &Option<usize>| place.map_or(Vec::new(), |place| words[place].clone());
        Ok((columns, places.iter().map(word).collect()))
    }
}

/// The part of an automaton that forests reach.
pub(crate) fn trim(tables: &Tables, meter: &mut Meter) -> Result<Tables, Limit> {
    Ok(product([tables], meter)?.0)
}

/// The reachable part of the product of automata over one alphabet, which accepts as the first
/// does, and the states that each of its horizontal states stands for.
pub(crate) fn product<const N: usize>(
    factors: [&Tables; N],
    meter: &mut Meter,
) -> Result<(Tables, Vec<[u32; N]>), Limit> {
    let (mut forests, mut trees) =
        (Numbering::<[u32; N]>::default(), Numbering::<[u32; N]>::default());
    let after = |forest: [u32; N], tree: [u32; N]| {
        std::array::from_fn(|i| factors[i].gamma(forest[i], tree[i]))
    };
    let (alphabet, mut output) = (factors[0].alphabet.clone(), Vec::new());
    forests.number(factors.map(|factor| factor.initial));
    let mut rows: Vec<Vec<u32>> = Vec::new();
    while let Some(&forest) = forests.values.get(rows.len()) {
        let old = trees.values.len();
        meter.spend(Work::LOOKUP * alphabet.len())?;
        for label in 0..alphabet.len() {
            output.push(trees.number(std::array::from_fn(|i| factors[i].lambda(forest[i], label))));
        }
        rows.push(Vec::new());
        // Earlier rows lack only the columns of the new trees.
        for at in if trees.values.len() > old { 0 } else { rows.len() - 1 }..rows.len() {
            for &tree in &trees.values[rows[at].len()..] {
                meter.spend(Work::LOOKUP)?;
                rows[at].push(forests.number(after(forests.values[at], tree)));
            }
        }
    }
    meter.budget().reserve(Space::ID * rows.len() * trees.values.len())?;
    let accepting = forests.values.iter().map(|at| factors[0].accepting[at[0] as usize]).collect();
    let step = rows.concat().into();
    Ok((Tables { alphabet, initial: 0, accepting, step, output }, forests.values))
}
