//! `weald run`.

use serde_json::json;
use weald::Result;
use weald::report::documents::run::Acceptor;
use weald::report::outcome::Outcome;

use super::operands::{Operands, Problems, warn_of_empty_trees, warn_of_unread};
use crate::context::Context;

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
        let (loaded, paths) = self.operands.inputs.with_documents(context)?;
        let [description] = self.operands.inputs.interpret(&loaded, context)?;
        let acceptor = Acceptor::new(description, !self.no_explain, &context.options)?;
        let documents = self.operands.open(paths, context);
        let (mut text, mut results, mut problems) =
            (String::new(), Vec::new(), Problems::default());
        for (file, report) in
            documents.with(acceptor.check_each(&documents.opened, context.budget()))
        {
            let (mut result, error) = match report {
                Ok(report) => {
                    warn_of_unread(file, report.unread_entities());
                    text += &report.text(file);
                    let help =
                        format!("{file} is rejected; --no-explain does not look for the reason");
                    (report.json(file), report.interrupted().map(|error| error.with_help(help)))
                }
                Err(error) => (json!({"file": file, "accepted": null}), Some(error)),
            };
            if let Some(error) = error {
                result["error"] = problems.report(context, error);
            }
            results.push(result);
        }
        documents.opened.iter().for_each(warn_of_empty_trees);
        let all = results.iter().all(|result| result["accepted"] == true);
        Ok(problems.add_to(Outcome::answer(all, text, json!({"results": results}))))
    }
}
