//! The commands about weighted, nominal and infinite-tree automata.

mod nominal;
mod parity;
mod weighted;

use std::path::{Path, PathBuf};

use serde_json::Value as Json;
use weald::{Drawing, Error, Format, Result, Source};

use crate::context::Context;
use crate::inputs::{Input, Loaded};
use crate::output::{BAD, GOOD, Outcome, counted, is_stdout, styled};

#[derive(clap::Subcommand)]
pub enum Command {
    Weigh(weighted::Weigh),
    /// Run and check nominal automata on λ-terms
    #[command(
        subcommand,
        after_help = "Example:\n  weald nominal run closed.nom '\\f. f (\\x. x)'"
    )]
    Nominal(nominal::Command),
    /// Run and check parity automata on infinite trees, and work with regular terms
    #[command(subcommand, after_help = "Example:\n  weald parity check fair.pta -o witness.svg")]
    Parity(parity::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        match self {
            Command::Weigh(command) => command.run(context),
            Command::Nominal(command) => command.run(context),
            Command::Parity(command) => command.run(context),
        }
    }
}

/// `equiv` on weighted, nominal or parity automata or regular terms, or `None` if neither input is one.
pub fn equiv(context: &Context, inputs: &[Loaded; 2]) -> Option<Result<Outcome>> {
    let sources = inputs.each_ref().map(|input| &input.source);
    Some(match inputs.each_ref().map(|input| input.format) {
        [Format::Tiburon, Format::Tiburon] => weighted::equiv(context, sources),
        [Format::Nominal, Format::Nominal] => nominal::equiv(context, sources),
        [Format::Term, Format::Term] => parity::equiv(context, sources),
        [Format::Parity, Format::Parity] => Err(unsupported("compare")),
        _ => {
            let mut orders = [(&inputs[0], &inputs[1]), (&inputs[1], &inputs[0])].into_iter();
            let (one, kind, other) =
                orders.find_map(|(one, other)| Some((one, kind(one.format)?, other)))?;
            let (one, other) = (one.source.name(), other.source.name());
            Err(Error::input(format!(
                "these cannot be compared: {one} is {kind}, and {other} is not"
            )))
        }
    })
}

/// `minimize` on a weighted, nominal or parity automaton, or `None` if the input is none of those.
pub fn minimize(
    context: &Context,
    input: &Loaded,
    output: Option<&Path>,
) -> Option<Result<Outcome>> {
    Some(match input.format {
        Format::Tiburon => weighted::minimize(context, &input.source, output),
        Format::Nominal => nominal::minimize(context, &input.source, output),
        Format::Parity => Err(unsupported("minimise")),
        _ => return None,
    })
}

/// `draw` on a weighted, nominal or parity automaton or a regular term, or else `None`.
pub fn draw(context: &Context, input: &Loaded) -> Option<Result<Drawing>> {
    let (source, budget) = (&input.source, context.budget());
    Some(match input.format {
        Format::Tiburon => weald::weighted::Grammar::parse(source, budget).map(|each| each.draw()),
        Format::Nominal => weald::nominal::Automaton::parse(source, budget).map(|each| each.draw()),
        Format::Parity => weald::parity::Automaton::parse(source, budget).map(|each| each.draw()),
        Format::Term => weald::parity::Term::parse(source, budget).map(|each| each.draw()),
        _ => return None,
    })
}

fn kind(format: Format) -> Option<&'static str> {
    match format {
        Format::Tiburon => Some("a weighted grammar"),
        Format::Nominal => Some("a nominal automaton"),
        Format::Parity => Some("a parity automaton"),
        Format::Term => Some("a regular term"),
        _ => None,
    }
}

fn unsupported(verb: &str) -> Error {
    Error::input(format!("weald does not {verb} parity automata"))
        .with_help("`weald parity --help` lists what it does with them")
}

/// Writes the file of an `-o` flag, if there is one: a picture if its extension asks for that.
fn deliver(
    context: &Context,
    mut outcome: Outcome,
    output: Option<&Path>,
    text: impl FnOnce() -> String,
    drawing: impl FnOnce() -> Drawing,
) -> Result<Outcome> {
    let Some(path) = output else { return Ok(outcome) };
    if super::picture::is_named_by(path) {
        super::picture::write(context, path, &drawing())?;
    } else {
        context.write(path, &text())?;
    }
    if is_stdout(path) {
        outcome.text.clear();
    }
    Ok(outcome)
}

/// Reads an automaton's file and a tree or term.
fn read_both(automaton: PathBuf, argument: &str, name: &str) -> Result<[Source; 2]> {
    if automaton == Path::new("-") && argument == "-" {
        return Err(Error::input("standard input can be read only once"));
    }
    Ok([Input::Path(automaton).source()?, file_or_text(argument, name)?])
}

/// The file that an argument names, or else the argument itself under `name`.
fn file_or_text(argument: &str, name: &str) -> Result<Source> {
    let path = Path::new(argument);
    // No tree or term has a dot or a slash outside brackets, quotes, comments and binders.
    let like_a_path = argument.contains(['.', '/'])
        && !argument.contains(['(', '"', '#', '*', '\\', 'λ', ' ', '\n']);
    if argument == "-" || like_a_path || path.exists() && !path.is_dir() {
        Input::Path(path.to_owned()).source()
    } else {
        Ok(Source::new(name, argument))
    }
}

/// The answer of `check` on an automaton.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Emptiness {
    #[value(alias = "unsatisfiable", alias = "unsat")]
    Empty,
    #[value(alias = "satisfiable", alias = "sat")]
    Nonempty,
}

/// `example` is a paragraph and its JSON form, unless the automaton accepts nothing.
fn emptiness(example: Option<(String, Json)>, expected: Option<Emptiness>) -> Outcome {
    let (found, verdict, other) = match example {
        Some(_) => (Emptiness::Nonempty, "nonempty", "empty"),
        None => (Emptiness::Empty, "empty", "nonempty"),
    };
    let (paragraph, example) = example.unwrap_or_default();
    let as_expected = expected.is_none_or(|expected| expected == found);
    let note = if as_expected { String::new() } else { format!(", but {other} was expected") };
    let text =
        format!("{}{note}\n{paragraph}", styled(if as_expected { GOOD } else { BAD }, verdict));
    Outcome::answer(as_expected, text, serde_json::json!({"verdict": verdict, "example": example}))
}

/// The first line of a yes/no command.
fn headline(yes: bool, [if_yes, if_no]: [&str; 2]) -> String {
    (if yes { styled(GOOD, if_yes) } else { styled(BAD, if_no) }) + "\n"
}

/// A witness's paragraph, after an empty line.
fn paragraph(title: &str, nodes: &weald::BigUint, shown: Option<&str>) -> String {
    let shown = shown.unwrap_or("too large to show; see --max-witness");
    format!("\n{title} ({}): {shown}\n", counted(nodes, "node"))
}
