//! The verdict and the examples, in MONA's words.

use std::fmt::{self, Write};

use crate::kernel::model::{Decision, Model, Structure, Value, Verdict};
use crate::kernel::signature::{Shape, Variable};
use crate::language::Language;

/// Displays a [`Decision`] as MONA does under its heading `ANALYSIS`.
///
/// ```
/// use weald::mona::Analysis;
/// use weald::{Format, Language, Options, Source};
///
/// let (source, options) = (Source::new("p.mona", "all1 p: ex1 q: p < q;"), Options::new());
/// let language = Language::parse(&source, Format::Mona, options.budget())?;
/// let decision = language.check(&options)?;
/// assert!(Analysis::new(&language, &decision).to_string().contains("Formula is valid"));
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis<'a> {
    variables: Vec<Variable>,
    decision: &'a Decision,
}

impl<'a> Analysis<'a> {
    /// `decision` is about `language`, whose models are words or binary trees.
    pub fn new(language: &Language, decision: &'a Decision) -> Analysis<'a> {
        Analysis { variables: language.variables(), decision }
    }
}

impl fmt::Display for Analysis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Decision { verdict, example, counterexample } = self.decision;
        let mut gap = match verdict {
            Verdict::Satisfiable => "",
            _ => writeln!(f, "Formula is {verdict}").map(|()| "\n")?,
        };
        let models = [("counter-example", counterexample), ("satisfying example", example)];
        let models = models.into_iter().filter_map(|(title, model)| Some((title, model.as_ref()?)));
        for (index, (title, model)) in models.enumerate() {
            if model.shape == Shape::Word {
                // A valid formula's example follows at once if there is nothing to show in it.
                let bare = *verdict == Verdict::Valid && self.variables.is_empty();
                let gap = if bare { "" } else { gap };
                writeln!(f, "{gap}A {title} of least length ({}) is:", model.size)?;
            } else {
                if index == 0 {
                    let names: Vec<_> = self.variables.iter().map(|each| &each.name[..]).collect();
                    writeln!(f, "{gap}Free variables are: {}", names.join(", "))?;
                }
                writeln!(f, "\nA {title} is:")?;
            }
            match &model.structure {
                Structure::Word | Structure::Trace => word(f, model)?,
                Structure::Tree(parents) => tree(f, model, parents)?,
                _ => writeln!(f, "(left out: its size is {})", model.size)?,
            }
            gap = "\n";
        }
        Ok(())
    }
}

fn boolean(value: &Value) -> char {
    if let Value::Bool(truth) = value { char::from(b'0' + u8::from(*truth)) } else { 'X' }
}

/// What the track of a variable with this value holds at a node.
fn bit(value: &Value, node: usize) -> char {
    let marked = match value {
        Value::Node(one) => *one == node,
        Value::Set(nodes) => nodes.binary_search(&node).is_ok(),
        Value::Bool(_) => return 'X',
    };
    char::from(b'0' + u8::from(marked))
}

fn word(f: &mut fmt::Formatter<'_>, model: &Model) -> fmt::Result {
    let length = usize::try_from(&model.size).unwrap_or(0);
    for (name, value) in &model.assignment {
        let track: String = (0..length).map(|position| bit(value, position)).collect();
        writeln!(f, "{name:<15} {} {track}", boolean(value))?;
    }
    writeln!(f)?;
    for (name, value) in &model.assignment {
        match value {
            Value::Node(position) => writeln!(f, "{name} = {position}")?,
            Value::Bool(truth) => writeln!(f, "{name} = {truth}")?,
            Value::Set(positions) => {
                let positions: Vec<_> = positions.iter().map(usize::to_string).collect();
                writeln!(f, "{name} = {{{}}}", positions.join(","))?;
            }
        }
    }
    Ok(())
}

fn tree(
    f: &mut fmt::Formatter<'_>,
    model: &Model,
    parents: &[Option<(usize, bool)>],
) -> fmt::Result {
    enum Item {
        Subtree(Option<usize>),
        Mark(char),
    }
    let values = || model.assignment.iter().map(|(_, value)| value);
    writeln!(f, "Booleans:\n{}\nUniverse <univ>:", values().map(boolean).collect::<String>())?;
    let mut children = vec![[None; 2]; parents.len()];
    for (node, (parent, right)) in parents.iter().enumerate().filter_map(|(n, p)| Some((n, (*p)?)))
    {
        children[parent][usize::from(right)] = Some(node);
    }
    let mut pending = vec![Item::Subtree((!parents.is_empty()).then_some(0))];
    while let Some(item) = pending.pop() {
        match item {
            Item::Mark(mark) => f.write_char(mark)?,
            Item::Subtree(None) => f.write_str("()")?,
            Item::Subtree(Some(node)) => {
                write!(f, "({},", values().map(|value| bit(value, node)).collect::<String>())?;
                let [left, right] = children[node].map(Item::Subtree);
                pending.extend([Item::Mark(')'), right, Item::Mark(','), left]);
            }
        }
    }
    writeln!(f, "\nUniverse <dummy>:\n()")
}
