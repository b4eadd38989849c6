//! `weald derived`.

use std::path::PathBuf;

use serde_json::{Value as Json, json};
use weald::algebra::{Class, Classifier, DerivedCategory, Law};
use weald::{Automaton, Result};

use super::{notation, sentence, shown, so_far, yes_or_no};
use crate::commands::picture;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::{Outcome, counted, is_stdout};

/// Build the derived forest category of a language, and test its identities
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    weald derived -e 'alphabet a, b; forall x: root(x) -> L_a(x)' --depth 1 -o derived.svg")]
pub struct Derived {
    #[command(flatten)]
    inputs: Inputs,
    /// The objects are the sets of K-types, and the identities decide (K+1)-local testability
    #[arg(long, value_name = "K")]
    depth: u32,
    /// Draw the category into this .svg or .dot file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const VERDICT: &str = "globally_idempotent_commutative";

impl Derived {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let automaton = sentence(&self.inputs.language(context)?, context)?;
        let mut json = json!({
            "depth": self.depth, "objects": null, "half_arrows": null, "arrows": null, VERDICT: null,
        });
        Law::ALL.iter().for_each(|law| json[law.name()] = Json::Null);
        let mut text = String::new();
        let work = self.build(&automaton, context, &mut text, &mut json);
        let order = u64::from(self.depth) + 1;
        let verdict = json[VERDICT].as_bool();
        text += &format!("globally idempotent and commutative: {}", yes_or_no(verdict));
        text += &match verdict {
            Some(true) => format!(", so the language is {order}-locally testable\n"),
            Some(false) => format!(", so the language is not {order}-locally testable\n"),
            None => "\n".to_owned(),
        };
        if self.output.as_deref().is_some_and(is_stdout) {
            text.clear();
        }
        so_far(context, text, json, work)
    }

    fn build(
        &self,
        automaton: &Automaton,
        context: &Context,
        text: &mut String,
        json: &mut Json,
    ) -> Result<()> {
        // The verdict needs no category, so it is known even if the category is out of reach.
        let depth = self.depth as usize;
        let local = Classifier::new(automaton, &context.options)?.decide(Class::LocallyTestable)?;
        json[VERDICT] = local.order.is_some_and(|order| order - 1 <= depth).into();

        let derived = DerivedCategory::new(automaton, depth, &context.options)?;
        let category = derived.category();
        let sizes = [
            ("objects", "object", category.objects()),
            ("half_arrows", "half-arrow", category.half_arrows().size()),
            ("arrows", "arrow", category.arrows()),
        ];
        sizes.iter().for_each(|&(key, _, size)| json[key] = size.into());
        *text += &(sizes.map(|(_, noun, size)| counted(size, noun)).join(", ") + "\n");

        let laws = category.laws(context.budget())?;
        json[VERDICT] = laws.globally_idempotent_commutative().into();
        json["failures"] = json!({});
        for &law in Law::ALL {
            let holds = laws.failure(law).is_none();
            json[law.name()] = holds.into();
            *text += &format!("{law}, {}: {}\n", law.equation(), yes_or_no(Some(holds)));
            if let Some([left, right]) = laws.failure(law) {
                let (left, right) = (derived.forest(left)?, derived.forest(right)?);
                json["failures"][law.name()] =
                    json!({"left": notation(&left), "right": notation(&right)});
                *text += &format!("  left:  {}\n  right: {}\n", shown(&left), shown(&right));
            }
        }
        self.output.iter().try_for_each(|path| picture::write(context, path, &derived.draw()?))
    }
}
