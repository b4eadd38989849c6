//! Pictures of rules with ordered children.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Direction, Drawing, Line, Outline};

/// A picture of rules that are read from the root down: each a state, a label and the children.
pub(crate) fn draw_rules<'a>(
    states: impl Iterator<Item = String>,
    initial: impl Iterator<Item = u32>,
    rules: impl Iterator<Item = (u32, String, &'a [u32])>,
) -> Drawing {
    let mut drawing = Drawing::new(Direction::Right);
    let states: Vec<_> = states.map(|name| drawing.node(name, Outline::Circle)).collect();
    initial.for_each(|state| drawing.start(states[state as usize], ""));
    for (state, label, children) in rules {
        let rule = drawing.node(label, Outline::Box);
        drawing.edge(states[state as usize], rule, "", Line::Solid);
        for (&child, label) in positions(children) {
            drawing.edge(rule, states[child as usize], label, Line::Dashed);
        }
    }
    drawing
        .caption("A solid arrow picks a rule. Dashed arrows lead to the states of its children.");
    drawing
}

/// Each distinct child with the label of its one edge: its positions, unless it is an only child.
pub(crate) fn positions<T: Eq + Hash>(children: &[T]) -> impl Iterator<Item = (&T, String)> {
    let mut positions = FxHashMap::<&T, Vec<String>>::default();
    for (child, at) in children.iter().zip(1..) {
        positions.entry(child).or_default().extend((children.len() > 1).then(|| format!("{at}")));
    }
    children.iter().filter_map(move |child| Some((child, positions.remove(child)?.join(", "))))
}
