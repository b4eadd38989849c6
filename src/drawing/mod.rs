//! Pictures of forests, automata and algebras.
//!
//! Whatever can be drawn describes itself as a graph of labelled nodes and edges. The graph is
//! written as DOT for Graphviz to lay out, or is laid out here and written as SVG. Labels are plain
//! text in both, and a line feed in one starts a new line.

mod dot;
mod layout;
mod rules;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use self::rules::{draw_rules, positions};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;

/// A picture of a forest, an automaton or an algebra, which can be written as DOT or as SVG.
#[derive(Clone, Debug)]
pub struct Drawing {
    direction: Direction,
    ordered: bool,
    caption: String,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

/// The way that most edges point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Down,
    Right,
}

/// What is drawn around a label. Circles stretch to hold a long one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    Circle,
    DoubleCircle,
    Box,
}

/// How an edge is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    Solid,
    Dashed,
    /// Solid, with no arrowhead: a branch of a tree, or a cover in an order.
    Plain,
}

/// One cell of a grid. Emphasis shades it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub label: String,
    pub emphasis: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(usize);

#[derive(Clone, Debug)]
struct Node {
    body: Body,
    emphasis: bool,
}

#[derive(Clone, Debug)]
enum Body {
    Label(String, Outline),
    /// At least one row, all of one length, which is not zero.
    Grid(Vec<Vec<Cell>>),
    /// The unseen tail of a start arrow.
    Start,
}

#[derive(Clone, Debug)]
struct Edge {
    from: usize,
    to: usize,
    label: String,
    line: Line,
}

const SHADE: &str = "#ffe9a8";

impl Drawing {
    /// The picture in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        dot::write(self)
    }

    /// The picture as a standalone SVG document. Graphviz is not needed.
    ///
    /// Fails with [`Limit::Size`](crate::Limit::Size) if it is too large to lay out.
    pub fn to_svg(&self, budget: &Budget) -> Result<String> {
        let layout = layout::lay_out(self, budget);
        Ok(svg::write(self, &layout.map_err(|error| error.during("laying out the drawing"))?))
    }

    /// An empty graph, whose nodes will be arranged so that few edges cross.
    pub(crate) fn new(direction: Direction) -> Drawing {
        Drawing { direction, ordered: false, caption: String::new(), nodes: vec![], edges: vec![] }
    }

    /// An empty forest that grows downwards. Its roots stay in the order of their nodes, and
    /// children in the order of their edges. Sharing and cycles are allowed, but then only labels
    /// on the edges are sure to tell the order.
    pub(crate) fn ordered() -> Drawing {
        Drawing { ordered: true, ..Drawing::new(Direction::Down) }
    }

    /// Sets the text under the picture, such as a legend.
    pub(crate) fn caption(&mut self, text: impl Into<String>) {
        self.caption = text.into();
    }

    pub(crate) fn node(&mut self, label: impl Into<String>, outline: Outline) -> NodeId {
        self.add(Body::Label(label.into(), outline))
    }

    /// Adds a node that is a table. Short rows are filled with empty cells.
    pub(crate) fn grid(&mut self, mut rows: Vec<Vec<Cell>>) -> NodeId {
        let columns = rows.iter().map(Vec::len).fold(1, usize::max);
        rows.resize(rows.len().max(1), Vec::new());
        rows.iter_mut().for_each(|row| row.resize(columns, Cell::default()));
        self.add(Body::Grid(rows))
    }

    /// Shades a node.
    pub(crate) fn emphasize(&mut self, node: NodeId) {
        self.nodes[node.0].emphasis = true;
    }

    /// Adds an arrow from nowhere. Its label may be empty.
    pub(crate) fn start(&mut self, node: NodeId, label: impl Into<String>) {
        let tail = self.add(Body::Start);
        self.edge(tail, node, label, Line::Solid);
    }

    /// Adds an edge, whose label may be empty. Loops and parallel edges are allowed.
    pub(crate) fn edge(&mut self, from: NodeId, to: NodeId, label: impl Into<String>, line: Line) {
        self.edges.push(Edge { from: from.0, to: to.0, label: label.into(), line });
    }

    fn add(&mut self, body: Body) -> NodeId {
        self.nodes.push(Node { body, emphasis: false });
        NodeId(self.nodes.len() - 1)
    }

    /// The nodes that no edge enters from another node.
    fn roots(&self) -> Vec<usize> {
        let mut entered = vec![false; self.nodes.len()];
        self.edges.iter().for_each(|edge| entered[edge.to] |= edge.from != edge.to);
        (0..entered.len()).filter(|&node| !entered[node]).collect()
    }
}
