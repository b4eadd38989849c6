//! Hedge automata, with rules `a(regular expression over states) -> q`, read as forest automata.
//!
//! The word automata of all the rules lie side by side as the horizontal states, and all of them
//! start on the empty forest. One more says which sequences of roots are accepted.

use crate::automata::explicit::{Nta, State};
use crate::automata::forest::named::{APPEND, EMPTY, ForestAutomaton};
use crate::automata::word::labelled::Nfa;
use crate::formats::rules::labels::Labels;
use crate::formats::rules::names::Names;
use crate::formats::rules::statements::{self, targets};
use crate::formats::word::regex::{self, ANY};
use crate::kernel::budget::Meter;
use crate::kernel::error::Result;
use crate::kernel::work::Work;
use crate::text::Source;
use crate::text::scanner::{Kind, Scanner};

pub(crate) fn read(source: &Source, meter: &mut Meter) -> Result<ForestAutomaton> {
    let (mut labels, mut states) = (Labels::new("alphabet"), Names::new("state", "states"));
    // Each language of children, with the labels and targets of its rule, or none for the roots.
    let mut languages = Vec::new();
    let keywords = ["alphabet", "states", "final", "roots"];
    statements::read(source, "hedge-automaton", (&keywords, 2), |scanner, keyword| {
        let mut expression = |scanner: &mut Scanner<'_>, states: &mut Names| {
            regex::read(scanner, &mut |scanner, token| states.resolve(scanner, token), meter)
        };
        match keyword {
            Some("alphabet") => labels.declare(scanner)?,
            Some("states") => statements::declare(scanner, &mut states)?,
            Some("final") => {
                let edges = statements::states(scanner, &mut states)?
                    .into_iter()
                    .map(|q| [0, q, 1])
                    .collect();
                languages
                    .push((Nfa { initial: vec![0], accepting: vec![false, true], edges }, None));
            }
            Some(_) => languages.push((expression(scanner, &mut states)?, None)),
            None => {
                let roots = labels.pattern(scanner)?;
                let mut children =
                    Nfa { initial: vec![0], accepting: vec![true], edges: Vec::new() };
                if scanner.eat(Kind::Mark('('))? {
                    children = expression(scanner, &mut states)?;
                    scanner.expect(Kind::Mark(')'), "`)`")?;
                }
                languages.push((children, Some((roots, targets(scanner, &mut states)?))));
            }
        }
        Ok(())
    })?;
    let ((alphabet, symbols), count) = (labels.finish(), states.ids().end);
    let mut nta = Nta::new(states.iter().map(State::vertical).collect());
    for (nfa, rule) in languages {
        let shift = nta.states.next_id();
        for (&accepting, s) in nfa.accepting.iter().zip(shift..) {
            nta.add_state(State::new(format!("s{}", s - count), accepting && rule.is_none()));
            let Some((roots, targets)) = rule.as_ref().filter(|_| accepting) else { continue };
            for symbol in Labels::expand(roots, &alphabet, &symbols) {
                meter.spend(Work::ENTRY * targets.len())?;
                targets.iter().for_each(|&q| nta.add(symbol, [s], q));
            }
        }
        nfa.initial.iter().for_each(|s| nta.add(EMPTY, [], shift + s));
        for [s, letter, t] in nfa.edges {
            let trees = if letter == ANY { 0..count } else { letter..letter + 1 };
            meter.spend(Work::ENTRY * trees.len())?;
            trees.for_each(|q| nta.add(APPEND, [shift + s, q], shift + t));
        }
    }
    Ok(ForestAutomaton::of(&alphabet, nta))
}
