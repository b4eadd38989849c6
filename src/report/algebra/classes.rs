//! The classes that a language is in, and why it is not in the others.

use serde_json::{Map, Value as Json, json};

use super::sentence;
use super::specimen::{notation, pair_json, shown, yes_or_no};
use crate::algebra::{Class, Classifier, Identity, Membership, Violation};
use crate::kernel::error::Result;
use crate::kernel::options::Options;
use crate::language::Language;
use crate::report::outcome::{Outcome, Partial};
use crate::report::style::number;

const DEFAULT_ORDER: usize = 3;

struct Finding {
    class: Class,
    membership: Option<Membership>,
    violation: Option<Violation>,
}

/// Tests `classes`, or all if there are none. With an `order`, a violation of that order is sought
/// even where the class holds.
pub fn classify(
    language: &Language,
    classes: &[Class],
    order: Option<usize>,
    options: &Options,
) -> Result<Partial> {
    let automaton = sentence(language, options)?;
    let mut classifier = Classifier::new(&automaton, options)?;
    let asked = Class::ALL.iter().filter(|class| classes.is_empty() || classes.contains(class));
    let mut findings: Vec<Finding> =
        asked.map(|&class| Finding { class, membership: None, violation: None }).collect();

    // A limit should cost as few answers as it can: the cheap come first, and a failure does
    // not stop the rest. Only piecewise testability can take exponential time.
    let mut schedule: Vec<(usize, bool)> =
        (0..findings.len()).flat_map(|at| [(at, false), (at, true)]).collect();
    schedule.sort_by_key(|&(at, explain)| {
        (findings[at].class == Class::PiecewiseTestable, explain, findings[at].class.has_order())
    });
    let mut work = Ok(());
    for (at, explain) in schedule {
        work = work.and(findings[at].advance(explain, order, &mut classifier));
    }

    let json = findings.iter().map(|finding| (finding.class.name().to_owned(), finding.json()));
    let outcome = Outcome::done(findings.iter().map(Finding::text).collect(), json.collect());
    Ok(Partial { outcome, interrupted: work.err() })
}

impl Finding {
    /// Decides the class, or explains what was decided.
    fn advance(
        &mut self,
        explain: bool,
        order: Option<usize>,
        classifier: &mut Classifier,
    ) -> Result<()> {
        if !explain {
            self.membership = Some(classifier.decide(self.class)?);
        } else if self.membership.is_some_and(|found| !found.holds || order.is_some()) {
            self.violation = classifier.violation(self.class, order.unwrap_or(DEFAULT_ORDER))?;
        }
        Ok(())
    }

    fn json(&self) -> Json {
        let mut json = json!({"holds": self.membership.map(|found| found.holds)});
        if self.class.has_order() {
            json["order"] = self.membership.and_then(|found| found.order).into();
        }
        let Some(violation) = &self.violation else { return json };
        json["identity"] = violation.identity.name().into();
        json["equation"] = violation.identity.equation().into();
        let letters =
            violation.letters.iter().map(|(name, value)| (name.to_string(), notation(value)));
        let mut instance: Map<String, Json> = letters.collect();
        instance.extend(violation.omega.as_ref().map(|omega| ("omega".to_owned(), number(omega))));
        instance.insert("context".to_owned(), notation(&violation.context));
        json["instance"] = instance.into();
        json["witness"] = pair_json(&violation.accepted, &violation.rejected);
        if let (Some(order), Some(witness)) = (violation.order, json["witness"].as_object_mut()) {
            witness.shift_insert(0, "order".to_owned(), order.into());
        }
        json
    }

    fn text(&self) -> String {
        let mut text =
            format!("{}: {}", self.class, yes_or_no(self.membership.map(|found| found.holds)));
        if let Some(order) = self.membership.and_then(|found| found.order) {
            text += &format!(", of order {order}");
        }
        text += "\n";
        let Some(violation) = &self.violation else { return text };
        let order = violation.order.unwrap_or(0);
        let condition = match violation.identity {
            Identity::Absorption if order > 1 => same_roots(order - 1),
            Identity::Definiteness => same_roots(order),
            _ => String::new(),
        };
        text += &format!("  The identity {} fails{condition}:\n", violation.identity.equation());
        for (name, value) in &violation.letters {
            text += &format!("    {name} = {}\n", shown(value));
        }
        text.extend(violation.omega.as_ref().map(|omega| format!("    ω = {omega}\n")));
        text += &if *violation.context.nodes() == 0u8.into() {
            "  Its two sides are".to_owned()
        } else {
            format!("  In the context {}, its two sides are", shown(&violation.context))
        };
        text += &match self.class {
            Class::LocallyTestable => format!(" forests that no {order}-local test tells apart:\n"),
            Class::Definite => format!(" forests whose roots have the same {order}-types:\n"),
            _ => ":\n".to_owned(),
        };
        let (accepted, rejected) = (shown(&violation.accepted), shown(&violation.rejected));
        text + &format!("    accepted: {accepted}\n    rejected: {rejected}\n")
    }
}

fn same_roots(depth: usize) -> String {
    format!(" for g and h with the same {depth}-types at their roots")
}
