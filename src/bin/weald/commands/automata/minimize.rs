//! `weald minimize`.

use std::path::PathBuf;

use serde_json::Map;
use weald::workbench::Description;
use weald::{Error, Result, Source};

use super::object::Object;
use super::save::Save;
use crate::commands::families;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::Outcome;

/// Build the smallest deterministic automaton of the same language
#[derive(clap::Args)]
#[command(alias = "minimise", after_help = "Example:\n  weald minimize large.fa -o small.fa")]
pub struct Minimize {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    save: Save,
    /// Give a ranked automaton a rule for every left side, as a forest automaton always gets
    #[arg(long, conflicts_with = "outputs")]
    complete: bool,
    /// Keep each tree's output in a deterministic ranked automaton; FILE has lines `state output`
    #[arg(long, value_name = "FILE")]
    outputs: Option<PathBuf>,
}

impl Minimize {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let ([input], budget) = (self.inputs.load(context)?, context.budget());
        if let Some(outcome) = families::minimize(context, &input, self.save.output.as_deref()) {
            return outcome;
        }
        self.save.target()?;
        let mut kept = None;
        let minimal = match (input.description(context)?, &self.outputs) {
            (Description::Ranked(own), Some(path)) => {
                let outputs = own.parse_outputs(&Source::read(path)?)?;
                let (minimal, outputs) = own.minimize_by_output(&outputs, budget)?;
                kept = Some(minimal.state_names().into_iter().zip(outputs));
                Object::Ranked(minimal)
            }
            (_, Some(_)) => return Err(Error::input("only a ranked automaton can have outputs")),
            (Description::Ranked(own), _) if self.complete => {
                Object::Ranked(own.minimize(budget)?.complete(budget)?)
            }
            (Description::Ranked(own), _) => Object::Ranked(own.minimize(budget)?),
            (Description::Forest(own), _) => Object::Written(own.minimize(budget)?),
            (formula, _) => Object::automaton(context, formula)?,
        };
        let mut outcome = self.save.finish(context, minimal, Some(input.format))?;
        if let Some(kept) = kept {
            let mut fields = Map::new();
            for (state, output) in kept {
                if let Some(output) = output.as_ref().filter(|_| !outcome.text.is_empty()) {
                    outcome.text += &format!("{state} {output}\n");
                }
                fields.insert(state, output.into());
            }
            outcome.json["outputs"] = fields.into();
        }
        Ok(outcome)
    }
}
