//! `weald equiv` and `weald implies`.

use weald::Result;
use weald::report::interrupted::{Asked, salvage};
use weald::report::outcome::Outcome;
use weald::report::{families, language, xpath};

use crate::context::Context;
use crate::inputs::Inputs;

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
        let loaded = self.inputs.load(context)?;
        if let Some(expressions) = self.inputs.expressions(&loaded, context)? {
            return xpath::equiv(&expressions, &context.options);
        }
        let files = loaded.each_ref().map(|input| (&input.source, input.format));
        families::equiv(files, &context.options).unwrap_or_else(|| {
            let operands = self.inputs.interpret(&loaded, context)?;
            context.so_far(salvage(language::equiv(&operands, &context.options), Asked::Equiv)?)
        })
    }
}

impl Implies {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let loaded = self.inputs.load(context)?;
        if let Some(expressions) = self.inputs.expressions(&loaded, context)? {
            return xpath::implies(&expressions, &context.options);
        }
        let operands = self.inputs.interpret(&loaded, context)?;
        context.so_far(salvage(language::implies(&operands, &context.options), Asked::Implies)?)
    }
}
