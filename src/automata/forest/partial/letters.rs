//! λ of a [`Visited`]. The document gives the label, so only the variables stay symbolic: each part
//! makes one diagram over them for each state and letter that it meets.

use rustc_hash::FxHashSet;

use super::visited::{
    DEAD, MARKED, TOP, UNMARKED, Visited, adopt, is_sink, negate_if, place, sink,
};
use super::{Link, Part, PartId};
use crate::automata::forest::labels;
use crate::automata::symbolic::{HORIZONTAL, VERTICAL};
use crate::kernel::diagram::{self, Node, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{LabelId, State, Track};
use crate::kernel::stack;
use crate::kernel::work::Work;

impl Visited {
    /// What the automaton reads at the node with this number. Unless a part is [`Part::Among`], it
    /// is just the label.
    #[inline]
    pub fn letter(&mut self, node: usize, label: LabelId) -> LabelId {
        if self.given.is_empty() {
            return label;
        }
        let holds = |part: &&PartId| matches!(&self.partial.parts[**part], Part::Among(_, nodes) if nodes.contains(node));
        let holding = self.given.iter().filter(holds).map(|part| part.raw());
        let letter: smallvec::SmallVec<[u32; 8]> =
            [label.raw()].into_iter().chain(holding).collect();
        self.letters.intern(&letter).0
    }

    /// λ for one letter, as a diagram over the variables. Its leaves are vertical states.
    #[inline]
    pub fn outputs(&mut self, children: State, letter: LabelId) -> Result<Ref, Limit> {
        self.read(self.partial.whole(), children, letter)
    }

    #[inline]
    fn read(&mut self, part: PartId, children: State, letter: LabelId) -> Result<Ref, Limit> {
        if is_sink(children) {
            return Ok(Ref::leaf(children));
        }
        let key = [children.raw(), letter.raw()];
        if let Some(known) = self.known[part].outputs.get(key) {
            return Ok(known);
        }
        let diagram = stack::guarded(|| self.read_anew(part, children, letter))?;
        self.remember(1)?;
        self.known[part].outputs.get_or(key, diagram, self.meter.budget())
    }

    fn read_anew(&mut self, part: PartId, children: State, letter: LabelId) -> Result<Ref, Limit> {
        let test = |track, low, high| Node { track, low: Ref::leaf(low), high: Ref::leaf(high) };
        match self.partial.parts[part] {
            Part::Finished(ref machine) => {
                let label = match self.given[..] {
                    [] => letter,
                    _ => LabelId::from_raw(self.letters.get(letter)[0]),
                };
                let (own, bits) =
                    (&machine.diagrams[VERTICAL], self.partial.first_variable.index());
                self.copy(
                    part,
                    labels::descend(&own.nodes, own.roots[place(children)], bits, label),
                )
            }
            Part::Once(track) => {
                let marked = if children == UNMARKED { MARKED } else { DEAD };
                self.node(part, test(track, children, marked))
            }
            Part::Among(track, _) => {
                let holds = self.letters.get(letter)[1..].contains(&part.raw());
                self.node(part, test(track, UNMARKED, sink(holds)))
            }
            Part::Renamed { inner, .. } => {
                let diagram = self.read(inner, children, letter)?;
                self.copy(part, diagram)
            }
            Part::Product(link, operands) => {
                let states = self.members(part, HORIZONTAL, children);
                let (first, second) = (states[0], states[1]);
                let first = self.read(operands[0], first, letter)?;
                let second = self.read(operands[1], second, letter)?;
                self.apply(part, link, operands, [first, second])
            }
            Part::Projection { guarded, ref bound } => {
                let (bound, mut diagrams) = (bound.clone(), Vec::new());
                for member in self.members(part, HORIZONTAL, children).to_vec() {
                    diagrams.push(self.read(guarded, member, letter)?);
                }
                self.unite(part, guarded, &bound, diagrams)
            }
        }
    }

    fn nodes_of(&self, part: PartId) -> &Nodes {
        &self.known[part].diagrams.nodes
    }

    fn node(&mut self, part: PartId, node: Node) -> Result<Ref, Limit> {
        self.remember(1)?;
        self.known[part].diagrams.branch(node, &mut self.meter)
    }

    /// The diagram of a finished or renamed part, given that of its source.
    fn copy(&mut self, part: PartId, source: Ref) -> Result<Ref, Limit> {
        let (nodes, tracks) = match &self.partial.parts[part] {
            Part::Finished(machine) if source.is_leaf() => {
                return Ok(Ref::leaf(adopt(machine, VERTICAL, source.state())));
            }
            Part::Renamed { negated, .. } if source.is_leaf() => {
                return Ok(Ref::leaf(negate_if(source.state(), *negated)));
            }
            Part::Finished(machine) => (&machine.diagrams[VERTICAL].nodes, &[][..]),
            Part::Renamed { inner, tracks, .. } => (self.nodes_of(*inner), &tracks[..]),
            _ => unreachable!("no other part has one source"),
        };
        if let Some(known) = self.known[part].images.get([source; 2]) {
            return Ok(known);
        }
        let Node { track, low, high } = nodes[source.id()];
        let renamed = tracks.binary_search_by_key(&track, |pair| pair.0);
        let track = renamed.map_or(track, |at| tracks[at].1);
        let (low, high) = stack::guarded(|| Ok((self.copy(part, low)?, self.copy(part, high)?)))?;
        let copy = self.node(part, Node { track, low, high })?;
        self.known[part].images.get_or([source; 2], copy, self.meter.budget())
    }

    /// The diagram of a product, given one of each operand.
    fn apply(
        &mut self,
        part: PartId,
        link: Link,
        operands: [PartId; 2],
        pair: [Ref; 2],
    ) -> Result<Ref, Limit> {
        if pair.iter().all(|diagram| diagram.is_leaf()) {
            return self.pair(part, link, VERTICAL, pair.map(Ref::state)).map(Ref::leaf);
        } else if matches!(link, Link::And | Link::Guard) && pair.contains(&Ref::leaf(DEAD)) {
            return Ok(Ref::leaf(DEAD));
        } else if let Some(known) = self.known[part].images.get(pair) {
            return Ok(known);
        }
        let tops = [0, 1].map(|side| diagram::top(self.nodes_of(operands[side]), pair[side]));
        let track = tops[0].track.min(tops[1].track);
        let [first, second] = [0, 1].map(|side| tops[side].cofactors(pair[side], track));
        let (low, high) = stack::guarded(|| {
            let low = self.apply(part, link, operands, [first.0, second.0])?;
            Ok((low, self.apply(part, link, operands, [first.1, second.1])?))
        })?;
        let both = self.node(part, Node { track, low, high })?;
        self.known[part].images.get_or(pair, both, self.meter.budget())
    }

    /// The diagram of a projection, given those of a set's members.
    fn unite(
        &mut self,
        part: PartId,
        guarded: PartId,
        bound: &[Track],
        diagrams: Vec<Ref>,
    ) -> Result<Ref, Limit> {
        self.meter.spend(Work::ALLOCATION + Work::LOOKUP * diagrams.len())?;
        let nodes = self.nodes_of(guarded);
        let list = both_branches(nodes, bound, diagrams);
        let tops: Vec<Node> = list.iter().map(|&each| diagram::top(nodes, each)).collect();
        let track = tops.iter().map(|top| top.track).min().unwrap_or(Track::NONE);
        if track == Track::NONE {
            let members = list.iter().map(|leaf| leaf.state()).collect();
            return self.set(part, guarded, VERTICAL, members).map(Ref::leaf);
        }
        let number = self.known[part].lists.intern(&list).0;
        if let Some(known) = *self.known[part].unions.grown_to(number, None) {
            return Ok(known);
        }
        self.remember(list.len())?;
        let (lows, highs) =
            tops.iter().zip(list).map(|(top, whole)| top.cofactors(whole, track)).unzip();
        let (low, high) = stack::guarded(|| {
            let low = self.unite(part, guarded, bound, lows)?;
            Ok((low, self.unite(part, guarded, bound, highs)?))
        })?;
        let union = self.node(part, Node { track, low, high })?;
        Ok(*self.known[part].unions[number].insert(union))
    }
}

/// Replaces each diagram that starts with a bound track by both its branches. The result is sorted
/// and has no dead leaf. If it has the accepting sink, it has nothing else.
fn both_branches(nodes: &Nodes, bound: &[Track], mut pending: Vec<Ref>) -> Vec<Ref> {
    let (mut list, mut opened) = (Vec::new(), FxHashSet::default());
    while let Some(diagram) = pending.pop() {
        let top = diagram::top(nodes, diagram);
        if diagram == Ref::leaf(TOP) {
            return vec![diagram];
        } else if bound.binary_search(&top.track).is_err() {
            list.extend((diagram != Ref::leaf(DEAD)).then_some(diagram));
        } else if opened.insert(diagram) {
            pending.extend([top.low, top.high]);
        }
    }
    list.sort_unstable();
    list.dedup();
    list
}
