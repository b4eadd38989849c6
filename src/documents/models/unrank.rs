//! The model with a given rank among those of its size.
//!
//! Each choice takes the term of the census's sum that the rank falls in, and splits what is left
//! of the rank between the factors. Sizes are tried from both ends in turn, which makes a model of
//! n nodes cost O(n log n) multiplications (Flajolet, Zimmermann and Van Cutsem, "A calculus for
//! the random generation of labelled combinatorial structures", 1994).

use std::borrow::Borrow;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::census::{Census, Groups};
use crate::documents::letters::{NodeId, VariableId};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::forest::{Forest, ForestBuilder};
use crate::kernel::ids::{Horizontal, Id, Vertical};
use crate::kernel::work::Work;

/// One of the structures of some size that lead to some state.
struct Part<I> {
    state: I,
    size: usize,
    rank: BigUint,
}

enum Task {
    Forest(Part<Horizontal>),
    Tree(Part<Vertical>),
    Close,
}

/// The option that `rank` falls in, given the count of each. `rank` becomes a rank within it.
fn choose<T>(
    rank: &mut BigUint,
    options: impl IntoIterator<Item = (T, impl Borrow<BigUint>)>,
) -> T {
    for (option, count) in options {
        if *rank < *count.borrow() {
            return option;
        }
        *rank -= count.borrow();
    }
    unreachable!("a rank is less than the sum of the counts that it is chosen among")
}

impl<I: Id> Groups<I> {
    fn part(&self, states: impl Iterator<Item = I>, size: usize, mut rank: BigUint) -> Part<I> {
        let counts = states.filter_map(|state| Some((state, self.of(state).get(size)?)));
        Part { state: choose(&mut rank, counts), size, rank }
    }

    fn member(&self, group: u32, size: usize, rank: BigUint) -> Part<I> {
        self.part(self.members.get(group).iter().copied(), size, rank)
    }
}

impl Census {
    /// The forest, and pairs of one of the automaton's variables and a node that it marks. `size`
    /// must have been counted, and `rank` must be less than its count.
    pub fn unrank(
        &self,
        size: usize,
        rank: BigUint,
        meter: &mut Meter,
    ) -> Result<(Forest, Vec<(VariableId, NodeId)>), Limit> {
        let (mut builder, mut marks) = (ForestBuilder::default(), Vec::new());
        let mut tasks = vec![Task::Forest(self.forests.part(self.accepting(), size, rank))];
        while let Some(task) = tasks.pop() {
            meter.spend(Work::ALLOCATION * 8)?;
            match task {
                Task::Close => builder.close(),
                Task::Forest(Part { size: 0, .. }) => {}
                Task::Forest(forest) => tasks.extend(self.split(forest)),
                Task::Tree(Part { state, size, mut rank }) => {
                    let options = self.readings[state].iter().filter_map(|reading| {
                        let below = self.forests.of(reading.children).get(size - 1)?;
                        Some((reading, below * &reading.ways))
                    });
                    let reading = choose(&mut rank, options);
                    let (rank, letter) = rank.div_rem(&reading.ways);
                    let (marking, label) = letter.div_rem(&reading.labels.into());
                    let label = reading.label + label.to_usize().unwrap_or(0);
                    let node =
                        NodeId::new(builder.open(self.letters.automaton.alphabet.example(label)));
                    let variables = self.letters.marking(reading.diagram, state, marking);
                    marks.extend(variables.into_iter().map(|variable| (variable, node)));
                    tasks.extend([
                        Task::Close,
                        Task::Forest(Part { state: reading.children, size: size - 1, rank }),
                    ]);
                }
            }
        }
        Ok((builder.finish(), marks))
    }

    /// The last tree of a forest, and the forest before it.
    fn split(&self, Part { state, size, mut rank }: Part<Horizontal>) -> [Task; 2] {
        let sizes =
            (0..size).map(|turn| if turn % 2 == 0 { size - turn / 2 } else { turn / 2 + 1 });
        let options = sizes.flat_map(|last| {
            self.rectangles[state].iter().filter_map(move |&(rows, columns)| {
                let trees = self.trees.series[columns].get(last)?;
                let forests = self.forests.series[rows].get(size - last)?;
                Some(((last, rows, columns, trees), forests * trees))
            })
        });
        let (last, rows, columns, trees) = choose(&mut rank, options);
        let (before, tree) = rank.div_rem(trees);
        [
            Task::Tree(self.trees.member(columns, last, tree)),
            Task::Forest(self.forests.member(rows, size - last, before)),
        ]
    }
}
