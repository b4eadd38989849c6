//! Questions about XML schemas: their setting, and what their answers say besides yes or no.

use serde_json::{Value as Json, json};

use super::documents::place::place_json;
use super::model;
use super::outcome::Outcome;
use super::style::{counted, headline};
use crate::automata::schema::finding::{Unchecked, Violation};
use crate::documents::{Validity, XmlOptions};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Position, Result};
use crate::kernel::options::Options;
use crate::language::description::Description;
use crate::language::documents::WithinSchema;
use crate::language::schema::{Compatibility, Schema};
use crate::text::namespaces::Namespaces;

/// The text lists this many places; JSON has them all.
const MOST_SHOWN: usize = 20;

/// What holds for all the operands of a question.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    /// Only its members count as models.
    pub schema: Option<Description>,
    pub root: Option<String>,
    pub namespaces: Namespaces,
    pub xml: XmlOptions,
}

impl Setting {
    /// Gives the root, the prefixes and the visible parts to every XML schema: its own, and those
    /// among `operands`. One that does not allow the root then has no documents, but some must.
    pub fn configure(&mut self, operands: &mut [Description]) -> Result<()> {
        let (mut has_root, mut refusal) = (false, None);
        for description in operands.iter_mut().chain(&mut self.schema) {
            let Description::Schema(schema) = description else { continue };
            *schema = schema.clone().with_namespaces(self.namespaces.clone()).with_xml(self.xml);
            match self.root.as_ref().map(|root| schema.clone().with_root(root)) {
                None => {}
                Some(Ok(rooted)) => (*schema, has_root) = (rooted, true),
                Some(Err(error)) => {
                    *schema = schema.clone().without_documents();
                    refusal = refusal.or(Some(error));
                }
            }
        }
        if self.root.is_none() || has_root {
            return Ok(());
        }
        Err(refusal.unwrap_or_else(|| {
            Error::input("a root can be chosen only for a DTD, a RELAX NG grammar or an XML Schema")
                .with_help("give one with --schema")
        }))
    }

    /// The operands as the question is to see them.
    pub fn apply(
        mut self,
        mut operands: Vec<Description>,
        options: &Options,
    ) -> Result<Vec<Description>> {
        self.configure(&mut operands)?;
        let Some(schema) = &self.schema else { return Ok(operands) };
        operands.iter().map(|operand| operand.within(schema, options)).collect()
    }
}

/// A description with the same models of at most `nodes` nodes, for which large counts cost less.
pub fn up_to(nodes: Option<usize>, mut description: Description) -> Description {
    if let Description::Schema(schema) | Description::Within(WithinSchema { schema, .. }) =
        &mut description
    {
        schema.visible.most_nodes = nodes.and_then(|nodes| u64::try_from(nodes).ok());
    }
    description
}

fn position_json(position: Option<&Position>) -> Json {
    position.map(|at| json!({"file": at.file(), "line": at.line(), "column": at.column()})).into()
}

/// A list of places under a heading, after an empty line. An empty list gives nothing.
fn paragraph(heading: &str, lines: Vec<String>) -> String {
    let mut text = if lines.is_empty() { String::new() } else { format!("\n{heading}:\n") };
    text.extend(lines.iter().take(MOST_SHOWN).map(|line| format!("  {line}\n")));
    if lines.len() > MOST_SHOWN {
        text += &format!("  and {} more, which --json lists\n", lines.len() - MOST_SHOWN);
    }
    text
}

fn unchecked_json(unchecked: &[Unchecked]) -> Json {
    let entry = |each: &Unchecked| {
        let mut json = position_json(Some(&each.position));
        json["what"] = each.what.as_str().into();
        json
    };
    unchecked.iter().map(entry).collect()
}

/// Adds what an answer has left undecided.
pub fn add_unchecked(outcome: &mut Outcome, unchecked: &[Unchecked]) {
    let heading = format!("{} left unchecked", counted(unchecked.len(), "thing"));
    outcome.text += &paragraph(&heading, unchecked.iter().map(Unchecked::to_string).collect());
    outcome.json["unchecked"] = unchecked_json(unchecked);
}

/// Adds the keys of the operands' XML schemas, if they have any. No automaton expresses them.
pub fn add_keys<const N: usize>(outcome: &mut Outcome, operands: [&Description; N]) {
    let mut keys = Vec::new();
    for operand in operands {
        if let Description::Schema(schema) | Description::Within(WithinSchema { schema, .. }) =
            operand
        {
            let mut own = schema.unchecked();
            own.retain(|key| !keys.contains(key));
            keys.extend(own);
        }
    }
    if !keys.is_empty() {
        add_unchecked(outcome, &keys);
    }
}

/// Adds what some comparisons that hold have left undecided, or set aside.
pub fn add_reservations(outcome: &mut Outcome, answers: &[Compatibility]) {
    let unchecked: Vec<Unchecked> =
        answers.iter().flat_map(|answer| answer.unchecked.clone()).collect();
    add_unchecked(outcome, &unchecked);
    if let Some(document) = answers.iter().find_map(|answer| answer.set_aside.as_ref()) {
        outcome.text +=
            &model::text("except for documents with a needless xsi:type, such as this", document);
        outcome.json["set_aside"] = model::json(Some(document));
    }
}

/// Adds the elements that no valid document can contain.
pub fn add_dead_elements(outcome: &mut Outcome, schema: &Schema, budget: &Budget) -> Result<()> {
    let dead = schema.dead_elements(budget)?;
    let lines = dead.iter().map(|element| format!("{}: {}", element.position, element.name));
    let heading = format!("{} that no valid document can contain", counted(dead.len(), "element"));
    outcome.text += &paragraph(&heading, lines.collect());
    outcome.json["dead_elements"] = dead.iter().map(|element| element.name.as_str()).collect();
    Ok(())
}

fn violation_json(violation: &Violation) -> Json {
    json!({
        "path": violation.path,
        "element": violation.element,
        "message": violation.message,
        "declaration": position_json(violation.declaration.as_ref()),
    })
}

/// Adds why the witness of a comparison fails. `sides` are the one that has it and the other.
pub fn add_violation(outcome: &mut Outcome, answer: &Compatibility, [own, other]: [&str; 2]) {
    let Some(violation) = &answer.violation else { return };
    outcome.text +=
        &format!("\nthe {other} refuses it at {}: {}\n", violation.path, violation.message);
    outcome.text.extend(
        violation.declaration.iter().map(|at| format!("  {at}: the {other} declares that here\n")),
    );
    outcome
        .text
        .extend(answer.allowed_by.iter().map(|at| format!("  {at}: the {own} allows it here\n")));
    outcome.json["violation"] = violation_json(violation);
    outcome.json["violation"]["allowed_by"] = position_json(answer.allowed_by.as_ref());
}

pub fn validity_text(file: &str, validity: &Validity) -> String {
    let accepted = validity.violation.is_none();
    let mut text = format!("{file}: {}", headline(accepted, ["accepted", "rejected"]));
    if let Some((violation, place)) = &validity.violation {
        text += &format!(
            "  {}\n    at {file}:{}:{}: {}\n",
            violation.message, place.line, place.column, place.path
        );
        text.extend(violation.declaration.iter().map(|at| format!("    declared at {at}\n")));
    }
    text.extend(validity.unchecked.iter().map(|each| format!("  unchecked: {each}\n")));
    text
}

pub fn validity_json(file: &str, validity: &Validity) -> Json {
    let mut json = json!({"file": file, "accepted": validity.violation.is_none()});
    if let Some((violation, place)) = &validity.violation {
        let mut failure = violation_json(violation);
        (failure["nodes"], failure["occurrences"]) = (json!([place_json(place)]), 1.into());
        json["failures"] = json!([failure]);
    } else {
        json["unchecked"] = unchecked_json(&validity.unchecked);
    }
    if !validity.unread_entities.is_empty() {
        json["unread_entities"] = json!(validity.unread_entities);
    }
    json
}
