//! Stepwise automata, read as forest automata.
//!
//! A node starts in a state that its label gives, `a -> s`, and takes in its children one by one,
//! `s @ q -> t`. Its own state is then the output of the last, or that state itself if the file has
//! no outputs. A forest automaton sees the label only after the children, so it guesses the start:
//! its horizontal states are the pairs of a start and a state.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::automata::explicit::{Nta, State, for_each_choice};
use crate::automata::forest::named::{APPEND, EMPTY, ForestAutomaton};
use crate::formats::rules::labels::Labels;
use crate::formats::rules::names::Names;
use crate::formats::rules::statements::{self, choices, targets};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Result;
use crate::kernel::work::Work;
use crate::text::Source;
use crate::text::scanner::{Kind, Scanner};

/// Reads `p | q | …`.
fn states_of(scanner: &mut Scanner<'_>, states: &mut Names) -> Result<Vec<u32>> {
    choices(scanner, "a state", |scanner, token| states.resolve(scanner, token))
}

pub(crate) fn read(source: &Source, meter: &mut Meter) -> Result<ForestAutomaton> {
    let (mut labels, mut states) = (Labels::new("alphabet"), Names::new("state", "states"));
    let (mut finals, mut steps, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
    let mut starts = BTreeMap::<u32, Vec<u32>>::new();
    let keywords = ["alphabet", "states", "final", "output"];
    statements::read(source, "stepwise-automaton", (&keywords, 2), |scanner, keyword| {
        match keyword {
            Some("alphabet") => labels.declare(scanner)?,
            Some("states") => statements::declare(scanner, &mut states)?,
            Some("final") => finals.extend(statements::states(scanner, &mut states)?),
            Some(_) => {
                let (from, to) = (states_of(scanner, &mut states)?, targets(scanner, &mut states)?);
                for s in from {
                    meter.spend(Work::READ * to.len())?;
                    outputs.extend(to.iter().map(|&q| (s, q)));
                }
            }
            None if statements::after_choices(scanner)?.next.kind == Kind::Mark('@') => {
                let from = states_of(scanner, &mut states)?;
                scanner.expect(Kind::Mark('@'), "`@`")?;
                let (by, to) = (states_of(scanner, &mut states)?, targets(scanner, &mut states)?);
                for_each_choice(&[from.len(), by.len(), to.len()], |at| {
                    steps.push((from[at[0]], (by[at[1]], to[at[2]])));
                    meter.spend(Work::ENTRY)
                })?;
            }
            None => {
                let roots = labels.pattern(scanner)?;
                for start in targets(scanner, &mut states)? {
                    meter.spend(Work::READ * roots.len())?;
                    starts.entry(start).or_default().extend(&roots);
                }
            }
        }
        Ok(())
    })?;
    let ((alphabet, symbols), count) = (labels.finish(), states.len());
    if outputs.is_empty() {
        outputs.extend(states.ids().map(|state| (state, state)));
    }
    let steps = Buckets::new(count, || steps.iter().copied());
    let outputs = Buckets::new(count, || outputs.iter().copied());
    let mut nta = Nta::new(states.iter().map(State::vertical).collect());
    let (none, one) =
        (nta.add_state(State::new("no_root", false)), nta.add_state(State::new("one_root", true)));
    nta.add(EMPTY, [], none);
    finals.iter().for_each(|&q| nta.add(APPEND, [none, q], one));
    for (start, roots) in starts {
        let roots = Labels::expand(&roots, &alphabet, &symbols);
        let (mut numbers, mut pending) = (FxHashMap::default(), Vec::new());
        let mut pair = |state: u32, nta: &mut Nta, pending: &mut Vec<(u32, u32)>| {
            *numbers.entry(state).or_insert_with(|| {
                let name = format!("{}_{}", states.get(start), states.get(state));
                pending.push((state, nta.states.next_id()));
                nta.add_state(State::new(name, false))
            })
        };
        let first = pair(start, &mut nta, &mut pending);
        nta.add(EMPTY, [], first);
        while let Some((state, s)) = pending.pop() {
            meter.spend(
                Work::ENTRY * (steps.get(state).len() + outputs.get(state).len() * roots.len()),
            )?;
            for &q in outputs.get(state) {
                roots.iter().for_each(|&symbol| nta.add(symbol, [s], q));
            }
            for &(q, next) in steps.get(state) {
                let t = pair(next, &mut nta, &mut pending);
                nta.add(APPEND, [s, q], t);
            }
        }
    }
    Ok(ForestAutomaton::of(&alphabet, nta))
}
