//! Parity automata on infinite trees, and regular terms.

use std::collections::HashSet;

use serde_json::{Value as Json, json};

use super::verdict::{EQUIVALENT, Emptiness, emptiness};
use crate::automata::parity::{Exit, Kind, OmegaClone, ParityAutomaton, Profile, Term};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::Label;
use crate::kernel::ids::Id;
use crate::report::outcome::Outcome;
use crate::report::style::{NEUTRAL, counted, headline, styled};
use crate::text::Source;

/// The verdict on an automaton that accepts `tree`, or nothing.
pub fn example(tree: Option<&Term<String>>, expected: Option<Emptiness>) -> Outcome {
    let show = |tree: &Term<String>| {
        let size = counted(tree.nodes().len(), "distinct subtree");
        (format!("\nexample ({size}):\n{}", indented(tree)), term_json(tree))
    };
    emptiness(tree.map(show), expected)
}

pub fn run(automaton: &ParityAutomaton, tree: &Term<String>, budget: &Budget) -> Result<Outcome> {
    let accepted = automaton.accepts(tree, budget)?;
    let text = headline(accepted, ["accepted", "rejected"]) + &unread(automaton, tree);
    Ok(Outcome::answer(accepted, text, json!({"accepted": accepted})))
}

/// A term `in_full`, or else its size.
pub fn term(term: &Term<String>, in_full: bool) -> Outcome {
    let size = || format!("{}, rank {}\n", counted(term.nodes().len(), "node"), term.rank());
    Outcome::done(if in_full { term.to_file() } else { size() }, term_json(term))
}

/// Whether two regular terms have the same unfolding.
pub(super) fn equiv(sources: [&Source; 2], budget: &Budget) -> Result<Outcome> {
    let [first, second] = sources.map(|source| Term::parse(source, budget)?.minimize(budget));
    let holds = first? == second?;
    let json = json!({"holds": holds, "witness": null});
    Ok(Outcome::answer(holds, headline(holds, EQUIVALENT), json))
}

pub(super) fn unsupported(verb: &str) -> Error {
    Error::input(format!("weald does not {verb} parity automata"))
        .with_help("`weald parity --help` lists what it does with them")
}

fn indented(term: &Term<String>) -> String {
    term.to_string().lines().flat_map(|line| ["  ", line, "\n"]).collect()
}

fn term_json(term: &Term<String>) -> Json {
    json!({"term": term.to_string(), "nodes": term.nodes().len(), "rank": term.rank()})
}

/// A line about a label of the term that no rule reads, such as a misspelt name. It may be empty.
fn unread(automaton: &ParityAutomaton, term: &Term<String>) -> String {
    let symbols = automaton.ranked().symbols().iter();
    let symbols: HashSet<_> = symbols.map(|symbol| (symbol.name(), symbol.arity())).collect();
    let mut labels = term.nodes().map(|(label, children)| (label.as_str(), children.len()));
    let unread = labels.find(|label| !symbols.contains(label));
    unread
        .map(|(label, rank)| format!("  no rule reads `{}` with rank {rank}\n", Label(label)))
        .unwrap_or_default()
}

pub fn profiles(
    automaton: &ParityAutomaton,
    term: &Term<String>,
    budget: &Budget,
) -> Result<Outcome> {
    let (profiles, names) = (automaton.profiles(term, budget)?, automaton.ranked().state_names());
    let (profiles, name) = (profiles.as_slice(), |state: u32| &names[state.index()]);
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

pub fn kind(kind: &Kind) -> Outcome {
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
