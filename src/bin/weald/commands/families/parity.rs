//! `weald parity`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use weald::parity::{Automaton, Exit, Kind, OmegaClone, Profile, Term};
use weald::{Label, Result, Source};

use super::{Emptiness, deliver, emptiness, file_or_text, headline, read_both};
use crate::context::Context;
use crate::inputs::Input;
use crate::output::{NEUTRAL, Outcome, counted, styled};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Say whether an automaton accepts any tree, with a regular one
    #[command(after_help = "Example:\n  weald parity check fair.pta -o witness.svg")]
    Check {
        /// A parity automaton, or - for standard input
        automaton: PathBuf,
        /// Exit with 1 unless this is the verdict
        #[arg(long, value_name = "VERDICT")]
        expect: Option<Emptiness>,
        /// Write the accepted tree, if there is one: as a picture to .svg or .dot, else as text
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Say whether an automaton accepts a regular tree
    #[command(after_help = "Example:\n  weald parity run fair.pta 't = a(t, u); u = b(t, t)'")]
    Run(Operands),
    /// List the least profiles of an automaton's runs on a regular term with ports
    #[command(after_help = "Example:\n  weald parity profiles fair.pta 't = a(t, b(1, 2))'")]
    Profiles(Operands),
    /// Give the value of a regular term in the ω-clone of four kinds
    #[command(after_help = "Example:\n  weald parity kind 't = a(t, kind2)'")]
    Kind {
        /// A term over binary letters, kind1, kind2 and kind3, or a file that holds one
        term: String,
    },
    /// Flatten a regular term whose labels are terms, and merge its equal subtrees
    #[command(after_help = "Example:\n  weald parity flatten 'term f { a(1, 1) } t = f(f(t))'")]
    Flatten {
        /// A regular term, or a file that holds one
        term: String,
        /// Write the result: as a picture to .svg or .dot, else as text
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct Operands {
    /// A parity automaton, or - for standard input
    automaton: PathBuf,
    /// The equations of a regular term, or a file that holds them
    term: String,
}

impl Operands {
    fn read(self, context: &Context) -> Result<(Automaton, Term<String>)> {
        let [automaton, term] = read_both(self.automaton, &self.term, "<term>")?;
        Ok((Automaton::parse(&automaton, context.budget())?, Term::parse(&term, context.budget())?))
    }
}

impl Command {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let budget = context.budget();
        match self {
            Command::Check { automaton, expect, output } => {
                let automaton = Automaton::parse(&Input::Path(automaton).source()?, budget)?;
                let Some(tree) = automaton.example(budget)? else {
                    return Ok(emptiness(None, expect));
                };
                let size = counted(tree.nodes().len(), "distinct subtree");
                let paragraph = format!("\nexample ({size}):\n{}", indented(&tree));
                write(
                    context,
                    emptiness(Some((paragraph, term_json(&tree))), expect),
                    output.as_deref(),
                    &tree,
                )
            }
            Command::Run(operands) => {
                let (automaton, tree) = operands.read(context)?;
                let accepted = automaton.accepts(&tree, budget)?;
                let text =
                    headline(accepted, ["accepted", "rejected"]) + &unread(&automaton, &tree);
                Ok(Outcome::answer(accepted, text, json!({"accepted": accepted})))
            }
            Command::Profiles(operands) => {
                let (automaton, term) = operands.read(context)?;
                profiles(context, &automaton, &term)
            }
            Command::Kind { term } => {
                Ok(kind(&Kind::parse(&file_or_text(&term, "<term>")?, budget)?))
            }
            Command::Flatten { term, output } => {
                let term =
                    Term::parse(&file_or_text(&term, "<term>")?, budget)?.minimize(budget)?;
                let text = match output {
                    Some(_) => {
                        format!("{}, rank {}\n", counted(term.nodes().len(), "node"), term.rank())
                    }
                    None => term.to_file(),
                };
                write(context, Outcome::done(text, term_json(&term)), output.as_deref(), &term)
            }
        }
    }
}

/// Whether two regular terms have the same unfolding.
pub fn equiv(context: &Context, sources: [&Source; 2]) -> Result<Outcome> {
    let budget = context.budget();
    let [first, second] = sources.map(|source| Term::parse(source, budget)?.minimize(budget));
    let holds = first? == second?;
    let text = headline(holds, ["equivalent", "not equivalent"]);
    Ok(Outcome::answer(holds, text, json!({"holds": holds, "witness": null})))
}

fn write(
    context: &Context,
    outcome: Outcome,
    output: Option<&Path>,
    term: &Term<String>,
) -> Result<Outcome> {
    deliver(context, outcome, output, || term.to_file(), || term.draw())
}

fn indented(term: &Term<String>) -> String {
    term.to_string().lines().flat_map(|line| ["  ", line, "\n"]).collect()
}

fn term_json(term: &Term<String>) -> Json {
    json!({"term": term.to_string(), "nodes": term.nodes().len(), "rank": term.rank()})
}

/// A line about a label of the term that no rule reads, such as a misspelt name. It may be empty.
fn unread(automaton: &Automaton, term: &Term<String>) -> String {
    let symbols = automaton.ranked().symbols().iter();
    let symbols: HashSet<_> = symbols.map(|symbol| (symbol.name(), symbol.arity())).collect();
    let mut labels = term.nodes().map(|(label, children)| (label.as_str(), children.len()));
    let unread = labels.find(|label| !symbols.contains(label));
    unread
        .map(|(label, rank)| format!("  no rule reads `{}` with rank {rank}\n", Label(label)))
        .unwrap_or_default()
}

fn profiles(context: &Context, automaton: &Automaton, term: &Term<String>) -> Result<Outcome> {
    let (profiles, names) =
        (automaton.profiles(term, context.budget())?, automaton.ranked().state_names());
    let (profiles, name) = (profiles.as_slice(), |state: u32| &names[state as usize]);
    let mut text = styled(NEUTRAL, counted(profiles.len(), "least profile")) + "\n";
    for Profile { state, exits } in profiles {
        let show = |exit: &Exit| {
            format!("({}, {}, port {})", name(exit.state), exit.priority, exit.port + 1)
        };
        text += &format!(
            "  {}: {{{}}}\n",
            name(*state),
            exits.iter().map(show).collect::<Vec<_>>().join(", ")
        );
    }
    let exit = |exit: &Exit| json!({"state": name(exit.state), "priority": exit.priority, "port": exit.port + 1});
    let profile = |profile: &Profile| json!({"state": name(profile.state), "exits": profile.exits.iter().map(exit).collect::<Json>()});
    let json =
        json!({"rank": term.rank(), "profiles": profiles.iter().map(profile).collect::<Json>()});
    Ok(Outcome::done(text + &unread(automaton, term), json))
}

fn kind(kind: &Kind) -> Outcome {
    let (meaning, term) = match kind {
        Kind::One(_) => ("some subtree has no ports and is not densely antiregular", None),
        Kind::Two(_) => ("some subtree has no ports, and all such are densely antiregular", None),
        Kind::Three(_) => ("every subtree has a port, and some port occurs twice", None),
        Kind::Four(term) => ("every subtree has a port, and each port occurs once", Some(term)),
    };
    let (number, rank) = (kind.number(), kind.rank());
    let title = styled(NEUTRAL, format!("kind {number}"));
    let text =
        format!("{title}, rank {rank}: {meaning}\n{}", term.map(indented).unwrap_or_default());
    Outcome::done(text, json!({"kind": number, "rank": rank, "term": term.map(Term::to_string)}))
}
