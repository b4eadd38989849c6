//! A document in memory, in 24 bytes a node: enough to pass over it again and to name any node.

use smallvec::SmallVec;

use crate::documents::labels::{Evaluator, Labels};
use crate::documents::letters::NodeId;
use crate::documents::place::{MOST_STEPS, Place};
use crate::documents::{Document, place};
use crate::formats::documents::Visitor;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::interner::IdInterner;

id_type! {
/// A label, as the document spells it.
struct Name;
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// [`NodeId::NONE`] at a root.
    pub parent: NodeId,
    /// What paths call it, which is its label unless XPath reads the document.
    name: Name,
    label: Name,
    /// How many siblings up to this one have its name.
    ordinal: u32,
}

#[derive(Default)]
pub(super) struct Outline {
    pub nodes: IdVec<NodeId, Entry>,
    pub offsets: Vec<u64>,
    names: IdInterner<Name, u8>,
    /// By name, its number in the alphabet.
    labels: IdVec<Name, usize>,
    pub unread_entities: Vec<String>,
}

#[derive(Default)]
struct Recorder {
    outline: Outline,
    /// The open nodes, each with the length that `shadowed` had.
    open: Vec<(NodeId, usize)>,
    /// By name, the innermost open node that has children with it, and their number.
    latest: IdVec<Name, (NodeId, u32)>,
    /// The entries of `latest` to put back when a node ends.
    shadowed: Vec<(Name, (NodeId, u32))>,
}

impl Recorder {
    #[inline]
    fn intern(&mut self, text: &str) -> Name {
        let (name, new) = self.outline.names.intern(text.as_bytes());
        if new {
            self.latest.push((NodeId::NONE, 0));
        }
        name
    }

    #[inline]
    fn record(&mut self, label: Name, name: Name, offset: u64) -> Result<(), Limit> {
        u32::try_from(self.outline.nodes.len() + 1).map_err(|_| Limit::Size)?;
        let parent = self.open.last().map_or(NodeId::NONE, |open| open.0);
        let latest = &mut self.latest[name];
        if latest.0 != parent {
            self.shadowed.push((name, std::mem::replace(latest, (parent, 0))));
        }
        latest.1 += 1;
        let node = self.outline.nodes.push(Entry { parent, name, label, ordinal: latest.1 });
        self.outline.offsets.push(offset);
        self.open.push((node, self.shadowed.len()));
        Ok(())
    }
}

impl Visitor for Recorder {
    #[inline]
    fn open(&mut self, label: &str, offset: u64) -> Result<(), Limit> {
        let label = self.intern(label);
        self.record(label, label, offset)
    }

    fn open_as(&mut self, label: &str, step: &str, offset: u64) -> Result<(), Limit> {
        let (label, name) = (self.intern(label), self.intern(step));
        self.record(label, name, offset)
    }

    #[inline]
    fn close(&mut self) -> Result<(), Limit> {
        let kept = self.open.pop().map_or(0, |open| open.1);
        for (name, earlier) in self.shadowed.drain(kept..) {
            self.latest[name] = earlier;
        }
        Ok(())
    }
}

impl Outline {
    /// It is an error if a label is not in the alphabet.
    pub fn read(document: &Document, labels: &Labels, budget: &Budget) -> Result<Outline> {
        let mut recorder = Recorder::default();
        let unread_entities = document.walk(&mut recorder, budget)?;
        let mut outline = Outline { unread_entities, ..recorder.outline };
        for name in Name::range(outline.names.len()) {
            let Some(label) = labels.number(outline.name(name)) else {
                let first = outline.nodes.iter().position(|entry| entry.name == name).unwrap_or(0);
                return Err(labels.refuse(
                    document,
                    outline.name(name),
                    outline.offsets[first],
                    budget,
                ));
            };
            outline.labels.push(label);
        }
        Ok(outline)
    }

    fn name(&self, name: Name) -> &str {
        std::str::from_utf8(self.names.get(name)).unwrap_or_default()
    }

    /// Shows `evaluator` the nodes again.
    pub fn replay(&self, evaluator: &mut impl Evaluator) -> Result<(), Limit> {
        let mut innermost = NodeId::NONE;
        for node in NodeId::range(self.nodes.len() + 1) {
            let next = self.nodes.get(node);
            while innermost != next.map_or(NodeId::NONE, |entry| entry.parent) {
                evaluator.close()?;
                innermost = self.nodes[innermost].parent;
            }
            if let Some(entry) = next {
                evaluator.open(self.labels[entry.label])?;
                innermost = node;
            }
        }
        Ok(())
    }

    /// The place of a node that is at this line and column.
    pub fn place(&self, node: NodeId, (line, column): (usize, usize)) -> Place {
        let parent = |entry: &&Entry| self.nodes.get(entry.parent);
        let mut upward = std::iter::successors(self.nodes.get(node), parent);
        let steps: SmallVec<[&Entry; 16]> = upward.by_ref().take(MOST_STEPS).collect();
        let steps = steps.iter().rev().map(|entry| (self.name(entry.name), entry.ordinal.into()));
        let path = place::path(steps, upward.next().is_some());
        Place {
            node: node.index(),
            label: self.name(self.nodes[node].name).to_owned(),
            line,
            column,
            path,
        }
    }
}
