//! From LTLf to the core logic, by the definition of each operator.
//!
//! A proposition is a set of positions, and a subformula has one free position. The outermost
//! operators are read at position 0, and have none.

use rustc_hash::FxHashMap;

use super::tree::{Binary, Leaf, Node, NodeId, Tree, Unary};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::signature::{Kind, Shape};
use crate::kernel::stack;
use crate::language::{Language, extent};
use crate::logic::{Atom, Formula, Nest, Store, Var};
use crate::text::Source;

/// A position, or `None` for 0.
type At = Option<Var>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Future,
    Past,
}

struct Lowering<'a> {
    source: &'a Source,
    tree: &'a Tree<'a>,
    store: Store,
    sets: FxHashMap<&'a str, Var>,
    /// The first position after the trace.
    end: Var,
    /// What a bare `X` stands for.
    next: Unary,
}

pub(super) fn lower(
    source: &Source,
    tree: &Tree,
    next: Unary,
    budget: &Budget,
) -> Result<Language> {
    let mut store = Store::new(Shape::Word, budget);
    store.allow(source.text().len());
    let (mut free, mut sets) = (Vec::new(), FxHashMap::default());
    for (node, _) in tree {
        if let Node::Leaf(Leaf::Proposition(name)) = *node {
            sets.entry(name).or_insert_with(|| {
                let set = store.fresh(Kind::Set);
                free.push((name.to_owned(), set));
                set
            });
        }
    }
    let end = store.fresh(Kind::Node);
    free.push((extent::END.to_owned(), end));
    free.push((extent::TRACE.to_owned(), store.fresh(Kind::Bool)));
    let mut lowering = Lowering { source, tree, store, sets, end, next };
    let formula = lowering.formula(NodeId::new(tree.len() - 1), None);
    let mut store = lowering.store;
    store.set_span(None);
    let defined = !store.atom(Atom::Position(0), &[end]);
    store.check()?;
    Ok(Language { defined, ..Language::new(store, formula, free, None) })
}

impl Lowering<'_> {
    fn formula(&mut self, id: NodeId, at: At) -> Formula {
        let nest = self.nest(id, at);
        self.store.finish(nest)
    }

    /// What is built from now on comes from this node's text.
    fn enter(&mut self, id: NodeId) {
        let bytes = &self.tree[id].1;
        self.store.set_span(Some(self.source.span(bytes.start, bytes.end)));
    }

    fn nest(&mut self, id: NodeId, at: At) -> Nest {
        if self.store.check().is_err() {
            return Formula::constant(true).into();
        }
        stack::guarded(|| match self.tree[id].0 {
            Node::Leaf(leaf) => {
                self.enter(id);
                self.leaf(leaf, at).into()
            }
            Node::Unary(Unary::Not, operand) => !self.nest(operand, at),
            Node::Unary(operator, operand) => self.unary(id, operator, operand, at).into(),
            Node::Binary(run @ (Binary::And | Binary::Or), _) => {
                let dual = run == Binary::Or;
                let operands = self.operands(id, run).into_iter();
                let parts: Vec<Nest> =
                    operands.map(|part| self.nest(part, at).negated_if(dual)).collect();
                self.enter(id);
                self.store.nest_and(parts).negated_if(dual)
            }
            Node::Binary(connective @ (Binary::Implies | Binary::Iff), sides) => {
                let [left, right] = sides.map(|side| self.nest(side, at));
                self.enter(id);
                match connective {
                    Binary::Iff => self.store.nest_iff(left, right),
                    _ => self.store.nest_or([!left, right]),
                }
            }
            Node::Binary(operator, sides) => self.binary(id, operator, sides, at).into(),
        })
    }

    /// The operands of a run of one connective, however it is bracketed.
    fn operands(&self, id: NodeId, run: Binary) -> Vec<NodeId> {
        let (mut pending, mut operands) = (vec![id], Vec::new());
        while let Some(id) = pending.pop() {
            match self.tree[id].0 {
                Node::Binary(own, [left, right]) if own == run => pending.extend([right, left]),
                _ => operands.push(id),
            }
        }
        operands
    }

    fn leaf(&mut self, leaf: Leaf, at: At) -> Formula {
        let x = at.unwrap_or_else(|| self.store.fresh(Kind::Node));
        let claim = match leaf {
            Leaf::Constant(value) => return Formula::constant(value),
            Leaf::Last => self.store.atom(Atom::Plus(1), &[x, self.end]),
            Leaf::Proposition(name) => self.store.atom(Atom::In, &[x, self.sets[name]]),
        };
        if at.is_some() {
            return claim;
        }
        let is_first = self.store.atom(Atom::Position(0), &[x]);
        self.some(x, [is_first, claim])
    }

    fn some(&mut self, position: Var, conditions: impl IntoIterator<Item = Formula>) -> Formula {
        let body = self.store.and(conditions);
        self.store.exists(&[position], body)
    }

    fn unary(&mut self, id: NodeId, operator: Unary, operand: NodeId, at: At) -> Formula {
        use Direction::{Future, Past};
        use Unary::*;
        let operator = if operator == Next { self.next } else { operator };
        let dual = matches!(operator, WeakNext | Always | WeakYesterday | Historically);
        let y = self.store.fresh(Kind::Node);
        let goal = self.formula(operand, Some(y)).negated_if(dual);
        self.enter(id);
        let conditions = match (operator, at) {
            (Eventually | Always, _) => [self.onward(Future, at, y), self.inside(y)],
            (Once | Historically, _) => [self.onward(Past, at, y), Formula::constant(true)],
            (Yesterday | WeakYesterday, None) => return Formula::constant(dual),
            (Yesterday | WeakYesterday, Some(x)) => {
                [self.store.atom(Atom::Plus(1), &[y, x]), Formula::constant(true)]
            }
            (_, None) => [self.store.atom(Atom::Position(1), &[y]), self.inside(y)],
            (_, Some(x)) => [self.store.atom(Atom::Plus(1), &[x, y]), self.inside(y)],
        };
        self.some(y, conditions.into_iter().chain([goal])).negated_if(dual)
    }

    /// Each of these operators is an "until", forward or backward, perhaps negated.
    fn binary(&mut self, id: NodeId, operator: Binary, sides: [NodeId; 2], at: At) -> Formula {
        let [y, z] = [(); 2].map(|()| self.store.fresh(Kind::Node));
        let dual = matches!(operator, Binary::Release | Binary::WeakUntil);
        let [left, right] = sides.map(|side| self.formula(side, Some(y)).negated_if(dual));
        self.enter(id);
        let (hold, goal) = match operator {
            Binary::StrongRelease | Binary::WeakUntil => {
                (right.clone(), self.store.and([left, right]))
            }
            _ => (left, right),
        };
        let hold = hold.rename(|var| if var == y { z } else { var });
        let (direction, short_of_goal, inside) = match operator {
            Binary::Since => (Direction::Past, [y, z], Formula::constant(true)),
            _ => (Direction::Future, [z, y], self.inside(y)),
        };
        let failure =
            [self.onward(direction, at, z), self.store.atom(Atom::Less, &short_of_goal), !hold];
        let conditions = [self.onward(direction, at, y), inside, goal, !self.some(z, failure)];
        self.some(y, conditions).negated_if(dual)
    }

    fn inside(&mut self, position: Var) -> Formula {
        self.store.atom(Atom::Less, &[position, self.end])
    }

    /// `position` is `at`, or lies in this direction from it.
    fn onward(&mut self, direction: Direction, at: At, position: Var) -> Formula {
        match (direction, at) {
            (Direction::Future, None) => Formula::constant(true),
            (Direction::Future, Some(x)) => !self.store.atom(Atom::Less, &[position, x]),
            (Direction::Past, None) => self.store.atom(Atom::Position(0), &[position]),
            (Direction::Past, Some(x)) => !self.store.atom(Atom::Less, &[x, position]),
        }
    }
}
