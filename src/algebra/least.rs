//! A smallest forest for every state of an automaton, by Knuth's form of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::term::{Term, Terms};
use crate::automata::forest::Tables;
use crate::automata::symbolic::{HORIZONTAL, VERTICAL};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::{Space, Work};

/// Smallest forests and trees. Each takes one look at each entry of the tables.
#[derive(Clone, Debug)]
pub(crate) struct Least {
    /// By sort and state; `None` where nothing leads to the state.
    terms: [Vec<Option<Term>>; 2],
}

impl Least {
    pub fn new(tables: &Tables, terms: &mut Terms, meter: &mut Meter) -> Result<Least, Limit> {
        let sizes = [tables.horizontal_states(), tables.vertical_states()];
        meter.budget().reserve(Space::WORD * 12 * (sizes[HORIZONTAL] + sizes[VERTICAL]))?;
        let mut least = Least { terms: sizes.map(|size| vec![None; size]) };
        let mut bounds = sizes.map(|size| vec![u128::MAX; size]);
        let mut settled: [Vec<(u32, Term)>; 2] = Default::default();
        // An offer is a size, a state, and the forest that the state follows or stands above.
        // Then comes the tree that follows it, or else the label above it.
        let start = (0, HORIZONTAL, tables.initial, Term::EMPTY, Ok(Term::EMPTY));
        let mut offers = BinaryHeap::from([Reverse(start)]);
        while let Some(Reverse((_, sort, state, forest, rest))) = offers.pop() {
            if least.terms[sort][state as usize].is_some() {
                continue;
            }
            let term = match rest {
                Ok(tree) => terms.sum(forest, tree),
                Err(label) => terms.root(label, forest),
            };
            least.terms[sort][state as usize] = Some(term);
            settled[sort].push((state, term));
            meter.spend(
                Work::ALLOCATION * 2
                    + Work::EDGE * settled[1 - sort].len()
                    + Work::READ * tables.alphabet.len(),
            )?;
            let mut offer = |sort: usize, state: u32, forest: Term, rest: Result<Term, usize>| {
                let more = rest.map_or(1, |tree| terms.size(tree));
                let size = u128::from(terms.size(forest)) + u128::from(more);
                if size < bounds[sort][state as usize] {
                    bounds[sort][state as usize] = size;
                    offers.push(Reverse((size, sort, state, forest, rest)));
                }
            };
            if sort == VERTICAL {
                for &(before, forest) in &settled[HORIZONTAL] {
                    offer(HORIZONTAL, tables.gamma(before, state), forest, Ok(term));
                }
                continue;
            }
            for &(next, tree) in &settled[VERTICAL] {
                offer(HORIZONTAL, tables.gamma(state, next), term, Ok(tree));
            }
            for label in 0..tables.alphabet.len() {
                offer(VERTICAL, tables.lambda(state, label), term, Err(label));
            }
        }
        Ok(least)
    }

    pub fn forest(&self, state: u32) -> Option<Term> {
        *self.terms[HORIZONTAL].get(state as usize)?
    }

    /// The forests and the trees of an automaton in which every state is reached.
    pub fn everywhere(self) -> [Vec<Term>; 2] {
        self.terms.map(|sort| sort.into_iter().flatten().collect())
    }
}
