//! What `check --explain` adds to the verdict.

use serde_json::{Value as Json, json};

use super::language::Answer;
use super::outcome::{Outcome, Partial};
use crate::kernel::error::Result;
use crate::kernel::options::Options;
use crate::language::conflict::{Conflict, Statement};
use crate::language::description::Description;

/// Adds a conflict to the outcome of checking `subject`, if that has found it unsatisfiable.
pub fn explain(mut outcome: Outcome, subject: &Description, options: &Options) -> Partial {
    outcome.json["conflict"] = Json::Null;
    if outcome.json["verdict"] != Answer::Unsatisfiable.to_string() {
        return Partial { outcome, interrupted: None };
    }
    let conflict = match find(subject, options) {
        Ok(Some(conflict)) => conflict,
        other => {
            outcome.text.extend(other.is_ok().then_some("\nit has no statements to blame\n"));
            return Partial { outcome, interrupted: other.err() };
        }
    };
    outcome.text += &text(&conflict);
    outcome.json["conflict"] = conflict.statements.iter().map(statement_json).collect();
    outcome.json["needs_schema"] = conflict.needs_schema.into();
    outcome.json["minimal"] = conflict.is_minimal().into();
    Partial { outcome, interrupted: conflict.interrupted }
}

/// Gives `None` for an automaton or a schema by itself.
fn find(subject: &Description, options: &Options) -> Result<Option<Conflict>> {
    if !matches!(subject, Description::Language(_) | Description::Within(_)) {
        return Ok(None);
    }
    let language = subject.to_language(options.budget())?;
    let has_causes = !language.statements.is_empty() || language.has_premise();
    Ok(has_causes.then(|| language.explain_unsatisfiable(options)))
}

fn text(conflict: &Conflict) -> String {
    let Conflict { statements, needs_schema, .. } = conflict;
    let heading = match (statements.len(), needs_schema) {
        (0, true) => return "\nthe schema leaves no model, whatever the statements say\n".into(),
        (0, false) => return "\nthere is no model, whatever the statements say\n".into(),
        (1, _) => "this statement cannot hold".to_owned(),
        (count, _) => format!("these {count} statements cannot all hold"),
    };
    let schema = if *needs_schema { " under the schema" } else { "" };
    let doubt = if conflict.is_minimal() { "" } else { " (less may be enough)" };
    let mut text = format!("\n{heading}{schema}{doubt}:\n");
    for Statement { text: own, position, .. } in statements {
        let lines: Vec<&str> = own.lines().map(str::trim).collect();
        text += &format!("  {position}: {}\n", lines.join("\n      "));
    }
    text
}

fn statement_json(Statement { number, text, position }: &Statement) -> Json {
    json!({
        "number": number,
        "text": text,
        "file": position.file(),
        "line": position.line(),
        "column": position.column(),
    })
}
