//! `weald equiv` and `weald implies`.

use serde_json::json;
use weald::{Model, Result};

use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::{BAD, GOOD, Outcome, styled};
use crate::witness;

/// Say whether two languages are equal, with a smallest model of just one if not
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald equiv -e 'exists x: leaf(x)' -e 'exists x: root(x)'")]
pub struct Equiv {
    #[command(flatten)]
    inputs: Inputs,
}

/// Say whether every model of the first language is one of the second, with a smallest that is not
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald implies strict.mso loose.mso")]
pub struct Implies {
    #[command(flatten)]
    inputs: Inputs,
}

impl Equiv {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let inputs = self.inputs.load(context)?;
        if let Some(outcome) = super::families::equiv(context, &inputs) {
            return outcome;
        }
        let (first, second) = (inputs[0].description(context)?, inputs[1].description(context)?);
        let witness = first.symmetric_difference(&second, &context.options)?;
        let Some((model, in_first)) = witness else { return Ok(outcome(["equivalent", ""], None)) };
        let title = if in_first { "only in the first" } else { "only in the second" };
        let mut outcome = outcome(["not equivalent", title], Some(&model));
        outcome.json["accepted_by"] = if in_first { "first" } else { "second" }.into();
        Ok(outcome)
    }
}

impl Implies {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let [first, second] = self.inputs.load(context)?;
        let witness = first
            .description(context)?
            .difference(&second.description(context)?, &context.options)?;
        let answer = if witness.is_none() {
            "the first implies the second"
        } else {
            "the first does not imply the second"
        };
        Ok(outcome([answer, "only in the first"], witness.as_ref()))
    }
}

fn outcome([answer, title]: [&str; 2], witness: Option<&Model>) -> Outcome {
    let holds = witness.is_none();
    let mut text = styled(if holds { GOOD } else { BAD }, answer) + "\n";
    text.extend(witness.map(|model| witness::text(title, model)));
    Outcome::answer(holds, text, json!({"holds": holds, "witness": witness::json(witness)}))
}
