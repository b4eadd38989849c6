//! A refinable partition of `0..n`, for minimisation and bisimulation.
//!
//! A caller marks some elements and then splits every block that holds one. The largest part of a
//! block keeps its name, so an element that is renamed lands in a block at most half as large,
//! and is renamed at most log n times. A split costs time in proportion to the marked elements.

use std::ops::Range;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    /// The marked elements are those from `start` up to here.
    unmarked: u32,
    end: u32,
}

pub(crate) struct Partition {
    /// The elements, block by block.
    elements: Vec<u32>,
    place: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
    /// The number of blocks of one element.
    alone: usize,
    keyed: Vec<(u64, u32)>,
    parts: Vec<Range<u32>>,
}

impl Partition {
    /// One block, named 0, that holds `0..size`.
    pub fn new(size: u32) -> Partition {
        Partition {
            elements: (0..size).collect(),
            place: (0..size).collect(),
            block_of: vec![0; size as usize],
            blocks: if size == 0 {
                vec![]
            } else {
                vec![Block { start: 0, unmarked: 0, end: size }]
            },
            touched: Vec::new(),
            alone: usize::from(size == 1),
            keyed: Vec::new(),
            parts: Vec::new(),
        }
    }

    /// The number of blocks. They are named from 0, in the order they arose.
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Whether every element is alone in its block.
    pub fn is_discrete(&self) -> bool {
        self.blocks.len() == self.elements.len()
    }

    /// The number of elements that share their block.
    pub fn crowded(&self) -> usize {
        self.elements.len() - self.alone
    }

    #[inline]
    pub fn is_alone(&self, element: u32) -> bool {
        let block = self.blocks[self.block_of[element as usize] as usize];
        block.end - block.start == 1
    }

    /// Each element's block.
    pub fn blocks(&self) -> &[u32] {
        &self.block_of
    }

    #[inline]
    pub fn mark(&mut self, element: u32) {
        let name = self.block_of[element as usize];
        let block = &mut self.blocks[name as usize];
        let place = self.place[element as usize];
        if place < block.unmarked || block.end - block.start == 1 {
            return;
        }
        if block.unmarked == block.start {
            self.touched.push(name);
        }
        let other = self.elements[block.unmarked as usize];
        self.elements.swap(place as usize, block.unmarked as usize);
        self.place[other as usize] = place;
        self.place[element as usize] = block.unmarked;
        block.unmarked += 1;
    }

    pub fn mark_all(&mut self) {
        self.touched.clear();
        for (name, block) in self.blocks.iter_mut().enumerate() {
            if block.end - block.start > 1 {
                block.unmarked = block.end;
                self.touched.push(name as u32);
            }
        }
    }

    /// Splits each block into its unmarked elements and one part per key of its marked ones.
    /// Clears the marks, and appends the elements that were renamed to `moved`.
    pub fn split(&mut self, key: impl Fn(u32) -> u64, moved: &mut Vec<u32>) {
        while let Some(name) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[name as usize];
            self.blocks[name as usize].unmarked = start;
            let marked = &self.elements[start as usize..unmarked as usize];
            let first = key(marked[0]);
            self.parts.clear();
            if marked.iter().all(|&element| key(element) == first) {
                if unmarked == end {
                    continue;
                }
                self.parts.push(start..unmarked);
            } else {
                self.keyed.clear();
                self.keyed.extend(marked.iter().map(|&element| (key(element), element)));
                self.group(start);
            }
            if unmarked < end {
                self.parts.push(unmarked..end);
            }
            self.rename(name, moved);
        }
    }

    /// Lays `keyed` out from place `start` with equal keys together, and lists the parts.
    fn group(&mut self, start: u32) {
        /// Up to this size sorting beats hashing; above it, hashing keeps the time linear.
        const SORTED: usize = 256;
        if self.keyed.len() <= SORTED {
            self.keyed.sort_unstable_by_key(|&(key, _)| key);
            let mut place = start;
            for run in self.keyed.chunk_by(|a, b| a.0 == b.0) {
                self.parts.push(place..place + run.len() as u32);
                for &(_, element) in run {
                    self.elements[place as usize] = element;
                    self.place[element as usize] = place;
                    place += 1;
                }
            }
            return;
        }
        let mut part_of = FxHashMap::default();
        for (key, _) in &mut self.keyed {
            let part = *part_of.entry(*key).or_insert_with(|| {
                self.parts.push(0..0);
                self.parts.len() - 1
            });
            self.parts[part].end += 1;
            *key = part as u64;
        }
        let mut place = start;
        for part in &mut self.parts {
            let size = part.end;
            *part = place..place;
            place += size;
        }
        for &(part, element) in &self.keyed {
            let place = &mut self.parts[part as usize].end;
            self.elements[*place as usize] = element;
            self.place[element as usize] = *place;
            *place += 1;
        }
    }

    fn rename(&mut self, name: u32, moved: &mut Vec<u32>) {
        let largest = (0..self.parts.len()).max_by_key(|&part| self.parts[part].len());
        for (index, part) in self.parts.iter().enumerate() {
            let block = Block { start: part.start, unmarked: part.start, end: part.end };
            self.alone += usize::from(part.len() == 1);
            if Some(index) == largest {
                self.blocks[name as usize] = block;
                continue;
            }
            let members = &self.elements[part.start as usize..part.end as usize];
            for &element in members {
                self.block_of[element as usize] = self.blocks.len() as u32;
            }
            moved.extend_from_slice(members);
            self.blocks.push(block);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_match_a_naive_partition_and_rename_only_the_smaller_half() {
        let mut random = fastrand::Rng::with_seed(2);
        for size in [1, 2, 9, 700] {
            let mut partition = Partition::new(size);
            let mut history = vec![Vec::new(); size as usize];
            for _ in 0..6 {
                let keys: Vec<u64> =
                    (0..size).map(|_| random.u64(..4).min(random.u64(..4))).collect();
                for element in 0..size {
                    let marked = keys[element as usize] != 2;
                    history[element as usize].push(keys[element as usize]);
                    if marked {
                        partition.mark(element);
                    }
                }
                let (before, mut moved) = (partition.blocks().to_vec(), Vec::new());
                partition.split(|element| keys[element as usize], &mut moved);
                let after = partition.blocks();
                let size_of = |of: &[u32], e: usize| of.iter().filter(|&&b| b == of[e]).count();
                for a in 0..size as usize {
                    assert!((0..a).all(|b| (after[a] == after[b]) == (history[a] == history[b])));
                    assert_eq!(moved.contains(&(a as u32)), before[a] != after[a]);
                    assert!(before[a] == after[a] || 2 * size_of(after, a) <= size_of(&before, a));
                }
            }
        }
    }
}
