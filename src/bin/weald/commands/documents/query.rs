//! `weald query`.

use std::fmt;

use serde_json::{Map, Value as Json, json};
use weald::documents::{self, Matches};
use weald::{BigUint, Result, Value, Variable};

use super::listing::Listing;
use super::operands::{Documents, Operands, Problems, place_json, warn_of_unread};
use crate::context::Context;
use crate::output::Outcome;

/// List the values of a formula's free variables that satisfy it in each document
#[derive(clap::Args)]
#[command(override_usage = "weald query [OPTIONS] <FORMULA | -e FORMULA> <DOCUMENT>...")]
#[command(after_help = "A document is XML, a bracketed treebank (.ptb, .mrg) or forest notation.

Examples:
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
        let query = documents::Query::new(&self.operands.language(context)?, &context.options)?;
        let documents = self.operands.documents(context)?;
        if self.count {
            Ok(count(context, &query, &documents))
        } else {
            self.list(context, &query, &documents)
        }
    }

    fn list(
        &self,
        context: &Context,
        query: &documents::Query,
        documents: &Documents,
    ) -> Result<Outcome> {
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

fn count(context: &Context, query: &documents::Query, documents: &Documents) -> Outcome {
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

fn result_json(file: &str, count: impl ToString, unread_entities: &[String]) -> Json {
    let mut result = json!({"file": file, "count": count.to_string()});
    if !unread_entities.is_empty() {
        result["unread_entities"] = unread_entities.into();
    }
    result
}

fn failed_json(file: &str, error: Json) -> Json {
    json!({"file": file, "count": null, "error": error})
}

/// One assignment in one document.
struct Answer<'a> {
    file: &'a str,
    variables: &'a [Variable],
    values: &'a [Value],
    matches: &'a Matches,
}

impl Answer<'_> {
    fn places(&self, value: &Value) -> impl Iterator<Item = documents::Place> {
        let nodes = match value {
            Value::Node(node) => std::slice::from_ref(node),
            Value::Set(nodes) => nodes,
            _ => &[],
        };
        nodes.iter().filter_map(|&node| self.matches.place(node))
    }

    fn json(&self) -> Json {
        let field = |(variable, value): (&Variable, &Value)| {
            let mut places = self.places(value).map(|place| place_json(&place));
            let json = if matches!(value, Value::Set(_)) {
                places.collect()
            } else {
                places.next().into()
            };
            (variable.name().to_owned(), json)
        };
        let assignment: Map<_, _> = self.variables.iter().zip(self.values).map(field).collect();
        json!({"file": self.file, "assignment": assignment})
    }
}

/// The line starts with the position of its first node, as editors expect.
impl fmt::Display for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.file)?;
        match (self.values.iter().flat_map(|value| self.places(value)).next(), self.values) {
            (Some(only), [Value::Node(_)]) => {
                return write!(f, ":{}:{}: {}", only.line, only.column, only.path);
            }
            (Some(first), _) => write!(f, ":{}:{}", first.line, first.column)?,
            (None, []) => return f.write_str(": true"),
            (None, _) => {}
        }
        for (index, (variable, value)) in self.variables.iter().zip(self.values).enumerate() {
            let (open, close) = if matches!(value, Value::Set(_)) { ("{", "}") } else { ("", "") };
            write!(f, "{} {} = {open}", if index == 0 { ":" } else { "," }, variable.name())?;
            for (index, place) in self.places(value).enumerate() {
                write!(
                    f,
                    "{}{} ({}:{})",
                    if index == 0 { "" } else { ", " },
                    place.path,
                    place.line,
                    place.column
                )?;
            }
            f.write_str(close)?;
        }
        Ok(())
    }
}
