//! The ω-clone of four kinds (Bojańczyk and Klin, section 4), which recognises the densely
//! antiregular trees although they are not a regular language.
//!
//! The product is Corollary 4.7. Clause (b) of Lemma 4.6 never holds in a regular term, because
//! labels of kind 4 then flatten to a regular tree, and none is densely antiregular. So a subtree
//! without ports passes just when each of its nodes is above a label of kind 2.

use super::term::{Child, OmegaClone, Term};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::Label;

/// What the ω-clone of four kinds keeps of a term over binary letters: its kind and its rank, or
/// for the fourth kind all of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Some subtree has no ports and is not densely antiregular.
    One(usize),
    /// Some subtree has no ports, and all such subtrees are densely antiregular.
    Two(usize),
    /// Every subtree has a port, and some port occurs twice.
    Three(usize),
    /// Every subtree has a port, and each port occurs once, so that the term is finite.
    Four(Term<String>),
}

impl Kind {
    /// The kind of a term. Its labels are letters with two children, and `kind1`, `kind2` and
    /// `kind3`, which stand for any term of that kind. It takes linear time.
    pub fn of(term: &Term<String>, budget: &Budget) -> Result<Kind> {
        Kind::product(&term.map(|label, rank| Kind::of_label(label, rank))?, budget)
    }

    pub(crate) fn of_label(label: &str, rank: usize) -> Result<Kind> {
        match (label, rank) {
            ("kind1", _) => Ok(Kind::One(rank)),
            ("kind2", _) => Ok(Kind::Two(rank)),
            ("kind3", 0) => Err(Error::input("`kind3` needs a child: such a term has a port")),
            ("kind3", _) => Ok(Kind::Three(rank)),
            (_, 2) => Ok(Kind::Four(Term::unit(label.to_owned(), 2))),
            _ => Err(Error::input(format!("`{}` has rank {rank}, not 2", Label(label)))
                .with_help("kinds are defined on binary letters, `kind1`, `kind2` and `kind3`")),
        }
    }

    /// 1, 2, 3 or 4.
    pub fn number(&self) -> u8 {
        match self {
            Kind::One(_) => 1,
            Kind::Two(_) => 2,
            Kind::Three(_) => 3,
            Kind::Four(_) => 4,
        }
    }
}

impl OmegaClone for Kind {
    fn rank(&self) -> usize {
        match self {
            Kind::One(rank) | Kind::Two(rank) | Kind::Three(rank) => *rank,
            Kind::Four(term) => term.rank(),
        }
    }

    fn product(term: &Term<Kind>, budget: &Budget) -> Result<Kind> {
        term.check_ranks()?;
        let (size, rank) = (term.nodes.len(), term.rank);
        let labelled = |kind| (0..size).filter(move |&node| term.nodes[node].0.number() == kind);
        let has_port = term.above(term.ports().map(|(parent, _)| parent));
        let has_two = term.above(labelled(2));
        if labelled(1).next().is_some() || (0..size).any(|node| !has_port[node] && !has_two[node]) {
            return Ok(Kind::One(rank));
        } else if has_two[0] {
            return Ok(Kind::Two(rank));
        }
        // Every node is above a port. So a port repeats unless the graph is a tree, and that takes
        // just one edge into each port and into each node but the root.
        let finite = |(label, children): (&Kind, &[Child])| match label {
            Kind::Four(inner) => Some((inner.clone(), children.to_vec())),
            _ => None,
        };
        match term.nodes().map(finite).collect() {
            Some(nodes) if term.edges().count() == size - 1 + rank => {
                Term::product(&Term { nodes, rank }, budget).map(Kind::Four)
            }
            _ => Ok(Kind::Three(rank)),
        }
    }
}
