//! `weald run`.

use serde_json::{Value as Json, json};
use weald::documents::{Cause, Failure, Validator};
use weald::workbench::Description;
use weald::{Forest, Label, Result};

use super::operands::{Operands, Problems, place_json, warn_of_unread};
use crate::context::Context;
use crate::output::{BAD, GOOD, Outcome, styled};

/// Say whether each document is in a language, and if not, which statements fail and where
#[derive(clap::Args)]
#[command(override_usage = "weald run [OPTIONS] <LANGUAGE | -e FORMULA> <DOCUMENT>...")]
#[command(after_help = "A document is XML, a bracketed treebank (.ptb, .mrg) or forest notation.

Examples:
  weald run rules.mso chapters/*.xml
  weald run -e 'forall x: L_img(x) -> exists y: C(y, x) & L_\"@alt\"(y)' --attributes page.xml")]
pub struct Run {
    #[command(flatten)]
    operands: Operands,
    /// Give only the verdicts, which takes one pass over a rejected document too
    #[arg(long)]
    no_explain: bool,
}

impl Run {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let budget = context.budget();
        let language = match self.operands.description(context)? {
            Description::Ranked(own) => {
                return self.run_with(context, |forest| own.accepts(forest, budget));
            }
            Description::Forest(own) if !own.is_deterministic() => {
                return self.run_with(context, |forest| own.accepts(forest, budget));
            }
            other => other.to_language(budget)?,
        };
        let validator = Validator::new(&language, &context.options)?;
        let validator = if self.no_explain { validator.without_failures() } else { validator };
        let documents = self.operands.documents(context)?;
        let (mut text, mut results, mut problems) =
            (String::new(), Vec::new(), Problems::default());
        for (file, report) in documents.with(validator.check_each(&documents.opened)) {
            let report = match report {
                Ok(report) => report,
                Err(error) => {
                    results.push(json!({"file": file, "accepted": null, "error": problems.report(context, error)}));
                    continue;
                }
            };
            warn_of_unread(file, &report.unread_entities);
            text += &verdict(file, report.accepted);
            text.extend(report.failures.iter().map(|failure| describe(file, failure)));
            let mut result = json!({"file": file, "accepted": report.accepted});
            if !report.accepted {
                result["failures"] = report.failures.iter().map(failure_json).collect();
            }
            if !report.unread_entities.is_empty() {
                result["unread_entities"] = report.unread_entities.into();
            }
            if let Some(error) = report.interrupted {
                let help = format!("{file} is rejected; --no-explain does not look for the reason");
                result["error"] = problems.report(context, error.with_help(help));
            }
            results.push(result);
        }
        Ok(outcome(text, results, problems))
    }

    /// Runs an automaton that could be far too large to determinise, on each document in memory.
    fn run_with(
        &self,
        context: &Context,
        accepts: impl Fn(&Forest) -> Result<bool>,
    ) -> Result<Outcome> {
        let documents = self.operands.documents(context)?;
        let (mut text, mut results, mut problems) =
            (String::new(), Vec::new(), Problems::default());
        let verdicts = documents.opened.iter().map(|each| accepts(&each.forest(context.budget())?));
        for (file, accepted) in documents.with(verdicts) {
            text.extend(accepted.iter().map(|&accepted| verdict(file, accepted)));
            results.push(match accepted {
                Ok(true) => json!({"file": file, "accepted": true}),
                Ok(false) => json!({"file": file, "accepted": false, "failures": []}),
                Err(error) => json!({"file": file, "accepted": null, "error": problems.report(context, error)}),
            });
        }
        Ok(outcome(text, results, problems))
    }
}

fn verdict(file: &str, accepted: bool) -> String {
    let word = if accepted { styled(GOOD, "accepted") } else { styled(BAD, "rejected") };
    format!("{file}: {word}\n")
}

fn outcome(text: String, results: Vec<Json>, problems: Problems) -> Outcome {
    let all = results.iter().all(|result| result["accepted"] == true);
    problems.add_to(Outcome::answer(all, text, json!({"results": results})))
}

fn describe(file: &str, failure: &Failure) -> String {
    let mut text = match &failure.cause {
        Cause::Label(label) => format!("  the label {} is not in the alphabet\n", Label(label)),
        Cause::Statement { text, position, .. } => {
            format!("  {position}: this fails: {}\n", excerpt(text))
        }
        _ => String::new(),
    };
    for (index, place) in failure.places.iter().enumerate() {
        let lead = if index == 0 { "at" } else { "with" };
        text += &format!("    {lead} {file}:{}:{}: {}\n", place.line, place.column, place.path);
    }
    if failure.occurrences > 1 {
        let bound = if failure.occurrences == u64::MAX { "at least " } else { "" };
        text += &format!("    and {bound}{} more\n", failure.occurrences - 1);
    }
    text
}

/// The start of a statement, on one line.
fn excerpt(statement: &str) -> String {
    const WIDTH: usize = 120;
    let line = statement.split_whitespace().collect::<Vec<_>>().join(" ");
    line.char_indices()
        .nth(WIDTH)
        .map_or_else(|| line.clone(), |(cut, _)| format!("{}…", &line[..cut]))
}

fn failure_json(failure: &Failure) -> Json {
    let mut json = match &failure.cause {
        Cause::Label(label) => json!({"label": label}),
        Cause::Statement { number, text, position, .. } => json!({"statement": {
            "number": number,
            "text": text,
            "file": position.file(),
            "line": position.line(),
            "column": position.column(),
        }}),
        _ => json!({}),
    };
    json["nodes"] = failure.places.iter().map(place_json).collect();
    json["occurrences"] = failure.occurrences.into();
    json
}
