//! `weald check`.

use weald::report::conflict;
use weald::report::interrupted::{Asked, salvage};
use weald::report::language::{self, Answer, Sought};
use weald::report::outcome::Outcome;
use weald::report::xpath;
use weald::{Error, Result};

use crate::context::Context;
use crate::inputs::Inputs;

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
    /// If it is unsatisfiable, name a minimal set of statements that conflict
    #[arg(long, conflicts_with = "valid")]
    explain: bool,
}

impl Check {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let impossible = match self.expect {
            Some(Answer::Valid | Answer::Invalid) => self.sat.then_some("--sat"),
            Some(Answer::Satisfiable | Answer::Unsatisfiable) => self.valid.then_some("--valid"),
            None => None,
        };
        if let (Some(flag), Some(expected)) = (impossible, self.expect) {
            let message = format!("with {flag} the verdict is never `{expected}`");
            return Err(
                Error::input(message).with_help(format!("drop {flag}, or expect another verdict"))
            );
        }
        let sought = match (self.sat, self.valid) {
            (true, _) => Sought::Example,
            (_, true) => Sought::Counterexample,
            _ => Sought::Both,
        };
        let loaded = self.inputs.load(context)?;
        if let Some(expression) = self.inputs.expressions(&loaded, context)? {
            return xpath::check(&expression, sought, self.expect, &context.options);
        }
        let [subject] = self.inputs.interpret(&loaded, context)?;
        let checked = language::check(&subject, sought, self.expect, &context.options);
        context.so_far(match checked {
            Ok(outcome) if self.explain => {
                context.keep(&outcome);
                conflict::explain(outcome, &subject, &context.options)
            }
            other => salvage(other, Asked::Check(sought))?,
        })
    }
}
