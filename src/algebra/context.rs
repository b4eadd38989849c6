//! Contexts: forests with a hole.

use std::fmt;

use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Event, Forest, ForestBuilder, Label};
use crate::kernel::witness::HOLE;

/// A forest in which one leaf is a hole. `Display` writes the hole as `□`, as in `a(□+b)`.
///
/// ```
/// use weald::algebra::Context;
///
/// let context = Context::new(&"a(x + b)".parse()?, 1)?;
/// assert_eq!(context.to_string(), "a(□+b)");
/// assert_eq!(context.apply(&"c + c".parse()?).to_string(), "a(c+c+b)");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Context {
    /// The hole's label is [`HOLE`].
    pub(super) forest: Forest,
    pub(super) hole: usize,
}

impl Context {
    /// `forest` with a hole in place of node number `leaf`. It is an error if that is not a leaf.
    pub fn new(forest: &Forest, leaf: usize) -> Result<Context> {
        if leaf >= forest.len() || forest.children(leaf).next().is_some() {
            return Err(Error::input(format!("node {leaf} is not a leaf of the forest")));
        }
        let forest = replace(forest, leaf, &Forest::tree(HOLE, &Forest::new()));
        Ok(Context { forest, hole: leaf })
    }

    /// The forest that has the trees of `forest` in place of the hole.
    pub fn apply(&self, forest: &Forest) -> Forest {
        replace(&self.forest, self.hole, forest)
    }
}

fn replace(outer: &Forest, leaf: usize, inner: &Forest) -> Forest {
    let mut builder = ForestBuilder::default();
    let mut copy = |from: &Forest, event| match event {
        Event::Open(node) => _ = builder.open(from.label(node).unwrap_or_default()),
        Event::Close(_) => builder.close(),
    };
    for event in outer.events() {
        if event == Event::Open(leaf) {
            inner.events().for_each(|event| copy(inner, event));
        } else if event != Event::Close(leaf) {
            copy(outer, event);
        }
    }
    builder.finish()
}

impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for event in self.forest.events() {
            match event {
                Event::Open(node) if node == self.hole => write!(f, "{separator}{HOLE}")?,
                Event::Open(node) => {
                    write!(f, "{separator}{}", Label(self.forest.label(node).unwrap_or_default()))?;
                }
                Event::Close(_) if separator == "+" => f.write_str(")")?,
                Event::Close(_) => {}
            }
            separator = if matches!(event, Event::Open(_)) { "(" } else { "+" };
        }
        Ok(())
    }
}
