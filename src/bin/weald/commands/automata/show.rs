//! `weald show`.

use weald::Result;

use super::object::Object;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::Outcome;

/// Print a forest automaton as a table, or another automaton as its rules
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald show -e 'alphabet a, b; exists x: L_a(x) & leaf(x)'")]
pub struct Show {
    #[command(flatten)]
    inputs: Inputs,
}

impl Show {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let ([input], budget) = (self.inputs.load(context)?, context.budget());
        let object = Object::read(context, &input)?;
        let (body, deterministic) = match &object {
            Object::Ranked(own) => (own.to_timbuk(budget)?, Some(own.is_deterministic())),
            Object::Written(own) => (own.to_table(budget)?, Some(own.is_deterministic())),
            Object::Compiled(own) => (own.to_table(budget)?, Some(true)),
            Object::Word(own) => (own.to_vtf(), None),
            Object::Forest(forest) => (format!("{forest}\n"), None),
        };
        let (mut sizes, mut json) = object.sizes();
        if let Some(deterministic) = deterministic {
            sizes.insert_str(
                0,
                if deterministic { "deterministic: " } else { "nondeterministic: " },
            );
            json["deterministic"] = deterministic.into();
        }
        json["text"] = body.as_str().into();
        Ok(Outcome::done(format!("{sizes}\n{body}"), json))
    }
}
