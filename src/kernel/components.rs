//! Strongly connected components.

use super::buckets::Buckets;
use super::budget::Meter;
use super::error::Limit;
use super::ids::{Id, IdVec};
use super::reach::Reach;
use super::work::Work;

/// The components of a graph, numbered so that no edge leads to a higher number.
pub(crate) struct Components<V = u32> {
    members: Buckets<V>,
    /// By vertex, its component.
    numbers: IdVec<V, u32>,
    count: u32,
}

impl<V: Id + Default> Components<V> {
    /// `successors` appends those of a vertex, and is called once for each of the first `size`.
    pub fn new(
        size: usize,
        meter: &mut Meter,
        mut successors: impl FnMut(V, &mut Vec<V>),
    ) -> Result<Self, Limit> {
        let (mut numbers, mut count, mut reach) = (IdVec::filled(0, size), 0, Reach::default());
        for from in V::range(size) {
            let expand = |vertex, next: &mut Vec<V>| {
                let before = next.len();
                successors(vertex, next);
                meter.spend(Work::CELL + Work::READ * (next.len() - before)).map(|()| false)
            };
            reach.run(from, expand, |component| {
                component.iter().for_each(|&vertex| numbers[vertex] = count);
                count += 1;
            })?;
        }
        let members = Buckets::new(count.index(), || numbers.iter().copied().zip(numbers.ids()));
        Ok(Components { members, numbers, count })
    }

    /// The component of each vertex.
    pub fn numbers(&self) -> &IdVec<V, u32> {
        &self.numbers
    }

    /// The vertices of each component, in increasing order of both.
    pub fn iter(&self) -> impl Iterator<Item = &[V]> {
        (0..self.count).map(|component| self.members.get(component))
    }
}
