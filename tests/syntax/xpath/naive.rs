//! XPath evaluated as its definition reads, one node at a time.

use std::collections::BTreeSet;

use super::expressions::{Condition, NAMESPACE, Number, Path};
use super::trees::{Kind, Node, Tree};

pub type Nodes = BTreeSet<usize>;

#[derive(Clone, Copy)]
struct Context {
    node: usize,
    position: f64,
    size: f64,
}

/// What `path` selects from the document node.
pub fn select(tree: &Tree, path: &Path) -> Nodes {
    from(tree, path, 0)
}

fn from(tree: &Tree, path: &Path, node: usize) -> Nodes {
    match path {
        Path::Root => [0].into(),
        Path::Step(name, test, predicates) => {
            let mut list = axis(tree, name, node);
            list.retain(|&other| passes(&tree.nodes[other], test, name));
            predicates.iter().fold(list, |list, own| filter(tree, list, own)).into_iter().collect()
        }
        Path::Filter(base, predicate) => {
            filter(tree, from(tree, base, node).into_iter().collect(), predicate)
                .into_iter()
                .collect()
        }
        Path::Join(left, operator, right) => {
            let left = from(tree, left, node);
            let onward =
                |starts: Nodes| starts.into_iter().flat_map(|own| from(tree, right, own)).collect();
            match *operator {
                "/" => onward(left),
                "//" => onward(
                    left.iter().flat_map(|&own| axis(tree, "descendant-or-self", own)).collect(),
                ),
                "|" => &left | &from(tree, right, node),
                "intersect" => &left & &from(tree, right, node),
                _ => &left - &from(tree, right, node),
            }
        }
    }
}

/// The nodes of an axis, in its order.
fn axis(tree: &Tree, name: &str, node: usize) -> Vec<usize> {
    let parent = |node: usize| tree.nodes[node].parent;
    let is_child = |node: usize| tree.nodes[node].kind != Kind::Attribute;
    let below =
        |low, high| std::iter::successors(parent(low), |&up| parent(up)).any(|up| up == high);
    // libxml2 goes sideways from an attribute's element.
    let owner = if is_child(node) { node } else { parent(node).unwrap() };
    let sibling = |other| is_child(node) && is_child(other) && parent(other) == parent(node);
    let on_axis = |&other: &usize| match name {
        "self" => other == node,
        "child" => parent(other) == Some(node) && is_child(other),
        "attribute" => parent(other) == Some(node) && !is_child(other),
        "parent" => parent(node) == Some(other),
        "descendant" => below(other, node) && is_child(other),
        "descendant-or-self" => other == node || below(other, node) && is_child(other),
        "ancestor" => below(node, other),
        "ancestor-or-self" => other == node || below(node, other),
        "following-sibling" => other > node && sibling(other),
        "preceding-sibling" => other < node && sibling(other),
        "following" => other > owner && is_child(other) && !below(other, owner),
        _ => other < owner && is_child(other) && !below(owner, other),
    };
    let mut nodes: Vec<usize> = (0..tree.nodes.len()).filter(on_axis).collect();
    if name.starts_with("ancestor") || name.starts_with("preceding") {
        nodes.reverse();
    }
    nodes
}

fn passes(node: &Node, test: &str, axis: &str) -> bool {
    let principal = if axis == "attribute" { Kind::Attribute } else { Kind::Element };
    let (namespace, local) = test.strip_prefix("p:").map_or(("", test), |local| (NAMESPACE, local));
    match test {
        "node()" => true,
        "text()" => node.kind == Kind::Text,
        "comment()" => node.kind == Kind::Comment,
        "processing-instruction('a')" => node.kind == Kind::Instruction && node.name == "a",
        "*" => node.kind == principal,
        _ => {
            node.kind == principal
                && node.namespace == namespace
                && [node.local(), "*"].contains(&local)
        }
    }
}

fn filter(tree: &Tree, list: Vec<usize>, predicate: &Condition) -> Vec<usize> {
    let size = list.len() as f64;
    let contexts =
        list.into_iter().zip(1..).map(|(node, at)| Context { node, position: at.into(), size });
    contexts
        .filter(|&context| holds(tree, predicate, context))
        .map(|context| context.node)
        .collect()
}

fn holds(tree: &Tree, condition: &Condition, context: Context) -> bool {
    let nodes = |path| from(tree, path, context.node);
    let number = |number: &Number| match number {
        Number::Constant(value) => *value,
        Number::Position => context.position,
        Number::Last(less) => context.size - f64::from(*less),
        Number::Count(path) => from(tree, path, context.node).len() as f64,
    };
    match condition {
        Condition::Selects(path) => !nodes(path).is_empty(),
        Condition::Not(inner) => !holds(tree, inner, context),
        Condition::Join(left, "and", right) => {
            holds(tree, left, context) && holds(tree, right, context)
        }
        Condition::Join(left, "or", right) => {
            holds(tree, left, context) || holds(tree, right, context)
        }
        Condition::Join(left, operator, right) => {
            compare(holds(tree, left, context), operator, holds(tree, right, context))
        }
        Condition::Constant(value) => *value,
        Condition::Value(path, operator, literal) => nodes(path)
            .iter()
            .any(|&node| compare(tree.nodes[node].value.as_str(), operator, literal)),
        Condition::Name(function, argument, operator, literal) => {
            let node =
                argument.as_ref().map_or(Some(context.node), |path| nodes(path).first().copied());
            let node = &tree.nodes[node.unwrap_or(0)];
            compare(if *function == "name" { &node.name } else { node.local() }, operator, literal)
        }
        Condition::Compare(left, operator, right) => compare(number(left), operator, number(right)),
        Condition::At(position) => number(position) == context.position,
        Condition::Even => context.position % 2.0 == 0.0,
        Condition::Contains => tree.nodes[context.node].value.contains('1'),
    }
}

fn compare<T: PartialOrd>(left: T, operator: &str, right: T) -> bool {
    match operator {
        "=" => left == right,
        "!=" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        _ => left >= right,
    }
}
