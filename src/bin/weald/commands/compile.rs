//! `weald compile`.

use std::path::PathBuf;

use serde_json::json;
use weald::mona::{DontCare, TreeAutomaton, WordAutomaton};
use weald::{Result, Shape};

use super::mona;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::{Outcome, counted, is_stdout};

/// Build the minimal automaton of a language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  weald compile -e 'exists x: L_a(x)' -o some-a.wfa")]
pub struct Compile {
    #[command(flatten)]
    inputs: Inputs,
    /// Write the automaton to this file, which every command can read
    ///
    /// A MONA file about words gives MONA's `.dfa` format. One about trees gives a listing, which
    /// is for people only.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Compile {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let (language, options) = (self.inputs.language(context)?, &context.options);
        let sizes = |states: usize, nodes: usize| {
            let text =
                format!("{}, {}\n", counted(states, "state"), counted(nodes, "diagram node"));
            Outcome::done(text, json!({"states": states, "diagram_nodes": nodes}))
        };
        match language.shape() {
            Shape::Word => {
                let automaton = WordAutomaton::compile(&language, DontCare::Keep, options)?;
                let outcome = sizes(automaton.states(), automaton.diagram_nodes());
                self.finish(outcome, context, || mona::external(&automaton, context.budget()))
            }
            Shape::Tree => {
                let automaton = TreeAutomaton::compile(&language, options)?;
                let outcome = sizes(automaton.states(), automaton.diagram_nodes());
                self.finish(outcome, context, || automaton.to_text(context.budget()))
            }
            _ => {
                let automaton = language.compile(options)?;
                let (horizontal, vertical) =
                    (automaton.horizontal_states(), automaton.vertical_states());
                let text = format!(
                    "{}, {}\n",
                    counted(horizontal, "horizontal state"),
                    counted(vertical, "vertical state")
                );
                let json = json!({"horizontal_states": horizontal, "vertical_states": vertical});
                self.finish(Outcome::done(text, json), context, || {
                    automaton.to_text(context.budget())
                })
            }
        }
    }

    /// Writes the automaton's `text`, if a file was asked for.
    fn finish(
        &self,
        mut outcome: Outcome,
        context: &Context,
        text: impl FnOnce() -> Result<String>,
    ) -> Result<Outcome> {
        if let Some(path) = &self.output {
            context.write(path, &text()?)?;
            if is_stdout(path) {
                outcome.text.clear();
            }
        }
        Ok(outcome)
    }
}
