//! Reading MONA's external format for word automata: the `.dfa` files of `export` and `-xw`.
//!
//! A node is `track low high`, or `-1 state 0` for a leaf. Nodes come in any order.

use std::ops::RangeInclusive;

use super::ORDERS;
use crate::automata::symbolic::Diagrams;
use crate::automata::word;
use crate::automata::word::WordAutomaton;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::{Node, Nodes, Ref};
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::{MAX_ID, State, Track};
use crate::kernel::signature::Variable;
use crate::kernel::work::Work;
use crate::language::extent;
use crate::text::scanner::{Token, WORDS};
use crate::text::{Source, Span};

/// Whether a text starts as one of MONA's automaton files.
pub(crate) fn is_external(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.next() == Some("MONA") && matches!(words.next(), Some("DFA" | "GTA"))
}

struct Words<'a> {
    source: &'a Source,
    last: Token<'a>,
    meter: Meter,
}

impl<'a> Words<'a> {
    /// The next word, which is empty at the end of the text.
    fn next(&mut self) -> Result<&'a str> {
        self.meter.spend(Work::EDGE)?;
        self.last = WORDS.token(self.source.text(), self.last.end());
        Ok(self.last.text)
    }

    fn span(&self) -> Span {
        match self.last.text {
            "" => self.source.end(),
            _ => self.source.span(self.last.start, self.last.end()),
        }
    }

    fn unexpected(&self, expected: &str) -> Error {
        let span = self.span();
        span.error(match span.text() {
            "" => format!("expected {expected}, but found the end of the input"),
            _ => format!("expected {expected}, but found `{}`", span.excerpt()),
        })
    }

    fn expect(&mut self, phrase: &str) -> Result<()> {
        for word in phrase.split(' ') {
            if self.next()? != word {
                return Err(self.unexpected(&format!("`{phrase}`")));
            }
        }
        Ok(())
    }

    fn number(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64> {
        let number = self.next()?.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| {
            self.unexpected(&format!("{what} from {} to {}", range.start(), range.end()))
        })
    }

    fn index(&mut self, what: &str, count: usize) -> Result<usize> {
        self.number(what, 0..=count as i64 - 1).map(|index| index as usize)
    }

    fn count(&mut self, label: &str, least: i64) -> Result<usize> {
        self.expect(label)?;
        self.number("a count", least..=MAX_ID as i64).map(|count| count as usize)
    }

    fn list<T>(
        &mut self,
        label: &str,
        count: usize,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.expect(label)?;
        (0..count).map(|_| item(self)).collect()
    }

    fn variables(&mut self) -> Result<Vec<Variable>> {
        let count = self.count("number of variables:", 0)?;
        let mut seen = rustc_hash::FxHashSet::default();
        let names = self.list("variables:", count, |words| match words.next()? {
            "" | "orders:" => Err(words.unexpected("a variable's name")),
            name if !seen.insert(name) => {
                Err(words.span().error(format!("`{name}` is listed twice")))
            }
            name => extent::check_name(name)
                .map(|()| name.to_owned())
                .map_err(|error| error.at(words.span().position())),
        })?;
        let kinds = self.list("orders:", count, |words| Ok(ORDERS[words.index("an order", 3)?]))?;
        Ok(names.into_iter().zip(kinds).map(|(name, kind)| Variable { name, kind }).collect())
    }

    /// The nodes, children first, and the diagram that each line stands for.
    fn diagrams(
        &mut self,
        tracks: usize,
        states: usize,
        count: usize,
    ) -> Result<(Nodes, Vec<Ref>)> {
        let lines = self.list("bdd:", count, |words| {
            let (track, at) = (words.number("a track", -1..=tracks as i64 - 1)?, words.last.start);
            let children = if track < 0 {
                [words.index("a state", states)?, words.index("a number", 1)?]
            } else {
                [words.index("a node", count)?, words.index("a node", count)?]
            };
            Ok((usize::try_from(track).unwrap_or(tracks), children, at))
        })?;
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&line| std::cmp::Reverse(lines[line].0));
        let (mut nodes, mut copies) = (Nodes::default(), vec![Ref::default(); count]);
        for line in order {
            let (track, [low, high], at) = lines[line];
            copies[line] = if track == tracks {
                Ref::leaf(State::new(low))
            } else if track < lines[low].0.min(lines[high].0) {
                Node { track: Track::new(track), low: copies[low], high: copies[high] }
                    .push_to(&mut nodes)?
            } else {
                let message = "this node's children must test later tracks than it does";
                return Err(self.source.span(at, at + 1).error(message));
            };
        }
        Ok((nodes, copies))
    }
}

impl WordAutomaton {
    /// Reads an automaton in [`Notation::External`](crate::formats::mona::dfa::Notation::External), and minimises it.
    pub fn parse(source: &Source, budget: &Budget) -> Result<WordAutomaton> {
        let mut words = Words { source, last: WORDS.token("", 0), meter: budget.meter() };
        words.expect("MONA DFA").map_err(|error| match words.span().text() {
            "GTA" => words.span().error("MONA's files of tree automata are not supported"),
            _ => error,
        })?;
        let variables = words.variables()?;
        let states = words.count("states:", 1)?;
        words.expect("initial:")?;
        let start = words.index("a state", states)?;
        let count = words.count("bdd nodes:", 1)?;
        let finals = words.list("final:", states, |words| words.number("a value", -1..=1))?;
        let roots = words.list("behaviour:", states, |words| words.index("a node", count))?;
        let (nodes, copies) = words.diagrams(variables.len(), states, count)?;
        words.expect("end")?;
        if !words.next()?.is_empty() {
            return Err(words.unexpected("nothing after `end`"));
        }
        let diagrams = Diagrams { nodes, roots: roots.iter().map(|&line| copies[line]).collect() };
        let accepting = finals.iter().map(|&value| value > 0).collect();
        let (machine, before) =
            word::machine(diagrams, accepting, State::new(start)).trim(&mut words.meter)?;
        let value = |state: &State| Some(finals[state.index()]).filter(|&v| v != 0).map(|v| v > 0);
        let values = before.iter().map(value).collect();
        let (minimal, values) = word::minimize(&machine, &values, &mut words.meter)?;
        Ok(WordAutomaton::numbered(&minimal, &values, variables, &mut words.meter)?)
    }
}
