//! The grammar of the trees that a forest automaton accepts.
//!
//! The labels that lead to one vertical state from the same horizontal states become one element. Its
//! content is a regular expression for the forests that reach those states, which comes from merging
//! equivalent states and then eliminating them one by one. An automaton sees elements alone, so every
//! element allows any attributes and any text.

use std::collections::{BTreeMap, BTreeSet};

use super::grammar::{Dialect, Grammar};
use super::name::{Name, NameClass, XML};
use super::pattern::{Pattern, Patterns};
use crate::automata::explicit::{Bisimulation, Nta, State, StateId, SymbolId};
use crate::automata::forest::Alphabet;
use crate::automata::forest::named::{ForestAutomaton, initial, outputs, steps};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::work::Work;
use crate::text::Source;
use crate::text::xml::is_local_name;

/// In the automaton on words of vertical states, the symbol that starts a word. State q is `1 + q`.
const BEGIN: SymbolId = 0;

impl Grammar {
    pub fn of_trees(automaton: &ForestAutomaton, meter: &mut Meter) -> Result<Grammar> {
        let nta = automaton.nta.trim(meter)?;
        let mut sources: BTreeMap<_, BTreeSet<StateId>> = BTreeMap::new();
        for [from, label, to] in outputs(&nta) {
            sources.entry((to, label)).or_default().insert(from);
        }
        let mut labels: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for ((to, label), from) in sources {
            labels.entry((to, from)).or_default().push(label.index());
        }
        let (mut grammar, place) =
            (Grammar::new(Dialect::RelaxNg), Source::new("the automaton", "").end());
        let mut trees: IdVec<StateId, Pattern> =
            IdVec::filled(Pattern::NOT_ALLOWED, nta.states.len());
        let mut elements = Vec::new();
        for ((to, from), labels) in &labels {
            let (id, element) = grammar.declare(names(&automaton.alphabet, labels)?, place.clone());
            trees[*to] = grammar.patterns.choice([trees[*to], element]);
            elements.push((id, from));
        }
        let attribute = grammar.attribute(NameClass::Any, Pattern::TEXT, place);
        let attributes = grammar.patterns.repeat(attribute, 0, None);

        let mut words = Nta::new(nta.states.iter().map(|_| State::new("", false)).collect());
        initial(&nta).for_each(|state| words.add(BEGIN, [], state));
        steps(&nta).for_each(|[from, tree, to]| words.add(1 + tree, [from], to));
        let mut contents = BTreeMap::new();
        for (id, ends) in elements {
            if !contents.contains_key(ends) {
                words
                    .states
                    .ids()
                    .for_each(|state| words.states[state].accepting = ends.contains(&state));
                let small = words.trim(meter)?.reduce(Bisimulation::Both, meter)?;
                let children = expression(&small, &trees, &mut grammar.patterns, meter)?;
                let children = grammar.patterns.interleave([children, Pattern::TEXT]);
                contents.insert(ends, grammar.patterns.group(attributes, children));
            }
            grammar.elements[id].content = contents[ends];
        }
        let first: BTreeSet<StateId> = initial(&nta).collect();
        let whole = steps(&nta).filter(|[from, _, to]| first.contains(from) && nta.accepts(*to));
        grammar.start = grammar.patterns.choice(whole.map(|[_, tree, _]| trees[tree]));
        Ok(grammar)
    }
}

/// The names that labels stand for, given by their sorted numbers.
fn names(alphabet: &Alphabet, labels: &[usize]) -> Result<NameClass> {
    let name = |label: &String| match label.strip_prefix("xml:") {
        Some(local) if is_local_name(local) => Ok(NameClass::from(Name::new(XML, local))),
        _ if is_local_name(label) => Ok(Name::plain(label).into()),
        _ => Err(Error::input(format!(
            "the label `{label}` cannot be the name of an element in a schema"
        ))
        .with_help("only a language whose labels are names without prefixes can be written so")),
    };
    // With `_` among them, they are all the names but the alphabet's others.
    let is_open = labels.contains(&alphabet.names().len());
    let listed = alphabet
        .names()
        .iter()
        .enumerate()
        .filter(|(index, _)| labels.binary_search(index).is_ok() != is_open);
    let mut listed: Vec<NameClass> = listed.map(|(_, label)| name(label)).collect::<Result<_>>()?;
    Ok(match (is_open, listed.len()) {
        (true, 0) => NameClass::Any,
        (true, _) => NameClass::Any.except(NameClass::Choice(listed)),
        (false, 1) => listed.remove(0),
        (false, _) => NameClass::Choice(listed),
    })
}

/// A graph whose edges are patterns.
struct Graph {
    outgoing: Vec<BTreeMap<usize, Pattern>>,
    incoming: Vec<BTreeSet<usize>>,
}

impl Graph {
    fn add(&mut self, from: usize, to: usize, pattern: Pattern, patterns: &mut Patterns) {
        let edge = self.outgoing[from].entry(to).or_insert(Pattern::NOT_ALLOWED);
        *edge = patterns.choice([*edge, pattern]);
        self.incoming[to].insert(from);
    }

    /// How many edges it takes to go round a vertex.
    fn cost(&self, vertex: usize) -> usize {
        let looped = usize::from(self.incoming[vertex].contains(&vertex));
        (self.incoming[vertex].len() - looped) * (self.outgoing[vertex].len() - looped)
    }

    fn eliminate(&mut self, vertex: usize, patterns: &mut Patterns) {
        let mut exits = std::mem::take(&mut self.outgoing[vertex]);
        exits.keys().for_each(|&to| _ = self.incoming[to].remove(&vertex));
        let stay = patterns.repeat(exits.remove(&vertex).unwrap_or(Pattern::EMPTY), 0, None);
        for from in std::mem::take(&mut self.incoming[vertex]) {
            let enter = self.outgoing[from].remove(&vertex).unwrap_or(Pattern::NOT_ALLOWED);
            for (&to, &leave) in &exits {
                let through = patterns.sequence([enter, stay, leave]);
                self.add(from, to, through, patterns);
            }
        }
    }
}

/// A pattern for the words of an automaton, in which each vertical state is one of its `trees`.
fn expression(
    words: &Nta,
    trees: &IdVec<StateId, Pattern>,
    patterns: &mut Patterns,
    meter: &mut Meter,
) -> Result<Pattern> {
    let (begin, end) = (words.states.len(), words.states.len() + 1);
    let mut parallel: BTreeMap<(usize, usize), Vec<Pattern>> = BTreeMap::new();
    for rule in words.rules() {
        let (from, letter) = match rule.children {
            [from] => (from.index(), trees[rule.symbol - 1]),
            _ => (begin, Pattern::EMPTY),
        };
        parallel.entry((from, rule.target.index())).or_default().push(letter);
    }
    for state in words.states.ids().filter(|&state| words.accepts(state)) {
        parallel.insert((state.index(), end), vec![Pattern::EMPTY]);
    }
    let mut graph = Graph {
        outgoing: vec![BTreeMap::new(); end + 1],
        incoming: vec![BTreeSet::new(); end + 1],
    };
    for ((from, to), letters) in parallel {
        graph.add(from, to, patterns.choice(letters), patterns);
    }
    // Taking the cheapest vertex first keeps the expression short.
    let mut left: BTreeSet<usize> = (0..begin).collect();
    while let Some(vertex) = left.iter().copied().min_by_key(|&vertex| graph.cost(vertex)) {
        meter.spend(Work::LOOKUP * left.len() + Work::ALLOCATION * graph.cost(vertex))?;
        graph.eliminate(vertex, patterns);
        left.remove(&vertex);
    }
    Ok(graph.outgoing[begin].get(&end).copied().unwrap_or(Pattern::NOT_ALLOWED))
}
