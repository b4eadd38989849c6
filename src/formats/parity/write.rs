//! Regular terms as equations and as drawings.

use std::fmt;

use super::equations::MAGIC;
use crate::automata::parity::{Child, NodeId, Term};
use crate::drawing::{Drawing, Line, Outline, positions};
use crate::kernel::forest::Label;
use crate::text::header;

impl Term<String> {
    /// A picture of the graph, with the positions of children on its edges and ports in boxes.
    pub fn draw(&self) -> Drawing {
        let mut drawing = Drawing::ordered();
        let nodes: Vec<_> =
            self.nodes().map(|(label, _)| drawing.node(label, Outline::Circle)).collect();
        drawing.start(nodes[0], "");
        for ((_, children), &parent) in self.nodes().zip(&nodes) {
            for (child, label) in positions(children) {
                let target = match *child {
                    Child::Node(node) => nodes[node],
                    Child::Port(port) => drawing.node(format!("port {}", port + 1), Outline::Box),
                };
                drawing.edge(parent, target, label, Line::Solid);
            }
        }
        drawing
    }

    /// The text of a file: the header line, and the equations.
    pub fn to_file(&self) -> String {
        format!("{MAGIC} {}\n{self}\n", header::VERSION)
    }
}

/// One equation a line: for the root, and for each node that several edges enter.
impl fmt::Display for Term<String> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.entries();
        let named: Vec<usize> = (0..self.nodes.len())
            .filter(|&node| node == 0 || entries.get(NodeId::new(node)).len() > 1)
            .collect();
        for (number, &root) in named.iter().enumerate() {
            write!(f, "{}t{number} = ", if number == 0 { "" } else { "\n" })?;
            let mut open = vec![(root, 0)];
            while let Some((node, done)) = open.pop() {
                let (label, children) = &self.nodes[node];
                let like_a_name =
                    || label.strip_prefix('t').is_some_and(|rest| rest.parse::<usize>().is_ok());
                match (done, children.len() - done) {
                    (0, 0) if like_a_name() => write!(f, "\"{label}\"")?,
                    (0, 0) => write!(f, "{}", Label(label))?,
                    (0, _) => write!(f, "{}(", Label(label))?,
                    (_, 0) => f.write_str(")")?,
                    _ => f.write_str(", ")?,
                }
                let Some(&child) = children.get(done) else { continue };
                open.push((node, done + 1));
                match child {
                    Child::Port(port) => write!(f, "{}", port + 1)?,
                    Child::Node(node) => match named.binary_search(&node) {
                        Ok(number) => write!(f, "t{number}")?,
                        Err(_) => open.push((node, 0)),
                    },
                }
            }
            f.write_str(";")?;
        }
        Ok(())
    }
}
