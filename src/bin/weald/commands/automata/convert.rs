//! `weald convert`.

use weald::{Error, Result};

use super::object::Object;
use super::save::Save;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::Outcome;

/// Write a language or a forest in another format, by default to standard output
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  weald convert schema.hedge --to mso\n  weald convert heap.tmb -o heap.vtf"
)]
pub struct Convert {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    save: Save,
    /// Encode forests as binary trees first
    #[arg(long, group = "change")]
    encode: bool,
    /// Decode binary trees into forests first
    #[arg(long, group = "change")]
    decode: bool,
    /// Take the horizontal word automaton of a forest automaton
    #[arg(long, group = "change")]
    horizontal: bool,
}

impl Convert {
    pub fn run(mut self, context: &Context) -> Result<Outcome> {
        let changes = self.encode || self.decode || self.horizontal;
        if self.save.target()?.is_none() && !changes {
            let error = Error::input("there is no format to convert to");
            return Err(
                error.with_help("give one with `--to`, or by the extension of the `-o` file")
            );
        }
        if self.save.output.is_none() && !context.settings.json {
            self.save.output = Some("-".into());
        }
        let ([input], budget) = (self.inputs.load(context)?, context.budget());
        let result = match Object::read(context, &input)? {
            Object::Forest(forest) if self.encode => Object::Forest(forest.encode()),
            Object::Forest(forest) if self.decode => Object::Forest(forest.decode()?),
            object if self.encode => {
                Object::Ranked(object.written(context, "encoded")?.encode(budget)?)
            }
            object if self.decode => {
                Object::Written(object.ranked(context, "decoded")?.decode(budget)?)
            }
            object if self.horizontal => {
                Object::Word(object.written(context, "read horizontally")?.horizontal())
            }
            object => object,
        };
        self.save.finish(context, result, Some(input.format))
    }
}
