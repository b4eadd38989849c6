//! Regular terms with ports, and ω-clones (Bojańczyk and Klin, *A non-regular language of infinite
//! trees that is recognized by a sort-wise finite algebra*, section 3).
//!
//! A term is the unfolding of a finite graph. Node 0 is the root, every node can be reached from
//! it, nodes are numbered breadth first, and each port below the rank occurs.

use std::hash::Hash;

use crate::automata::explicit::{Rules, coarsest};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::numbering::Numbering;
use crate::kernel::reach::reached;
use crate::kernel::work::{Space, Work};

id_type! {
/// The index of a node of a [`Term`].
pub(crate) struct NodeId;
}

/// A ranked set in which every regular term over the set has a product.
///
/// The product of a [unit](Term::unit) is its label, and the product of a flattening is the
/// product of the products of its labels. Terms themselves, [`Profiles`](crate::automata::parity::Profiles) and
/// [`Kind`](crate::automata::parity::Kind) are the instances.
pub trait OmegaClone: Sized {
    /// The number of children of a node with this label.
    fn rank(&self) -> usize;

    /// The product. Fails if a label's rank is not its node's number of children.
    fn product(term: &Term<Self>, budget: &Budget) -> Result<Self>;
}

/// What stands below a node of a [`Term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Child {
    /// The node with this index.
    Node(usize),
    /// A port, counted from 0. Text and drawings count from 1.
    Port(usize),
}

/// A regular term: a tree, perhaps infinite, with finitely many distinct subtrees, whose leaves
/// may be numbered ports. A term of rank 0 is a regular tree.
///
/// `==` compares graphs. To compare unfoldings, compare [`Term::minimize`] of each.
///
/// ```
/// use weald::automata::parity::Term;
///
/// let tree: Term<String> = "t = a(u, u); u = a(t, t);".parse()?;
/// assert_eq!(tree.minimize(&weald::Budget::new())?.to_string(), "t0 = a(t0, t0);");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term<L> {
    pub(crate) nodes: Vec<(L, Vec<Child>)>,
    pub(crate) rank: usize,
}

impl<L> Term<L> {
    /// The term whose root is the first of `nodes`, each a label with its children. Nodes that
    /// the root does not reach are dropped. The ports that remain must have no gap in their numbers.
    pub fn new(nodes: Vec<(L, Vec<Child>)>) -> Result<Term<L>> {
        let children = || nodes.iter().flat_map(|(_, children)| children);
        let stray = |child: &Child| matches!(*child, Child::Node(node) if node >= nodes.len());
        if nodes.is_empty() || children().any(stray) {
            return Err(Error::input("a term needs a root, and a node for every child"));
        }
        let mut term = Term::reachable(nodes, 0);
        let mut ports: Vec<usize> = term.ports().map(|(_, port)| port).collect();
        ports.sort_unstable();
        ports.dedup();
        if let Some(missing) = (0..ports.len()).find(|&port| ports[port] != port) {
            let message = format!("port {} does not occur, but a higher one does", missing + 1);
            return Err(Error::input(message).with_help("number the ports from 1, without gaps"));
        }
        term.rank = ports.len();
        Ok(term)
    }

    /// Keeps what node 0 reaches, numbered breadth first.
    pub(super) fn reachable(nodes: Vec<(L, Vec<Child>)>, rank: usize) -> Term<L> {
        let mut numbers = vec![None; nodes.len()];
        let mut old: Vec<_> = nodes.into_iter().map(Some).collect();
        let (mut order, mut nodes) = (vec![0], Vec::new());
        numbers[0] = Some(0);
        while let Some((label, mut children)) =
            order.get(nodes.len()).and_then(|&at| old[at].take())
        {
            for child in &mut children {
                if let Child::Node(node) = child {
                    *node = *numbers[*node].get_or_insert_with(|| {
                        order.push(*node);
                        order.len() - 1
                    });
                }
            }
            nodes.push((label, children));
        }
        Term { nodes, rank }
    }

    /// One node above the ports `0..rank`.
    pub fn unit(label: L, rank: usize) -> Term<L> {
        Term { nodes: vec![(label, (0..rank).map(Child::Port).collect())], rank }
    }

    /// The number of distinct ports.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Each node's label and children, the root first.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (&L, &[Child])> {
        self.nodes.iter().map(|(label, children)| (label, children.as_slice()))
    }

    /// The same graph with other labels. `relabel` gets each label and its number of children.
    pub fn map<'a, M>(
        &'a self,
        mut relabel: impl FnMut(&'a L, usize) -> Result<M>,
    ) -> Result<Term<M>> {
        let nodes =
            self.nodes().map(|(label, below)| Ok((relabel(label, below.len())?, below.to_vec())));
        Ok(Term { nodes: nodes.collect::<Result<_>>()?, rank: self.rank })
    }

    /// Each edge as its parent, its position and its child.
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize, Child)> {
        self.nodes().enumerate().flat_map(|(parent, (_, children))| {
            children.iter().enumerate().map(move |(position, &child)| (parent, position, child))
        })
    }

    /// Each occurrence of a port, after its parent.
    pub(super) fn ports(&self) -> impl Iterator<Item = (usize, usize)> {
        self.edges().filter_map(|(parent, _, child)| match child {
            Child::Port(port) => Some((parent, port)),
            Child::Node(_) => None,
        })
    }

    /// By node, the position and the parent of each edge that enters it.
    pub(crate) fn entries(&self) -> Buckets<(usize, usize), NodeId> {
        Buckets::new(self.nodes.len(), || {
            self.edges().filter_map(|(parent, position, child)| match child {
                Child::Node(node) => Some((NodeId::new(node), (position, parent))),
                Child::Port(_) => None,
            })
        })
    }

    /// By node, whether its subtree has one of `goals`.
    pub(super) fn above(&self, goals: impl Iterator<Item = usize>) -> Vec<bool> {
        let entries = self.entries();
        reached(self.nodes.len(), goals.map(NodeId::new), |node, next| {
            next.extend(entries.get(node).iter().map(|&(_, parent)| NodeId::new(parent)));
        })
        .into_vec()
    }
}

impl<L: OmegaClone> Term<L> {
    pub(super) fn check_ranks(&self) -> Result<()> {
        match self.nodes().find(|(label, children)| label.rank() != children.len()) {
            None => Ok(()),
            Some((label, children)) => Err(Error::input(format!(
                "a label of rank {} is on a node of rank {}",
                label.rank(),
                children.len()
            ))),
        }
    }
}

impl<L: Clone + Eq + Hash> Term<L> {
    /// The smallest graph with the same unfolding: one node for each distinct subtree. It takes
    /// O(m log m) time for m edges.
    pub fn minimize(&self, budget: &Budget) -> Result<Term<L>> {
        // Each node is the target of one rule, whose symbol is its label and its ports.
        let (mut shapes, mut rules) = (Numbering::default(), Rules::default());
        for ((label, children), node) in self.nodes().zip(0..) {
            let ports =
                children.iter().map(|&child| matches!(child, Child::Port(_)).then_some(child));
            let below = children.iter().filter_map(|&child| match child {
                Child::Node(node) => Some(NodeId::new(node).raw()),
                Child::Port(_) => None,
            });
            rules.push(shapes.number((label, ports.collect::<Vec<_>>())), below, node);
        }
        let block_of =
            coarsest(&rules, &IdVec::filled(0, self.nodes.len()), &mut budget.meter())?.into_vec();
        let mut first = IdVec::filled(0, block_of.len());
        (0..block_of.len()).rev().for_each(|node| first[block_of[node]] = node);
        let mut nodes = self.nodes.clone();
        for child in nodes.iter_mut().flat_map(|(_, children)| children) {
            if let Child::Node(node) = child {
                *node = first[block_of[*node]];
            }
        }
        Ok(Term::reachable(nodes, self.rank))
    }
}

/// The free ω-clone, whose product is flattening: each label takes its node's place, with the
/// node's children at its ports.
impl<L: Clone> OmegaClone for Term<L> {
    fn rank(&self) -> usize {
        self.rank
    }

    fn product(term: &Term<Term<L>>, budget: &Budget) -> Result<Term<L>> {
        term.check_ranks()?;
        let mut starts = vec![0];
        term.nodes()
            .for_each(|(label, _)| starts.push(starts[starts.len() - 1] + label.nodes.len()));
        let size = starts[starts.len() - 1];
        u32::try_from(size).map_err(|_| Limit::Size)?;
        budget.reserve(Space::of::<(L, Vec<Child>)>() * 3 * size)?;
        let (mut meter, mut nodes) = (budget.meter(), Vec::with_capacity(size));
        for ((inner, below), &start) in term.nodes().zip(&starts) {
            let place = |child: &Child| match *child {
                Child::Node(node) => Child::Node(start + node),
                Child::Port(port) => match below[port] {
                    Child::Node(node) => Child::Node(starts[node]),
                    port => port,
                },
            };
            for (label, children) in inner.nodes() {
                meter.spend(Work::ENTRY + Work::READ * children.len())?;
                nodes.push((label.clone(), children.iter().map(place).collect()));
            }
        }
        Ok(Term::reachable(nodes, term.rank))
    }
}
