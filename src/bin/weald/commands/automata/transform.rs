//! `weald determinize`, `reduce`, `trim` and `complement`.

use weald::Result;
use weald::workbench::{Bisimulation, Description};

use super::object::Object;
use super::save::Save;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::Outcome;

/// One language, and where the result goes.
#[derive(clap::Args)]
struct Unary {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    save: Save,
}

impl Unary {
    fn apply(
        &self,
        context: &Context,
        operation: impl FnOnce(Description) -> Result<Object>,
    ) -> Result<Outcome> {
        self.save.target()?;
        let [input] = self.inputs.load(context)?;
        self.save.finish(context, operation(input.description(context)?)?, Some(input.format))
    }
}

/// Build a deterministic automaton from the reachable sets of states
#[derive(clap::Args)]
#[command(alias = "determinise", after_help = "Example:\n  weald determinize guess.fa -o sure.fa")]
pub struct Determinize {
    #[command(flatten)]
    unary: Unary,
    /// Give a ranked automaton a rule for every left side, as a forest automaton always gets
    #[arg(long)]
    complete: bool,
}

/// Merge the states of an automaton that are bisimilar, without determinising it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald reduce large.tmb --by both -o small.tmb")]
pub struct Reduce {
    #[command(flatten)]
    unary: Unary,
    /// The kind of bisimulation
    #[arg(long, value_name = "KIND", default_value = "both")]
    by: By,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum By {
    /// Merge states that the same symbols reach over the same blocks
    Backward,
    /// Merge states that reach the same blocks in the same contexts
    Forward,
    /// Backward and forward in turn, until nothing shrinks
    Both,
}

/// Drop the states that no accepting run uses
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald trim product.tmb -o useful.tmb")]
pub struct Trim {
    #[command(flatten)]
    unary: Unary,
    /// Drop only the states that nothing reaches
    #[arg(long)]
    unreachable: bool,
}

/// Build the automaton of the other forests, or of the other trees over a ranked alphabet
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald complement safe.tmb -o unsafe.tmb")]
pub struct Complement {
    #[command(flatten)]
    unary: Unary,
}

impl Determinize {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let budget = context.budget();
        self.unary.apply(context, |input| match input {
            Description::Ranked(own) if self.complete => {
                own.determinize(budget)?.complete(budget).map(Object::Ranked)
            }
            Description::Ranked(own) => own.determinize(budget).map(Object::Ranked),
            Description::Forest(own) => own.determinize(budget).map(Object::Written),
            formula => Object::automaton(context, formula),
        })
    }
}

impl Reduce {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let by = match self.by {
            By::Backward => Bisimulation::Backward,
            By::Forward => Bisimulation::Forward,
            By::Both => Bisimulation::Both,
        };
        self.unary.apply(context, |input| match input {
            Description::Ranked(own) => own.reduce(by, context.budget()).map(Object::Ranked),
            other => other
                .to_forest_automaton(&context.options)?
                .reduce(by, context.budget())
                .map(Object::Written),
        })
    }
}

impl Trim {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let budget = context.budget();
        self.unary.apply(context, |input| match input {
            Description::Ranked(own) if self.unreachable => {
                own.reachable(budget).map(Object::Ranked)
            }
            Description::Ranked(own) => own.trim(budget).map(Object::Ranked),
            other => {
                let own = other.to_forest_automaton(&context.options)?;
                if self.unreachable { own.reachable(budget) } else { own.trim(budget) }
                    .map(Object::Written)
            }
        })
    }
}

impl Complement {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let budget = context.budget();
        self.unary.apply(context, |input| match input {
            Description::Ranked(own) => own.complement(budget).map(Object::Ranked),
            Description::Forest(own) => own.complement(budget).map(Object::Written),
            formula => formula
                .to_language(budget)?
                .complement(budget)?
                .compile(&context.options)
                .map(Object::Compiled),
        })
    }
}
