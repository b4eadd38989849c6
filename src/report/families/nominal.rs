//! Running, checking, comparing and minimising nominal automata.

use serde_json::{Value as Json, json};

use super::verdict::{EQUIVALENT, Emptiness, emptiness, paragraph};
use crate::automata::nominal::{NominalAutomaton, Term, Witness};
use crate::formats::contents::Contents;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::options::Options;
use crate::report::outcome::Outcome;
use crate::report::style::{counted, headline, number};
use crate::text::Source;

pub fn run(automaton: &NominalAutomaton, term: &Term, budget: &Budget) -> Result<Outcome> {
    let run = automaton.run(term, budget)?;
    let states = if run.states.is_empty() { "no state".to_owned() } else { run.states.join(", ") };
    let text = format!("{}  reaches {states}\n", headline(run.accepted, ["accepted", "rejected"]));
    Ok(Outcome::answer(run.accepted, text, json!({"accepted": run.accepted, "states": run.states})))
}

pub fn check(
    automaton: &NominalAutomaton,
    expected: Option<Emptiness>,
    options: &Options,
) -> Result<Outcome> {
    let example = automaton.example(options)?;
    Ok(emptiness(example.map(|witness| show("example", &witness)), expected))
}

fn show(title: &str, witness: &Witness) -> (String, Json) {
    let term = witness.term.as_ref().map(Term::to_string);
    (
        paragraph(title, &witness.nodes, term.as_deref()),
        json!({"term": term, "nodes": number(&witness.nodes)}),
    )
}

pub fn equiv(sources: [&Source; 2], options: &Options) -> Result<Outcome> {
    let [first, second] = sources.map(|source| NominalAutomaton::parse(source, options.budget()));
    let found = first?.distinguish(&second?, options)?;
    let text = headline(found.is_none(), EQUIVALENT);
    let Some((witness, in_first)) = found else {
        return Ok(Outcome::done(text, json!({"holds": true, "witness": null})));
    };
    let side = if in_first { "first" } else { "second" };
    let (paragraph, witness) = show(&format!("only in the {side}"), &witness);
    let json = json!({"holds": false, "witness": witness, "accepted_by": side});
    Ok(Outcome::answer(false, text + &paragraph, json))
}

pub fn minimize(source: &Source, budget: &Budget) -> Result<(Contents, Outcome)> {
    let minimal = NominalAutomaton::parse(source, budget)?.minimize(budget)?;
    let (states, rules, atoms) = (minimal.orbit_count(), minimal.rule_count(), minimal.dimension());
    let text = format!(
        "{} of states with at most {}, {}\n",
        counted(states, "orbit"),
        counted(atoms, "atom"),
        counted(rules, "rule")
    );
    let outcome = Outcome::done(text, json!({"states": states, "rules": rules, "atoms": atoms}));
    Ok((Contents::Nominal(minimal), outcome))
}
