//! `weald query`.

use serde_json::json;
use weald::report::documents::query::{Answer, AnyQuery, failed_json, result_json};
use weald::report::outcome::Outcome;
use weald::{BigUint, Result};

use super::listing::Listing;
use super::operands::{Documents, Operands, Problems, warn_of_empty_trees, warn_of_unread};
use crate::context::Context;

/// List the values of a formula's free variables that satisfy it in each document
#[derive(clap::Args)]
#[command(override_usage = "weald query [OPTIONS] <FORMULA | -e FORMULA | -x XPATH> <DOCUMENT>...")]
#[command(after_help = "A document is XML, a bracketed treebank (.ptb, .mrg) or forest notation.

Examples:
  weald query -x '//section[not(title)]/@id' book.xml
  weald query -e 'free x; L_section(x) & ~exists y: C(y, x) & L_title(y)' book.xml
  weald query -e 'free x, y; L_VB(x) & N(x, y) & L_NP(y)' --count corpus/*.ptb")]
pub struct Query {
    #[command(flatten)]
    operands: Operands,
    /// Print just the number of assignments, which is found without listing them
    #[arg(long)]
    count: bool,
    /// Stop after this many assignments
    #[arg(long, value_name = "K", conflicts_with = "count")]
    limit: Option<u64>,
}

impl Query {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let (inputs, options) = (&self.operands.inputs, &context.options);
        let (loaded, paths) = inputs.with_documents(context)?;
        let query = match inputs.expressions(&loaded, context)? {
            Some(expression) => AnyQuery::of_xpath(&expression, options)?,
            None => AnyQuery::of_language(&inputs.interpret(&loaded, context)?[0], options)?,
        };
        let documents = self.operands.open(paths, context);
        let outcome = if self.count {
            Ok(count(context, &query, &documents))
        } else {
            self.list(context, &query, &documents)
        };
        documents.opened.iter().for_each(warn_of_empty_trees);
        outcome
    }

    fn list(&self, context: &Context, query: &AnyQuery, documents: &Documents) -> Result<Outcome> {
        let (mut listing, mut problems) = (Listing::new(context, "matches"), Problems::default());
        let mut results = Vec::new();
        for (file, matches) in
            documents.with(documents.opened.iter().map(|document| query.matches(document)))
        {
            let before = listing.items();
            let listed = matches.and_then(|mut matches| {
                warn_of_unread(file, matches.unread_entities());
                while listing.wants_more(self.limit)
                    && let Some(values) = matches.next().transpose()?
                {
                    let answer = Answer {
                        file,
                        variables: query.variables(),
                        values: &values,
                        matches: &matches,
                    };
                    if context.settings.json {
                        listing.push(answer.json())
                    } else {
                        listing.push(answer)
                    }?;
                }
                Ok(result_json(file, listing.items() - before, matches.unread_entities()))
            });
            results.push(
                listed.unwrap_or_else(|error| failed_json(file, problems.report(context, error))),
            );
            if problems.limit_reached() || !listing.wants_more(self.limit) {
                break;
            }
        }
        let rest = json!({"count": listing.items().to_string(), "results": results});
        listing.finish(problems.add_to(Outcome::done(String::new(), rest)))
    }
}

fn count(context: &Context, query: &AnyQuery, documents: &Documents) -> Outcome {
    let (mut total, mut results, mut problems) = (None::<BigUint>, Vec::new(), Problems::default());
    for (file, count) in documents.with(query.count_each(&documents.opened)) {
        match count {
            Ok(count) => {
                warn_of_unread(file, &count.unread_entities);
                if context.settings.json {
                    results.push(result_json(file, &count.assignments, &count.unread_entities));
                }
                *total.get_or_insert_default() += count.assignments;
            }
            Err(error) => results.push(failed_json(file, problems.report(context, error))),
        }
    }
    let total = total.filter(|_| !problems.limit_reached()).map(|total| total.to_string());
    let text = total.as_ref().map(|total| format!("{total}\n")).unwrap_or_default();
    problems.add_to(Outcome::done(text, json!({"count": total, "results": results})))
}
