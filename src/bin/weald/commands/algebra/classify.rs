//! `weald classify`.

use std::num::NonZeroUsize;

use serde_json::{Map, Value as Json, json};
use weald::Result;
use weald::algebra::{Class, Classifier, Identity, Membership, Violation};

use super::{notation, pair_json, sentence, shown, so_far, yes_or_no};
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::Outcome;
use crate::witness::number;

const DEFAULT_ORDER: usize = 3;

/// Tell which classes a language is in, and why it is not in the others
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    weald classify -e 'alphabet a, b; ~exists x, y: L_a(x) & L_a(y) & C+(x, y)' --order 4")]
pub struct Classify {
    #[command(flatten)]
    inputs: Inputs,
    /// Test only these: locally_testable, definite, ef, piecewise_testable
    #[arg(long = "class", value_name = "NAME", value_delimiter = ',')]
    classes: Vec<Class>,
    /// Show forests that no test of this order tells apart, even if a higher order does [default:
    /// 3]
    #[arg(long, value_name = "K")]
    order: Option<NonZeroUsize>,
}

struct Finding {
    class: Class,
    membership: Option<Membership>,
    violation: Option<Violation>,
}

impl Classify {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let automaton = sentence(&self.inputs.language(context)?, context)?;
        let mut classifier = Classifier::new(&automaton, &context.options)?;
        let asked = Class::ALL
            .iter()
            .filter(|class| self.classes.is_empty() || self.classes.contains(class));
        let mut findings: Vec<Finding> =
            asked.map(|&class| Finding { class, membership: None, violation: None }).collect();

        // A limit should cost as few answers as it can: the cheap come first, and a failure does
        // not stop the rest. Only piecewise testability can take exponential time.
        let mut schedule: Vec<(usize, bool)> =
            (0..findings.len()).flat_map(|at| [(at, false), (at, true)]).collect();
        schedule.sort_by_key(|&(at, explain)| {
            (
                findings[at].class == Class::PiecewiseTestable,
                explain,
                findings[at].class.has_order(),
            )
        });
        let mut work = Ok(());
        for (at, explain) in schedule {
            work = work.and(self.advance(&mut findings[at], explain, &mut classifier));
        }

        let json = findings.iter().map(|finding| (finding.class.name().to_owned(), finding.json()));
        so_far(context, findings.iter().map(Finding::text).collect(), json.collect(), work)
    }

    fn advance(
        &self,
        finding: &mut Finding,
        explain: bool,
        classifier: &mut Classifier,
    ) -> Result<()> {
        if !explain {
            finding.membership = Some(classifier.decide(finding.class)?);
        } else if finding.membership.is_some_and(|found| !found.holds || self.order.is_some()) {
            let order = self.order.map_or(DEFAULT_ORDER, usize::from);
            finding.violation = classifier.violation(finding.class, order)?;
        }
        Ok(())
    }
}

impl Finding {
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
