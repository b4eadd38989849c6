//! The `-o` and `--to` flags, and the report of a command that makes an automaton.

use std::path::PathBuf;

use weald::{Error, Format, Result};

use super::object::Object;
use crate::commands::picture;
use crate::context::Context;
use crate::files::has_extension;
use crate::output::{Outcome, is_stdout};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// A forest automaton with named states (.fa)
    #[value(alias = "fa", alias = "bunfa")]
    ForestAutomaton,
    /// The same, determinised if need be (.budfa)
    Budfa,
    /// The minimal automaton, as `weald compile` writes it (.wfa)
    #[value(alias = "wfa")]
    Compiled,
    /// A ranked automaton in Timbuk's format (.tmb)
    #[value(alias = "tmb")]
    Timbuk,
    /// A ranked or word automaton in the VATA format (.vtf)
    Vtf,
    /// A formula (.mso)
    Mso,
    /// A document in forest notation (.forest)
    Forest,
}

#[derive(clap::Args)]
pub struct Save {
    /// Write the result to this file, or with - to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format to write [default: by the file's extension, else like the input]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub to: Option<Target>,
}

impl Save {
    /// The format that the flags ask for, if they do.
    pub fn target(&self) -> Result<Option<Target>> {
        let Some(path) = self.output.as_deref().filter(|_| self.to.is_none()) else {
            return Ok(self.to);
        };
        Ok(Some(match Format::from_extension(path) {
            None => return Ok(None),
            _ if has_extension(path, &["budfa"]) => Target::Budfa,
            Some(Format::ForestAutomaton) => Target::ForestAutomaton,
            Some(Format::Compiled) => Target::Compiled,
            Some(Format::Timbuk) => Target::Timbuk,
            Some(Format::Vtf) => Target::Vtf,
            Some(Format::Mso) => Target::Mso,
            Some(Format::Forest) => Target::Forest,
            Some(_) => {
                let error = Error::input(format!(
                    "cannot write the kind of file that {} is",
                    path.display()
                ));
                return Err(
                    error.with_help("end the name with .fa, .wfa, .tmb, .vtf, .mso, .dot or .svg")
                );
            }
        }))
    }

    /// Writes `result` if asked to, and reports the sizes of what is written. `like` is the format
    /// of the input that it came from.
    pub fn finish(
        &self,
        context: &Context,
        result: Object,
        like: Option<Format>,
    ) -> Result<Outcome> {
        let target = self.target()?.unwrap_or(match result {
            Object::Ranked(_) if like != Some(Format::Vtf) => Target::Timbuk,
            Object::Ranked(_) | Object::Word(_) => Target::Vtf,
            Object::Written(_) => Target::ForestAutomaton,
            Object::Compiled(_) => Target::Compiled,
            Object::Forest(_) => Target::Forest,
        });
        let result = converted(context, result, target)?;
        let (mut text, json) = result.sizes();
        match self.output.as_deref() {
            Some(path) if self.to.is_none() && picture::is_named_by(path) => {
                picture::write(context, path, &result.drawing(context)?)?
            }
            Some(path) => context.write(path, &contents(context, &result, target)?)?,
            None => {}
        }
        if self.output.as_deref().is_some_and(is_stdout) {
            text.clear();
        }
        Ok(Outcome::done(text, json))
    }
}

/// `result`, as a kind that `target` can hold.
fn converted(context: &Context, result: Object, target: Target) -> Result<Object> {
    const DONE: &str = "written in that format";
    let budget = context.budget();
    Ok(match (target, &result) {
        (Target::Forest, Object::Forest(_))
        | (Target::Vtf, Object::Word(_))
        | (Target::Compiled | Target::Mso, Object::Compiled(_)) => result,
        (Target::Forest, _) => {
            let help =
                "forest notation is for documents; an automaton goes `--to forest-automaton`";
            return Err(result.cannot_be(DONE).with_help(help));
        }
        (Target::Timbuk | Target::Vtf, _) => Object::Ranked(result.ranked(context, DONE)?),
        (Target::Compiled, Object::Ranked(automaton)) => {
            Object::Compiled(automaton.compile(budget)?)
        }
        (Target::Compiled, _) => Object::Compiled(result.written(context, DONE)?.compile(budget)?),
        (Target::Budfa | Target::ForestAutomaton | Target::Mso, _) => {
            let automaton = result.written(context, DONE)?;
            let ready = target != Target::Budfa || automaton.is_deterministic();
            Object::Written(if ready { automaton } else { automaton.determinize(budget)? })
        }
    })
}

fn contents(context: &Context, result: &Object, target: Target) -> Result<String> {
    let budget = context.budget();
    match (result, target) {
        (Object::Ranked(automaton), Target::Vtf) => automaton.to_vtf(budget),
        (Object::Ranked(automaton), _) => automaton.to_timbuk(budget),
        (Object::Written(automaton), Target::Mso) => automaton.to_formula(budget),
        (Object::Written(automaton), _) => automaton.to_text(budget),
        (Object::Compiled(automaton), Target::Mso) => automaton.to_formula(budget),
        (Object::Compiled(automaton), _) => automaton.to_text(budget),
        (Object::Word(automaton), _) => Ok(automaton.to_vtf()),
        (Object::Forest(forest), _) => Ok(format!("{forest}\n")),
    }
}
