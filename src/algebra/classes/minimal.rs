//! The minimal automaton of the language under study, and the search for contexts in it.
//!
//! Any two horizontal states of a minimal automaton are told apart by a context that is made of
//! steps `□ + t` and `f + a(□)`. A smallest one is a shortest path among pairs of states.

use super::identity::{Instance, Violation};
use crate::algebra::monoid::{Generator, Transformations};
use crate::algebra::smallest::SmallestForests;
use crate::algebra::specimen::Writer;
use crate::automata::forest::Tables;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{Horizontal, Id, IdVec, LabelId, Vertical};
use crate::kernel::options::Options;
use crate::kernel::smallest::{Offer, SmallestFirst, Ties};
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;

pub(super) struct MinimalAutomaton {
    pub tables: Tables,
    pub terms: Terms<LabelId>,
    writer: Writer,
    /// A smallest forest or tree for each state.
    pub forests: IdVec<Horizontal, Term>,
    trees: IdVec<Vertical, Term>,
    /// Generators of H, as maps of the horizontal states.
    pub columns: Transformations,
    /// A vertical state for each of those.
    pub generators: IdVec<Generator, Vertical>,
}

/// The states of two forests, or of two trees.
#[derive(Clone, Copy)]
enum Pair {
    Forests([Horizontal; 2]),
    Trees([Vertical; 2]),
}

impl Pair {
    fn key(self) -> [u32; 3] {
        match self {
            Pair::Forests([x, y]) => [0, x.raw(), y.raw()],
            Pair::Trees([x, y]) => [1, x.raw(), y.raw()],
        }
    }
}

/// A context of one step.
#[derive(Clone, Copy)]
enum Move {
    /// `□ + t`.
    Append(Term),
    Root(LabelId),
    /// `f + □`.
    Follow(Term),
}

impl MinimalAutomaton {
    pub fn new(tables: Tables, options: &Options, meter: &mut Meter) -> Result<Self, Limit> {
        let (mut terms, writer) = (Terms::default(), Writer::new(&tables.alphabet, options));
        let (forests, trees) = SmallestForests::new(&tables, &mut terms, meter)?.everywhere();
        let (columns, words) = tables.columns(meter)?;
        let mut generators = IdVec::filled(Vertical::FIRST, columns.maps.len());
        for (tree, word) in words.entries() {
            if let [letter] = word[..] {
                generators[letter] = tree;
            }
        }
        Ok(MinimalAutomaton { tables, terms, writer, forests, trees, columns, generators })
    }

    /// A smallest tree for a generator of H.
    pub fn generator(&self, letter: Generator) -> Term {
        self.trees[self.generators[letter]]
    }

    /// Where a generator of H takes a state.
    #[inline]
    pub fn after(&self, state: Horizontal, letter: Generator) -> Horizontal {
        Horizontal::from_raw(self.columns.image(letter, state.raw()))
    }

    /// The state of `a(f)`, for a forest f of this state.
    pub fn rooted(&self, state: Horizontal, label: LabelId) -> Horizontal {
        self.tables.gamma(self.tables.start(), self.tables.lambda(state, label))
    }

    /// Finds a context that tells the two sides apart, and writes everything out.
    pub fn violation(
        &mut self,
        instance: Instance,
        order: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Violation, Limit> {
        let accepting = IdVec::<Horizontal, bool>::from(self.tables.accepting.clone());
        let differ = |[x, y]: [Horizontal; 2]| accepting[x] != accepting[y];
        let (outer, [first, _]) = self.smallest_context(instance.states, differ, meter)?;
        let beside = self.terms.sum(instance.before, Term::HOLE);
        let context = self.terms.plug(outer, beside);
        let mut sides = instance.sides.map(|side| self.terms.plug(context, side));
        if !accepting[first] {
            sides.reverse();
        }
        let mut write = |term| self.writer.write(&self.terms, term, meter);
        let letters = instance.letters.iter().map(|&(letter, term)| Ok((letter, write(term)?)));
        Ok(Violation {
            identity: instance.identity,
            order,
            letters: letters.collect::<Result<_, Limit>>()?,
            omega: instance.omega,
            context: write(context)?,
            accepted: write(sides[0])?,
            rejected: write(sides[1])?,
        })
    }

    /// A smallest context that takes a pair of horizontal states to a goal, and that goal. There
    /// must be one, and it must be a pair of distinct states unless the two start equal.
    pub fn smallest_context(
        &mut self,
        start: [Horizontal; 2],
        goal: impl Fn([Horizontal; 2]) -> bool,
        meter: &mut Meter,
    ) -> Result<(Term, [Horizontal; 2]), Limit> {
        let (tables, mut search) = (&self.tables, SmallestFirst::new(Ties::LeastKey));
        // Pairs are numbered as they are met.
        let (mut numbers, mut count) = (FlatMap::<3>::default(), 1);
        numbers.get_or(Pair::Forests(start).key(), 0, meter.budget())?;
        search.offer(0, 0, (Pair::Forests(start), None));
        // For each settled pair but the first, the one before it and the move from there.
        let mut settled: Vec<Option<(usize, Move)>> = Vec::new();
        let found = loop {
            let Offer { cost, way: (pair, from), .. } =
                search.settle().expect("a goal is within reach");
            let here = settled.len();
            settled.push(from);
            let mut offer = |step: Move, next: Pair, more: u64| {
                meter.spend(Work::LOOKUP)?;
                let key @ [_, x, y] = next.key();
                if x != y || start[0] == start[1] {
                    let number = numbers.get_or(key, count, meter.budget())?;
                    count += u32::from(number == count);
                    search.offer(
                        number.index(),
                        cost + u128::from(more),
                        (next, Some((here, step))),
                    );
                }
                if count == u32::MAX { Err(Limit::Size) } else { Ok(()) }
            };
            match pair {
                Pair::Forests(pair) if goal(pair) => break pair,
                Pair::Forests(pair) => {
                    for label in tables.labels() {
                        let next = pair.map(|state| tables.lambda(state, label));
                        offer(Move::Root(label), Pair::Trees(next), 1)?;
                    }
                    for (state, &tree) in self.trees.entries() {
                        let next = pair.map(|forest| tables.gamma(forest, state));
                        offer(Move::Append(tree), Pair::Forests(next), self.terms.size(tree))?;
                    }
                }
                Pair::Trees(pair) => {
                    for (state, &forest) in self.forests.entries() {
                        let next = pair.map(|tree| tables.gamma(state, tree));
                        offer(Move::Follow(forest), Pair::Forests(next), self.terms.size(forest))?;
                    }
                }
            }
        };
        let (mut context, mut at) = (Term::HOLE, settled.len() - 1);
        while let Some((earlier, step)) = settled[at] {
            let inner = match step {
                Move::Append(tree) => self.terms.sum(Term::HOLE, tree),
                Move::Root(label) => self.terms.root(label, Term::HOLE),
                Move::Follow(forest) => self.terms.sum(forest, Term::HOLE),
            };
            (context, at) = (self.terms.plug(context, inner), earlier);
        }
        Ok((context, found))
    }
}
