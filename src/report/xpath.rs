//! Checking and comparing XPath expressions.

use serde_json::{Value as Json, json};

use super::language::{Answer, EQUIV, IMPLIES, Sought, verdict_line};
use super::model;
use super::outcome::Outcome;
use super::schema::Setting;
use super::style::{counted, headline};
use crate::documents::XmlOptions;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::options::Options;
use crate::language::description::Description;
use crate::syntax::xpath::{Note, XPath, XPathAnswer, XPathContext, XPathWitness};
use crate::text::Source;

/// Expressions, and what they are read against.
pub struct Expressions<const N: usize> {
    pub each: [XPath; N],
    pub context: XPathContext,
}

/// What expressions are read against in a setting.
pub fn context(mut setting: Setting) -> Result<XPathContext> {
    setting.configure(&mut [])?;
    let context = XPathContext::new().with_namespaces(setting.namespaces);
    Ok(setting.schema.into_iter().fold(context, XPathContext::with_schema))
}

/// An expression that stands where any formula may. The schema is yet to be applied to it.
pub fn as_formula(source: &Source, setting: &Setting, budget: &Budget) -> Result<Description> {
    if setting.xml != XmlOptions::default() {
        let error = Error::input("an XPath expression chooses which nodes it sees");
        return Err(error.with_help("leave out --attributes, --text and --values"));
    }
    // The root may be meant for another operand.
    let root = setting.root.clone().filter(|_| setting.schema.is_some());
    let context = context(Setting { root, ..setting.clone() })?;
    XPath::parse(source, budget)?.to_language(&context, budget).map(Description::Language)
}

/// Whether an expression can select anything. The answer is no if another verdict is `expected`.
pub fn check(
    Expressions { each: [xpath], context }: &Expressions<1>,
    sought: Sought,
    expected: Option<Answer>,
    options: &Options,
) -> Result<Outcome> {
    if sought == Sought::Counterexample || matches!(expected, Some(Answer::Valid | Answer::Invalid))
    {
        let error =
            Error::input("an XPath expression is satisfiable or unsatisfiable, never valid");
        return Err(
            error.with_help("to ask whether it selects all that another does, use `implies`")
        );
    }
    let found = xpath.example(context, options)?;
    let answer = if found.witness.is_some() { Answer::Satisfiable } else { Answer::Unsatisfiable };
    let (met, line) = verdict_line(answer, expected);
    let json = json!({"verdict": answer.to_string(), "example": null, "counterexample": null});
    Ok(explained(Outcome::answer(met, line, json), &found, "example", "example"))
}

pub fn equiv(
    Expressions { each: [first, second], context }: &Expressions<2>,
    options: &Options,
) -> Result<Outcome> {
    let found = first.distinguish(second, context, options)?;
    let mut outcome = comparison(EQUIV, &found);
    if let Some(witness) = &found.witness {
        outcome.json["accepted_by"] = side(witness).into();
    }
    Ok(outcome)
}

pub fn implies(
    Expressions { each: [first, second], context }: &Expressions<2>,
    options: &Options,
) -> Result<Outcome> {
    Ok(comparison(IMPLIES, &first.example_not_in(second, context, options)?))
}

fn side(witness: &XPathWitness) -> &'static str {
    if witness.in_first { "first" } else { "second" }
}

fn comparison(answers: [&str; 2], found: &XPathAnswer) -> Outcome {
    let holds = found.witness.is_none();
    let title = format!("only in the {}", found.witness.as_ref().map_or("", side));
    let json = json!({"holds": holds, "witness": null});
    explained(Outcome::answer(holds, headline(holds, answers), json), found, "witness", &title)
}

/// Adds the witness, as `field` and under `title`, and the notes.
fn explained(mut outcome: Outcome, found: &XPathAnswer, field: &str, title: &str) -> Outcome {
    if let Some(witness) = &found.witness {
        outcome.text += &witness_text(title, witness);
        outcome.json[field] = model::json(Some(&witness.model));
        outcome.json[field]["path"] = witness.path.clone().into();
    }
    if !found.notes.is_empty() {
        outcome.text.push('\n');
        outcome.text.extend(found.notes.iter().map(|note| format!("note: {note}\n")));
        outcome.json["notes"] = found.notes.iter().map(note_json).collect();
    }
    outcome
}

fn witness_text(title: &str, witness: &XPathWitness) -> String {
    let Some(marked) = witness.model.indented_xml() else {
        let size = counted(witness.model.size(), "node");
        return format!("\n{title} ({size}): too large to show; see --max-witness\n");
    };
    let path =
        witness.path.as_deref().unwrap_or("some node, whatever the undecided conditions say");
    let lines: String = marked.lines().map(|line| format!("  {line}\n")).collect();
    let doubt = if witness.model.is_least() { "" } else { " (perhaps not the smallest)" };
    format!("\n{title}{doubt}: {path}\n{lines}")
}

fn note_json(note: &Note) -> Json {
    let position = note.position.as_ref();
    json!({
        "message": note.message,
        "file": position.map(|at| at.file()),
        "line": position.map(|at| at.line()),
        "column": position.map(|at| at.column()),
    })
}
