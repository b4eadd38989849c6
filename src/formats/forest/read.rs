//! Reading the format for forest automata. `docs/automata/forest.md` describes it.

use crate::automata::explicit::{Nta, State};
use crate::automata::forest::named::{APPEND, EMPTY, ForestAutomaton};
use crate::formats::rules::labels::{ANY, Labels};
use crate::formats::rules::names::Names;
use crate::formats::rules::statements::{self, choices, targets};
use crate::kernel::budget::Meter;
use crate::kernel::error::Result;
use crate::kernel::work::Work;
use crate::text::Source;
use crate::text::scanner::{Kind, Scanner};

pub(crate) const MAGIC: &str = "forest-automaton";

/// Reads `*` or `p | q | …`.
fn pattern(scanner: &mut Scanner<'_>, names: &mut Names) -> Result<Vec<u32>> {
    if scanner.eat(Kind::Mark('*'))? {
        return Ok(vec![ANY]);
    }
    choices(scanner, "a state or `*`", |scanner, token| names.resolve(scanner, token))
}

/// Whether the rule that starts here is an output.
fn at_output(scanner: &Scanner<'_>) -> Result<bool> {
    let ahead = statements::after_choices(scanner)?;
    match ahead.next.kind {
        Kind::Mark(mark @ ('(' | '+')) => Ok(mark == '('),
        _ => Err(ahead.expected("`(` or `+`").with_help(
            "a rule is `label(horizontal) -> vertical` or `horizontal + vertical -> horizontal`",
        )),
    }
}

pub(crate) fn read(source: &Source, meter: &mut Meter) -> Result<ForestAutomaton> {
    let mut labels = Labels::new("alphabet");
    let mut horizontal = Names::new("horizontal state", "horizontal");
    let mut vertical = Names::new("vertical state", "vertical");
    let (mut initial, mut finals) = (None, Vec::new());
    // Outputs and steps: the horizontal state, the label or vertical state, and the target.
    let mut rules = [Vec::<[u32; 3]>::new(), Vec::new()];
    let keywords = ["alphabet", "horizontal", "vertical", "initial", "final"];
    statements::read(source, MAGIC, (&keywords, 3), |scanner, keyword| {
        match keyword {
            Some("alphabet") => labels.declare(scanner)?,
            Some("horizontal") => statements::declare(scanner, &mut horizontal)?,
            Some("vertical") => statements::declare(scanner, &mut vertical)?,
            Some("initial") => initial
                .get_or_insert_with(Vec::new)
                .extend(statements::states(scanner, &mut horizontal)?),
            Some(_) => finals.extend(statements::states(scanner, &mut horizontal)?),
            None => {
                let is_output = at_output(scanner)?;
                let (forests, seconds, targets) = if is_output {
                    let roots = labels.pattern(scanner)?;
                    scanner.expect(Kind::Mark('('), "`(`")?;
                    let forests = pattern(scanner, &mut horizontal)?;
                    scanner.expect(Kind::Mark(')'), "`|` or `)`")?;
                    (forests, roots, targets(scanner, &mut vertical)?)
                } else {
                    let forests = pattern(scanner, &mut horizontal)?;
                    scanner.expect(Kind::Mark('+'), "`+`")?;
                    let trees = pattern(scanner, &mut vertical)?;
                    (forests, trees, targets(scanner, &mut horizontal)?)
                };
                for (&s, &second) in
                    forests.iter().flat_map(|s| seconds.iter().map(move |x| (s, x)))
                {
                    meter.spend(Work::ENTRY * targets.len())?;
                    rules[usize::from(!is_output)].extend(targets.iter().map(|&t| [s, second, t]));
                }
            }
        }
        Ok(())
    })?;
    let Some(initial) = initial else {
        let error = source.end().error("the automaton has no `initial` line");
        return Err(error.with_help("name the state of the empty forest, as in `initial s`"));
    };
    let ((alphabet, symbols), shift) = (labels.finish(), horizontal.ids().end);
    let states = horizontal.iter().map(|name| State::new(name, false));
    let mut nta = Nta::new(states.chain(vertical.iter().map(State::vertical)).collect());
    finals.iter().for_each(|&state| nta.states[state].accepting = true);
    initial.iter().for_each(|&state| nta.add(EMPTY, [], state));
    let every_label = u32::from(!alphabet.is_open())..symbols.next_id();
    let covered = |one: u32, all: std::ops::Range<u32>| if one == ANY { all } else { one..one + 1 };
    for (is_output, rules) in [true, false].into_iter().zip(rules) {
        let all = if is_output { every_label.clone() } else { vertical.ids() };
        for [forests, seconds, target] in rules {
            for s in covered(forests, horizontal.ids()) {
                for second in covered(seconds, all.clone()) {
                    meter.spend(Work::ENTRY)?;
                    match is_output {
                        true => nta.add(symbols[second], [s], shift + target),
                        false => nta.add(APPEND, [s, shift + second], target),
                    }
                }
            }
        }
    }
    Ok(ForestAutomaton::of(&alphabet, nta))
}
