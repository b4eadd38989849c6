//! Forests and contexts with shared parts, which stay small when what they spell is exponential.
//!
//! A term mentions only earlier terms. Every term but `EMPTY` and `HOLE` spells at least one node,
//! so writing one out takes time in proportion to the result.

use std::fmt;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::context::{Context, HOLE};
use crate::automata::forest::Alphabet;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::forest::{Forest, ForestBuilder};
use crate::kernel::options::Options;
use crate::kernel::work::{Space, Work};

/// A forest or a context that shows something, or only its size if it has more nodes than
/// [`Options::with_max_witness`] allows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Specimen {
    nodes: BigUint,
    body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Body {
    Forest(Forest),
    Context(Context),
    Omitted,
}

impl Specimen {
    /// The number of nodes, which is exact even if they are left out. A hole is not a node.
    pub fn nodes(&self) -> &BigUint {
        &self.nodes
    }

    /// Whether only the size is known.
    pub fn is_omitted(&self) -> bool {
        self.body == Body::Omitted
    }

    /// The forest, unless it is a context or is left out.
    pub fn forest(&self) -> Option<&Forest> {
        if let Body::Forest(forest) = &self.body { Some(forest) } else { None }
    }

    /// The context, unless it is a forest or is left out.
    pub fn context(&self) -> Option<&Context> {
        if let Body::Context(context) = &self.body { Some(context) } else { None }
    }
}

impl fmt::Display for Specimen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.body {
            Body::Forest(forest) => forest.fmt(f),
            Body::Context(context) => context.fmt(f),
            Body::Omitted => write!(f, "[{} nodes]", self.nodes),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(usize);

impl Term {
    pub const EMPTY: Term = Term(0);
    pub const HOLE: Term = Term(1);
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Empty,
    Hole,
    Root(usize, Term),
    Sum(Term, Term),
    /// A context, and what stands in its hole.
    Plug(Term, Term),
}

/// An arena of terms over an alphabet.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    alphabet: Alphabet,
    max_witness: u64,
    /// Each with its number of nodes, which saturates.
    nodes: Vec<(Node, u64)>,
}

impl Terms {
    pub fn new(alphabet: &Alphabet, options: &Options) -> Terms {
        let nodes = vec![(Node::Empty, 0), (Node::Hole, 0)];
        Terms { alphabet: alphabet.clone(), max_witness: options.max_witness, nodes }
    }

    /// The number of nodes, or `u64::MAX` if there are more.
    pub fn size(&self, term: Term) -> u64 {
        self.nodes[term.0].1
    }

    fn push(&mut self, node: Node, sizes: [u64; 2]) -> Term {
        self.nodes.push((node, sizes[0].saturating_add(sizes[1])));
        Term(self.nodes.len() - 1)
    }

    pub fn root(&mut self, label: usize, children: Term) -> Term {
        self.push(Node::Root(label, children), [1, self.size(children)])
    }

    pub fn sum(&mut self, left: Term, right: Term) -> Term {
        match (left, right) {
            (Term::EMPTY, only) | (only, Term::EMPTY) => only,
            _ => self.push(Node::Sum(left, right), [self.size(left), self.size(right)]),
        }
    }

    pub fn plug(&mut self, context: Term, inner: Term) -> Term {
        match (context, inner) {
            (Term::HOLE, only) | (only, Term::HOLE) => only,
            _ => self.push(Node::Plug(context, inner), [self.size(context), self.size(inner)]),
        }
    }

    /// The contexts around each other, the first innermost.
    pub fn nest(&mut self, contexts: impl IntoIterator<Item = Term>) -> Term {
        contexts.into_iter().fold(Term::HOLE, |inner, outer| self.plug(outer, inner))
    }

    /// A context inside itself, `exponent` times in all.
    pub fn power(&mut self, context: Term, exponent: &BigUint) -> Term {
        (0..exponent.bits()).rev().fold(Term::HOLE, |power, bit| {
            let square = self.plug(power, power);
            if exponent.bit(bit) { self.plug(context, square) } else { square }
        })
    }

    pub fn specimen(&self, term: Term, meter: &mut Meter) -> Result<Specimen, Limit> {
        let nodes = self.exact_size(term, meter)?;
        let fits = nodes <= self.max_witness.into();
        Ok(Specimen { nodes, body: if fits { self.write(term, meter)? } else { Body::Omitted } })
    }

    fn exact_size(&self, term: Term, meter: &mut Meter) -> Result<BigUint, Limit> {
        let (mut large, mut pending) = (FxHashMap::<Term, BigUint>::default(), vec![term]);
        let known = |large: &FxHashMap<Term, BigUint>, term: Term| match self.size(term) {
            u64::MAX => large.get(&term).cloned(),
            size => Some(size.into()),
        };
        while let Some(&top) = pending.last() {
            let (own, parts) = match self.nodes[top.0].0 {
                Node::Root(_, children) => (1u8, [children, Term::EMPTY]),
                Node::Sum(first, second) | Node::Plug(first, second) => (0, [first, second]),
                Node::Empty | Node::Hole => (0, [Term::EMPTY; 2]),
            };
            match parts.map(|part| known(&large, part)) {
                [None, _] => pending.push(parts[0]),
                [_, None] => pending.push(parts[1]),
                [Some(first), Some(second)] => {
                    let size = first + second + own;
                    meter.spend(Work::ENTRY + Work::READ * size.bits() as usize / 16)?;
                    large.insert(top, size);
                    pending.pop();
                }
            }
        }
        Ok(large.remove(&term).unwrap_or_default())
    }

    fn write(&self, term: Term, meter: &mut Meter) -> Result<Body, Limit> {
        meter
            .budget()
            .reserve(Space::WORD * 3 * self.size(term).try_into().unwrap_or(usize::MAX))?;
        // A task is a term and the filler that its hole takes; `None` closes a node.
        let mut tasks: Vec<Option<(Term, Option<usize>)>> = vec![Some((term, None))];
        let (mut builder, mut fillers, mut hole) = (ForestBuilder::default(), Vec::new(), None);
        while let Some(task) = tasks.pop() {
            meter.spend(Work::ENTRY)?;
            let Some((term, filler)) = task else {
                builder.close();
                continue;
            };
            match (self.nodes[term.0].0, filler) {
                (Node::Empty, _) => {}
                (Node::Hole, Some(filler)) => tasks.push(Some(fillers[filler])),
                (Node::Hole, None) => {
                    hole = Some(builder.open(HOLE));
                    builder.close();
                }
                (Node::Root(label, children), _) => {
                    builder.open(self.alphabet.example(label));
                    tasks.extend([None, Some((children, filler))]);
                }
                (Node::Sum(left, right), _) => {
                    tasks.extend([Some((right, filler)), Some((left, filler))]);
                }
                (Node::Plug(context, inner), _) => {
                    tasks.push(Some((context, Some(fillers.len()))));
                    fillers.push((inner, filler));
                }
            }
        }
        let forest = builder.finish();
        Ok(match hole {
            Some(hole) => Body::Context(Context { forest, hole }),
            None => Body::Forest(forest),
        })
    }
}
