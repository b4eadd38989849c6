//! λ-terms, as flat arrays with children before parents, so that depth costs no stack.

use std::fmt;

use super::{Atom, Step};
use crate::kernel::ids::IdVec;

/// A λ-term, which may have free variables.
///
/// In text, `λx y. x (y z)` or `\x y. x (y z)`: application groups to the left, and the body of
/// an abstraction reaches as far to the right as it can.
///
/// ```
/// let term: weald::automata::nominal::Term = r"\x y. x (y z)".parse()?;
/// assert_eq!((term.size(), term.to_string().as_str()), (7, "λx. λy. x (y z)"));
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Term {
    /// In postorder.
    pub(crate) nodes: Vec<Step<usize>>,
    pub(crate) names: IdVec<Atom, String>,
}

impl Term {
    /// The number of variable occurrences, applications and abstractions.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        enum Piece {
            Text(&'static str),
            Node { node: usize, bracketed: bool },
        }
        let mut pieces = vec![Piece::Node { node: self.nodes.len() - 1, bracketed: false }];
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Node { node, bracketed: true } => {
                    f.write_str("(")?;
                    pieces.extend([Piece::Text(")"), Piece::Node { node, bracketed: false }]);
                }
                Piece::Node { node, .. } => match self.nodes[node] {
                    Step::Var(atom) => f.write_str(&self.names[atom])?,
                    Step::Lam(atom, body) => {
                        write!(f, "λ{}. ", self.names[atom])?;
                        pieces.push(Piece::Node { node: body, bracketed: false });
                    }
                    Step::App(left, right) => pieces.extend([
                        Piece::Node {
                            node: right,
                            bracketed: !matches!(self.nodes[right], Step::Var(_)),
                        },
                        Piece::Text(" "),
                        Piece::Node {
                            node: left,
                            bracketed: matches!(self.nodes[left], Step::Lam(..)),
                        },
                    ]),
                },
            }
        }
        Ok(())
    }
}
