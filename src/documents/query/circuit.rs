//! All accepted markings as a circuit of unions and products, and the listing of them.
//!
//! No gate has the empty marking, or no marking at all. So each union that the listing meets leads
//! to one more answer, and each product to one more marked node in an answer, and the time is in
//! proportion to the output. The normal form is that of Amarilli, Bourhis, Jachiet and Mengel,
//! "A circuit-based approach to efficient enumeration" (2017).

use fixedbitset::FixedBitSet;

use super::fold::{Class, ClassId, Classes, Fold, Semiring};
use crate::documents::letters::{NodeId, VariableId};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, id_type};

id_type! {
struct GateId;
/// A cell of a linked list of gates.
struct CellId;
}

#[derive(Clone, Copy)]
enum Gate {
    /// The non-empty markings of one node that are in one class.
    Node {
        node: NodeId,
        class: ClassId,
    },
    Union(GateId, GateId),
    Product(GateId, GateId),
}

/// A set of markings: whether it has the empty one, and a gate for the others.
#[derive(Clone, Copy)]
pub(super) struct Markings {
    empty: bool,
    gate: GateId,
}

#[derive(Default)]
pub(super) struct Circuit {
    gates: IdVec<GateId, Gate>,
}

impl Circuit {
    /// The nodes that an answer may mark, among a document of this size.
    pub fn nodes(&self, size: usize) -> FixedBitSet {
        let mut nodes = FixedBitSet::with_capacity(size);
        for gate in &self.gates {
            if let Gate::Node { node, .. } = gate {
                nodes.insert(node.index());
            }
        }
        nodes
    }

    fn union(&mut self, a: GateId, b: GateId) -> GateId {
        if a == GateId::NONE || b == GateId::NONE {
            a.min(b)
        } else {
            self.gates.push(Gate::Union(a, b))
        }
    }
}

impl Semiring for Circuit {
    type Value = Markings;

    const KEEPS_CLASSES: bool = true;

    fn one(&mut self) -> Markings {
        Markings { empty: true, gate: GateId::NONE }
    }

    fn markings(&mut self, node: u64, id: ClassId, class: &Class) -> Markings {
        let empty = class.first.is_empty();
        if empty && class.small_count == Some(1) {
            return self.one();
        }
        // Only a document that is held in memory is listed, so its nodes have ids.
        let node = u32::try_from(node).map_or(NodeId::NONE, NodeId::from_raw);
        Markings { empty, gate: self.gates.push(Gate::Node { node, class: id }) }
    }

    fn add(&mut self, sum: &mut Markings, more: Markings) {
        *sum = Markings { empty: sum.empty || more.empty, gate: self.union(sum.gate, more.gate) };
    }

    fn multiply(&mut self, a: &Markings, b: &Markings) -> Markings {
        let both = if a.gate == GateId::NONE || b.gate == GateId::NONE {
            GateId::NONE
        } else {
            self.gates.push(Gate::Product(a.gate, b.gate))
        };
        let alone =
            |own: &Markings, other: &Markings| if other.empty { own.gate } else { GateId::NONE };
        let either = self.union(alone(a, b), alone(b, a));
        Markings { empty: a.empty && b.empty, gate: self.union(either, both) }
    }

    fn settle(&mut self, _: &mut Meter) -> Result<(), Limit> {
        if self.gates.len() < GateId::NONE.index() { Ok(()) } else { Err(Limit::Size) }
    }
}

/// Where the listing can go on from.
#[derive(Clone, Copy)]
struct Choice {
    gate: GateId,
    /// If the gate is a node's, how many of its markings have been used.
    used: u64,
    /// The head of the list of gates that the answer still needs.
    agenda: CellId,
    /// The lengths that `Listing::cells` and `Listing::marks` had.
    cells: usize,
    marks: usize,
}

/// A depth-first search through the circuit that never meets a dead end.
pub(super) struct Listing {
    gates: IdVec<GateId, Gate>,
    classes: Classes,
    has_empty: bool,
    choices: Vec<Choice>,
    /// The agendas, as linked lists that share their tails: a gate and the next cell.
    cells: IdVec<CellId, (GateId, CellId)>,
    marks: Vec<(VariableId, NodeId)>,
}

impl Listing {
    /// The answers of a pass that is over.
    pub fn new(mut fold: Fold<Circuit>) -> Listing {
        let Markings { empty, gate } =
            fold.accepted().unwrap_or(Markings { empty: false, gate: GateId::NONE });
        let start = Choice { gate, used: 0, agenda: CellId::NONE, cells: 0, marks: 0 };
        let choices = if gate == GateId::NONE { Vec::new() } else { vec![start] };
        Listing {
            gates: fold.semiring.gates,
            classes: fold.classes,
            has_empty: empty,
            choices,
            cells: IdVec::default(),
            marks: Vec::new(),
        }
    }

    /// The nodes of all answers, in a document of this size.
    pub fn into_nodes(mut self, size: usize) -> FixedBitSet {
        let mut nodes = FixedBitSet::with_capacity(size);
        while let Some(marks) = self.next() {
            nodes.extend(marks.iter().map(|mark| mark.1.index()));
        }
        nodes
    }

    /// The next answer, as pairs of one of the automaton's variables and a node.
    pub fn next(&mut self) -> Option<&[(VariableId, NodeId)]> {
        if std::mem::take(&mut self.has_empty) {
            return Some(&[]);
        }
        let Choice { mut gate, mut used, mut agenda, cells, marks } = self.choices.pop()?;
        self.cells.as_mut_vec().truncate(cells);
        self.marks.truncate(marks);
        loop {
            let here =
                Choice { gate, used, agenda, cells: self.cells.len(), marks: self.marks.len() };
            match self.gates[gate] {
                Gate::Union(first, second) => {
                    self.choices.push(Choice { gate: second, ..here });
                    gate = first;
                }
                Gate::Product(first, second) => {
                    (gate, agenda) = (first, self.cells.push((second, agenda)));
                }
                Gate::Node { node, class } => {
                    let class = &self.classes.all[class];
                    let rank = std::mem::take(&mut used) + u64::from(class.first.is_empty());
                    if class.small_count.is_none_or(|count| rank + 1 < count) {
                        self.choices.push(Choice { used: here.used + 1, ..here });
                    }
                    let variables = match rank {
                        0 => &class.first,
                        _ => {
                            &self.classes.letters.marking(class.diagram, class.target, rank.into())
                        }
                    };
                    self.marks.extend(variables.iter().map(|&variable| (variable, node)));
                    match self.cells.get(agenda) {
                        Some(&next) => (gate, agenda) = next,
                        None => return Some(&self.marks),
                    }
                }
            }
        }
    }
}
