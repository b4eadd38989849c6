//! `weald check`.

use serde_json::json;
use weald::{Error, Result, Verdict};

use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::{BAD, GOOD, NEUTRAL, Outcome, styled};
use crate::witness;

/// Say whether a language is valid, satisfiable or unsatisfiable, with smallest witnesses
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  weald check -e 'forall x: leaf(x) | exists y: C(y, x)' --expect valid"
)]
pub struct Check {
    #[command(flatten)]
    inputs: Inputs,
    /// Exit with 1 unless this is the verdict
    #[arg(long, value_name = "VERDICT")]
    expect: Option<Answer>,
    /// Look only for an example: the verdict is satisfiable or unsatisfiable
    #[arg(long, conflicts_with = "valid")]
    sat: bool,
    /// Look only for a counterexample: the verdict is valid or invalid
    #[arg(long)]
    valid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Answer {
    Valid,
    #[value(alias = "sat")]
    Satisfiable,
    #[value(alias = "unsat")]
    Unsatisfiable,
    Invalid,
}

impl Answer {
    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Check {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let impossible = match self.expect {
            Some(Answer::Valid | Answer::Invalid) => self.sat.then_some("--sat"),
            Some(Answer::Satisfiable | Answer::Unsatisfiable) => self.valid.then_some("--valid"),
            None => None,
        };
        if let (Some(flag), Some(expected)) = (impossible, self.expect) {
            let message = format!("with {flag} the verdict is never `{}`", expected.name());
            return Err(
                Error::input(message).with_help(format!("drop {flag}, or expect another verdict"))
            );
        }
        let (language, options) = (self.inputs.subject(context)?, &context.options);
        let (answer, example, counterexample) = if self.sat {
            let example = language.example(options)?;
            (
                if example.is_some() { Answer::Satisfiable } else { Answer::Unsatisfiable },
                example,
                None,
            )
        } else if self.valid {
            let counterexample = language.counterexample(options)?;
            (
                if counterexample.is_some() { Answer::Invalid } else { Answer::Valid },
                None,
                counterexample,
            )
        } else {
            let decision = language.check(options)?;
            let answer = match decision.verdict {
                Verdict::Valid => Answer::Valid,
                Verdict::Satisfiable => Answer::Satisfiable,
                Verdict::Unsatisfiable => Answer::Unsatisfiable,
            };
            (answer, decision.example, decision.counterexample)
        };
        let style = match answer {
            Answer::Valid => GOOD,
            Answer::Satisfiable => NEUTRAL,
            Answer::Unsatisfiable | Answer::Invalid => BAD,
        };
        let mut text = styled(style, answer.name());
        let met = |&expected: &Answer| {
            expected == answer || expected == Answer::Invalid && answer != Answer::Valid
        };
        let unmet = self.expect.filter(|expected| !met(expected));
        text += &unmet.map_or("\n".to_owned(), |expected| {
            format!(", but {} was expected\n", expected.name())
        });
        text.extend(example.iter().map(|model| witness::text("example", model)));
        text.extend(counterexample.iter().map(|model| witness::text("counterexample", model)));
        let json = json!({
            "verdict": answer.name(),
            "example": witness::json(example.as_ref()),
            "counterexample": witness::json(counterexample.as_ref()),
        });
        Ok(Outcome::answer(unmet.is_none(), text, json))
    }
}
