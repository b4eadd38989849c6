//! The answers to a query.

use std::fmt;

use serde_json::{Map, Value as Json, json};

use super::place::place_json;
use crate::documents::{Count, Document, Matches, Place, Query, XPathQuery};
use crate::kernel::error::Result;
use crate::kernel::model::Value;
use crate::kernel::options::Options;
use crate::kernel::signature::Variable;
use crate::language::description::Description;
use crate::report::xpath::Expressions;

/// A compiled formula or XPath expression.
pub enum AnyQuery {
    Formula(Box<Query>),
    XPath(Box<XPathQuery>),
}

impl AnyQuery {
    pub fn of_language(language: &Description, options: &Options) -> Result<AnyQuery> {
        Ok(AnyQuery::Formula(Query::new(&language.to_language(options.budget())?, options)?.into()))
    }

    pub fn of_xpath(expression: &Expressions<1>, options: &Options) -> Result<AnyQuery> {
        let Expressions { each: [xpath], context } = expression;
        Ok(AnyQuery::XPath(XPathQuery::new(xpath, context, options)?.into()))
    }

    pub fn variables(&self) -> &[Variable] {
        match self {
            AnyQuery::Formula(query) => query.variables(),
            AnyQuery::XPath(query) => query.variables(),
        }
    }

    pub fn count_each(&self, documents: &[Document]) -> Vec<Result<Count>> {
        match self {
            AnyQuery::Formula(query) => query.count_each(documents),
            AnyQuery::XPath(query) => query.count_each(documents),
        }
    }

    pub fn matches(&self, document: &Document) -> Result<Matches> {
        match self {
            AnyQuery::Formula(query) => query.matches(document),
            AnyQuery::XPath(query) => query.matches(document),
        }
    }
}

pub fn result_json(file: &str, count: impl ToString, unread_entities: &[String]) -> Json {
    let mut result = json!({"file": file, "count": count.to_string()});
    if !unread_entities.is_empty() {
        result["unread_entities"] = unread_entities.into();
    }
    result
}

pub fn failed_json(file: &str, error: Json) -> Json {
    json!({"file": file, "count": null, "error": error})
}

/// One assignment in one document.
pub struct Answer<'a> {
    pub file: &'a str,
    pub variables: &'a [Variable],
    pub values: &'a [Value],
    pub matches: &'a Matches,
}

impl Answer<'_> {
    fn places(&self, value: &Value) -> impl Iterator<Item = Place> {
        let nodes = match value {
            Value::Node(node) => std::slice::from_ref(node),
            Value::Set(nodes) => nodes,
            _ => &[],
        };
        nodes.iter().filter_map(|&node| self.matches.place(node))
    }

    pub fn json(&self) -> Json {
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
