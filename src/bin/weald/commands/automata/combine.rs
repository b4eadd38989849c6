//! `weald union` and `weald intersect`.

use weald::Result;
use weald::workbench::Description;

use super::object::Object;
use super::save::Save;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::Outcome;

/// Two languages, and where the result goes.
#[derive(clap::Args)]
struct Binary {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    save: Save,
}

/// Build an automaton for what is in either of two languages
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald union lists.tmb trees.vtf -o heaps.tmb")]
pub struct Union {
    #[command(flatten)]
    binary: Binary,
}

/// Build an automaton for what is in both of two languages
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  weald intersect schema.hedge -e 'exists x: L_note(x)' -o noted.fa"
)]
pub struct Intersect {
    #[command(flatten)]
    binary: Binary,
}

impl Union {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        self.binary.combine(context, true)
    }
}

impl Intersect {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        self.binary.combine(context, false)
    }
}

impl Binary {
    fn combine(&self, context: &Context, either: bool) -> Result<Outcome> {
        self.save.target()?;
        let ([first, second], budget, options) =
            (self.inputs.load(context)?, context.budget(), &context.options);
        let (a, b) = (first.description(context)?, second.description(context)?);
        let formulas = [&a, &b]
            .map(|each| if let Description::Language(own) = each { Some(own) } else { None });
        let symbolic = formulas.iter().all(Option::is_some)
            || formulas.iter().flatten().any(|formula| !formula.variables().is_empty());
        let result = if let (Description::Ranked(a), Description::Ranked(b)) = (&a, &b) {
            Object::Ranked(if either { a.union(b, budget) } else { a.intersection(b, budget) }?)
        } else if symbolic {
            let (a, b) = (a.to_language(budget)?, b.to_language(budget)?);
            Object::Compiled(
                if either { a.union(&b, budget) } else { a.intersection(&b, budget) }?
                    .compile(options)?,
            )
        } else {
            let (a, b) = (a.to_forest_automaton(options)?, b.to_forest_automaton(options)?);
            Object::Written(if either { a.union(&b, budget) } else { a.intersection(&b, budget) }?)
        };
        self.save.finish(context, result, Some(first.format))
    }
}
