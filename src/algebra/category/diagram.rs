//! Forest diagrams: forests with half-arrows at the leaves and arrows at the other nodes.

use std::collections::BTreeSet;

use super::ForestCategory;
use crate::kernel::error::{Error, Result};

/// A sum of half-arrows and of arrows above smaller diagrams. `+` puts one after another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagram {
    /// In postfix order, so depth costs no stack.
    operations: Vec<Operation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operation {
    Leaf(u32),
    Under(u32),
    Sum,
}

/// What occurs in a diagram.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Support {
    /// The half-arrows at its leaves.
    pub half_arrows: BTreeSet<u32>,
    /// The arrows at its other nodes.
    pub arrows: BTreeSet<u32>,
}

/// One node of a diagram, with the values of its parts.
pub(super) enum Layer<T> {
    Leaf(u32),
    Under(T, u32),
    Sum(T, T),
}

impl Diagram {
    /// The diagram of one half-arrow.
    pub fn leaf(half_arrow: u32) -> Diagram {
        Diagram { operations: vec![Operation::Leaf(half_arrow)] }
    }

    /// The tree with `arrow` at its root, above this diagram.
    #[must_use]
    pub fn under(mut self, arrow: u32) -> Diagram {
        self.operations.push(Operation::Under(arrow));
        self
    }

    /// The half-arrows and arrows that occur in it.
    pub fn support(&self) -> Support {
        let mut support = Support::default();
        for operation in &self.operations {
            match *operation {
                Operation::Leaf(half_arrow) => _ = support.half_arrows.insert(half_arrow),
                Operation::Under(arrow) => _ = support.arrows.insert(arrow),
                Operation::Sum => {}
            }
        }
        support
    }

    /// Evaluates from the leaves up, and gives `None` as soon as `value` does.
    pub(super) fn fold<T>(&self, mut value: impl FnMut(Layer<T>) -> Option<T>) -> Option<T> {
        let mut stack = Vec::new();
        for operation in &self.operations {
            let layer = match *operation {
                Operation::Leaf(half_arrow) => Layer::Leaf(half_arrow),
                Operation::Under(arrow) => Layer::Under(stack.pop()?, arrow),
                Operation::Sum => {
                    let right = stack.pop()?;
                    Layer::Sum(stack.pop()?, right)
                }
            };
            stack.push(value(layer)?);
        }
        stack.pop()
    }
}

impl std::ops::Add for Diagram {
    type Output = Diagram;

    fn add(mut self, other: Diagram) -> Diagram {
        self.operations.extend(other.operations.into_iter().chain([Operation::Sum]));
        self
    }
}

impl ForestCategory {
    /// The half-arrow that a diagram stands for. Its end is the diagram's *root object*.
    ///
    /// It is an error if an arrow does not start where the diagram under it ends.
    pub fn value(&self, diagram: &Diagram) -> Result<u32> {
        let value = diagram.fold(|layer| match layer {
            Layer::Leaf(half_arrow) => self.half_arrows.has(half_arrow).then_some(half_arrow),
            Layer::Under(half_arrow, arrow) => self.act(half_arrow, arrow),
            Layer::Sum(r, s) => Some(self.sum(r, s)),
        });
        value.ok_or_else(|| {
            Error::input("this is not a diagram over the category")
                .with_help("each arrow must start at the sum of the ends of its children")
        })
    }
}
