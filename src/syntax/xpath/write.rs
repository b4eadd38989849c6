//! A lowered expression as a file in the formula language.
//!
//! A large subformula that occurs twice becomes a predicate, so the text is as long as the
//! expression and not exponentially longer.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::lower::{Lowering, SELECTED};
use super::node::Kinds;
use super::plan::Plan;
use crate::kernel::forest::Label;
use crate::kernel::signature::Kind;
use crate::kernel::stack;
use crate::logic::{Atom, Body, Formula, Id, Store, Var};
use crate::text::Span;

/// A subformula with no more atoms is written out wherever it occurs.
const MOST_REPEATED: u32 = 2;

/// The file. Its last statement is the selection, and the others say what a document is.
pub(super) fn formula(
    expression: &Span,
    plan: &Plan,
    lowering: &Lowering,
    statements: &[Formula],
    selects_document: bool,
) -> String {
    let mut text = format!("# The nodes {SELECTED} that `{}` selects.\n", expression.excerpt());
    let flags = [
        (plan.sees(Kinds::ATTRIBUTE), " --attributes"),
        (plan.sees(Kinds::TEXT), " --text"),
        (!plan.literals.is_empty(), " --values"),
    ];
    let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
    if !flags.is_empty() {
        _ = writeln!(text, "# Documents are forests as with{flags}. `_` counts as an element.");
    }
    if selects_document {
        text += "# The document node may be selected too, but is no node of a forest.\n";
    }
    let mut free = vec![(lowering.to, SELECTED.to_owned())];
    let unknowns = lowering.doubts.iter().filter_map(|doubt| Some((doubt.set?, &doubt.span)));
    for (set, span) in unknowns {
        if statements.iter().any(|statement| statement.args.contains(&set)) {
            _ = writeln!(text, "# U{} is the unknown `{}`.", free.len(), span.excerpt());
            free.push((set, format!("U{}", free.len())));
        }
    }
    let names: Vec<&str> = free.iter().map(|(_, name)| name.as_str()).collect();
    _ = writeln!(text, "free {};\n", names.join(", "));

    let mut writer = Writer { store: &lowering.store, predicates: BTreeMap::new(), text };
    writer.define_shared(statements);
    for statement in statements {
        let name = |var| free.iter().find(|named| named.0 == var).map(|named| named.1.clone());
        let args = statement.args.iter().filter_map(|&var| name(var)).collect();
        writer.shape(statement.id, statement.negated, args, 0, false);
        writer.text += ";\n";
    }
    writer.text
}

struct Writer<'a> {
    store: &'a Store,
    /// The names of the shapes that have been defined.
    predicates: BTreeMap<Id, String>,
    text: String,
}

fn variable(var: Var, stem: &str, number: usize) -> String {
    let stem = if var.kind() == Kind::Set { stem.to_uppercase() } else { stem.to_owned() };
    format!("{stem}{number}")
}

impl Writer<'_> {
    fn define_shared(&mut self, statements: &[Formula]) {
        let (mut uses, mut pending) = (BTreeMap::<Id, usize>::new(), Vec::from_iter(statements));
        while let Some(formula) = pending.pop() {
            let count = uses.entry(formula.id).or_default();
            *count += usize::from(self.store.size(formula) > MOST_REPEATED);
            if *count == 1 {
                pending.extend(self.store.body(formula.id).parts());
            }
        }
        // Parts have smaller ids than the whole, so each is defined before it is used.
        for (&id, _) in uses.iter().filter(|(_, count)| **count > 1) {
            let name = format!("part{}", self.predicates.len() + 1);
            let params = self.store.params(id).iter();
            let params: Vec<_> = params.map(|&var| variable(var, "p", var.index() + 1)).collect();
            _ = write!(self.text, "pred {name}({}) = ", params.join(", "));
            self.shape(id, false, params, 0, false);
            self.text += ";\n";
            self.predicates.insert(id, name);
        }
    }

    /// Writes a shape with these names for its parameters, below `depth` bound variables. If it is
    /// `nested`, it gets the brackets that an operand needs.
    fn shape(&mut self, id: Id, negated: bool, mut names: Vec<String>, depth: usize, nested: bool) {
        let (body, sign) = (self.store.body(id), if negated { "~" } else { "" });
        if let Some(name) = self.predicates.get(&id) {
            _ = write!(self.text, "{sign}{name}({})", names.join(", "));
            return;
        }
        let (open, close) = if nested { ("(", ")") } else { ("", "") };
        match body {
            Body::True => self.text += if negated { "false" } else { "true" },
            Body::Atom(atom, vars) => {
                let args: Vec<&str> = vars.iter().map(|var| names[var.index()].as_str()).collect();
                self.text += &format!("{sign}{}", self.atom(*atom, &args));
            }
            Body::And(parts) => {
                self.text += open;
                for (index, part) in parts.iter().enumerate() {
                    self.text += if index == 0 {
                        ""
                    } else if negated {
                        " | "
                    } else {
                        " & "
                    };
                    // A conjunction within a conjunction needs no brackets.
                    let is_alike =
                        !part.negated && matches!(self.store.body(part.id), Body::And(_));
                    self.part(part, negated, &names, depth, !is_alike);
                }
                self.text += close;
            }
            Body::Iff([left, right]) => {
                self.text += open;
                self.part(left, negated, &names, depth, true);
                self.text += " <-> ";
                self.part(right, false, &names, depth, true);
                self.text += close;
            }
            Body::Exists(bound, body) => {
                let fresh = bound.iter().zip(depth + 1..).map(|(&var, at)| variable(var, "y", at));
                let fresh: Vec<_> = fresh.collect();
                _ = write!(self.text, "{sign}{open}exists {}: ", fresh.join(", "));
                names.extend(fresh);
                self.part(body, false, &names, depth + bound.len(), false);
                self.text += close;
            }
        }
    }

    fn part(&mut self, part: &Formula, negate: bool, names: &[String], depth: usize, nested: bool) {
        let args = part.args.iter().map(|var| names[var.index()].clone()).collect();
        stack::guarded(|| self.shape(part.id, part.negated != negate, args, depth, nested));
    }

    /// One of the atoms that the lowering makes.
    fn atom(&self, atom: Atom, args: &[&str]) -> String {
        let name = match atom {
            Atom::In => return format!("{}({})", args[1], args[0]),
            Atom::Equal => return format!("({} = {})", args[0], args[1]),
            Atom::SizeAtLeast(size) => return format!("(size({}) >= {size})", args[0]),
            Atom::NonEmpty => return "(exists node: true)".to_owned(),
            Atom::Label(label) => &format!("L_{}", Label(self.store.label_name(label))),
            Atom::Child => "C",
            Atom::Descendant => "C+",
            Atom::Next => "N",
            Atom::Later => "N+",
            Atom::Before => "before",
            Atom::Root => "root",
            Atom::Leaf => "leaf",
            Atom::First => "first",
            Atom::Last => "last",
            _ => "empty",
        };
        format!("{name}({})", args.join(", "))
    }
}
