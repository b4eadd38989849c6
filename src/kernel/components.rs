//! Strongly connected components.

use super::buckets::Buckets;
use super::budget::Meter;
use super::error::Limit;
use super::reach::Reach;
use super::work::Work;

/// The components of a graph, numbered so that no edge leads to a higher number.
pub(crate) struct Components {
    members: Buckets<u32>,
    count: u32,
}

impl Components {
    /// `successors` appends those of a vertex, and is called once for each of `0..size`.
    pub fn new(
        size: usize,
        meter: &mut Meter,
        mut successors: impl FnMut(u32, &mut Vec<u32>),
    ) -> Result<Components, Limit> {
        let (mut of, mut count, mut reach) = (vec![0; size], 0, Reach::default());
        for from in 0..size as u32 {
            let expand = |vertex, next: &mut Vec<u32>| {
                let before = next.len();
                successors(vertex, next);
                meter.spend(Work::CELL + Work::READ * (next.len() - before)).map(|()| false)
            };
            reach.run(from, expand, |component| {
                component.iter().for_each(|&vertex| of[vertex as usize] = count);
                count += 1;
            })?;
        }
        let members = Buckets::new(count as usize, || of.iter().copied().zip(0..));
        Ok(Components { members, count })
    }

    /// The vertices of each component, in increasing order of both.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.count).map(|component| self.members.get(component))
    }
}
