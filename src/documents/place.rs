//! Saying where a node is: its line, its column and its path from the root.

use std::fmt::Write;

use super::Document;
use crate::formats::documents::Visitor;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Limit, Result};
use crate::kernel::forest::Label;

/// A path shows at most this many steps, so that a deep document does not give quadratic output.
pub(super) const MOST_STEPS: usize = 64;

/// A node of a document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Its number, counting from 0 in document order.
    pub node: usize,
    /// Its label.
    pub label: String,
    /// The line where it starts, counting from 1.
    pub line: usize,
    /// The column where it starts, counting characters from 1.
    pub column: usize,
    /// The way to it, as in XPath: `/book[1]/chapter[2]/@id`. The numbers count the siblings with
    /// the same label. A path of more than 64 steps has `...` in place of all but the last 64.
    pub path: String,
}

impl Place {
    /// The number of the document node, which only XPath can select. Its path is `/`.
    pub const DOCUMENT_NODE: usize = usize::MAX;

    pub(super) fn of_document_node() -> Place {
        let (label, path) = ("#document".to_owned(), "/".to_owned());
        Place { node: Place::DOCUMENT_NODE, label, line: 1, column: 1, path }
    }
}

/// The path with these last steps, each a label and a number. More come before them if `cut`.
pub(super) fn path<'a>(steps: impl Iterator<Item = (&'a str, u64)>, cut: bool) -> String {
    let mut path = String::from(if cut { "..." } else { "" });
    for (label, ordinal) in steps {
        path.push('/');
        let unclear =
            |c: char| matches!(c, '/' | '[' | ']' | '"') || c.is_whitespace() || c.is_control();
        if label.is_empty() || label.contains(unclear) {
            path += &Label(label).to_string().replace('\n', "\\n").replace('\t', "\\t");
        } else {
            path += label;
        }
        if ordinal > 1 || !label.starts_with('@') {
            _ = write!(path, "[{ordinal}]");
        }
    }
    path
}

/// The last steps of the way to one node.
struct PathToNode {
    node: u64,
    offset: u64,
    /// The depth of the first step.
    depth: usize,
    steps: Vec<(String, u64)>,
}

/// The first pass: the labels above each wanted node.
#[derive(Default)]
struct Ancestors<'a> {
    wanted: &'a [u64],
    nodes: u64,
    /// The labels of the open nodes, end to end, and where each starts.
    labels: String,
    starts: Vec<usize>,
    trails: Vec<PathToNode>,
}

impl Visitor for Ancestors<'_> {
    fn open(&mut self, label: &str, offset: u64) -> Result<(), Limit> {
        self.starts.push(self.labels.len());
        self.labels.push_str(label);
        if self.wanted.get(self.trails.len()) == Some(&self.nodes) {
            let depth = self.starts.len().saturating_sub(MOST_STEPS);
            let ends = self.starts[depth + 1..].iter().copied().chain([self.labels.len()]);
            let steps = self.starts[depth..].iter().zip(ends);
            let steps =
                steps.map(|(&start, end)| (self.labels[start..end].to_owned(), 0)).collect();
            self.trails.push(PathToNode { node: self.nodes, offset, depth, steps });
        }
        self.nodes += 1;
        Ok(())
    }

    fn close(&mut self) -> Result<(), Limit> {
        self.labels.truncate(self.starts.pop().unwrap_or(0));
        Ok(())
    }
}

/// The second pass: at each depth of a trail, how many siblings so far have had the trail's label.
struct Ordinals {
    nodes: u64,
    depth: usize,
    trails: Vec<PathToNode>,
}

impl Visitor for Ordinals {
    fn open(&mut self, label: &str, _: u64) -> Result<(), Limit> {
        for trail in self.trails.iter_mut().rev().take_while(|trail| trail.node >= self.nodes) {
            let step =
                |depth: usize| depth.checked_sub(trail.depth).filter(|&at| at < trail.steps.len());
            let (own, below) = (step(self.depth), step(self.depth + 1));
            if let Some(own) = own {
                trail.steps[own].1 += u64::from(trail.steps[own].0 == label);
            }
            if let Some(below) = below {
                trail.steps[below].1 = 0;
            }
        }
        (self.nodes, self.depth) = (self.nodes + 1, self.depth + 1);
        Ok(())
    }

    fn close(&mut self) -> Result<(), Limit> {
        self.depth -= 1;
        Ok(())
    }
}

impl Document {
    /// The places of a few nodes, in increasing order, found in memory proportional to the depth.
    pub(super) fn places(&self, nodes: &[u64], budget: &Budget) -> Result<Vec<Place>> {
        if nodes.is_empty() {
            return Ok(Vec::new());
        }
        let mut ancestors = Ancestors { wanted: nodes, ..Ancestors::default() };
        self.walk(&mut ancestors, budget)?;
        let mut ordinals = Ordinals { nodes: 0, depth: 0, trails: ancestors.trails };
        self.walk(&mut ordinals, budget)?;
        let offsets: Vec<u64> = ordinals.trails.iter().map(|trail| trail.offset).collect();
        let place = |(mut trail, (line, column)): (PathToNode, (usize, usize))| {
            let steps = trail.steps.iter().map(|(label, ordinal)| (label.as_str(), *ordinal));
            let path = path(steps, trail.depth > 0);
            let label = trail.steps.pop().unwrap_or_default().0;
            Place { node: trail.node as usize, label, line, column, path }
        };
        Ok(ordinals
            .trails
            .into_iter()
            .zip(self.input.locate(&offsets, budget)?)
            .map(place)
            .collect())
    }
}
