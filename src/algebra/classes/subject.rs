//! The minimal automaton of the language under study, and the search for contexts in it.
//!
//! Any two horizontal states of a minimal automaton are told apart by a context that is made of
//! steps `□ + t` and `f + a(□)`. A smallest one is a shortest path among pairs of states.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;

use super::{Identity, Violation};
use crate::algebra::least::Least;
use crate::algebra::monoid::Transformations;
use crate::algebra::term::{Term, Terms};
use crate::automata::forest::Tables;
use crate::automata::symbolic::{HORIZONTAL, VERTICAL};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::options::Options;
use crate::kernel::work::Work;

pub(super) struct Subject {
    pub tables: Tables,
    pub terms: Terms,
    /// A smallest forest for each horizontal state.
    pub forests: Vec<Term>,
    /// A smallest tree for each vertical state.
    pub trees: Vec<Term>,
    /// Generators of H, as maps of the horizontal states.
    pub columns: Transformations,
    /// A vertical state for each of those.
    pub generators: Vec<u32>,
}

/// An instance of an identity that fails.
#[derive(Clone)]
pub(super) struct Instance {
    pub identity: Identity,
    pub letters: Vec<(char, Term)>,
    pub omega: Option<BigUint>,
    pub sides: [Term; 2],
    /// A forest after which the two sides lead to different states, and those states.
    pub before: Term,
    pub states: [u32; 2],
}

impl Instance {
    /// An instance with no ω, whose sides lead to `states` from the initial state.
    pub fn new(
        identity: Identity,
        letters: &[(char, Term)],
        sides: [Term; 2],
        states: [u32; 2],
    ) -> Instance {
        let letters = letters.to_vec();
        Instance { identity, letters, omega: None, sides, before: Term::EMPTY, states }
    }
}

#[derive(Clone, Copy)]
enum Move {
    /// `□ + t`, for a tree of this state.
    Append(u32),
    Root(usize),
    /// `f + □`, for a forest of this state.
    Follow(u32),
}

struct Visit {
    sort: usize,
    pair: [u32; 2],
    size: u128,
    /// The visit before, and the move from it.
    from: Option<(usize, Move)>,
}

impl Subject {
    pub fn new(tables: Tables, options: &Options, meter: &mut Meter) -> Result<Subject, Limit> {
        let mut terms = Terms::new(&tables.alphabet, options);
        let [forests, trees] = Least::new(&tables, &mut terms, meter)?.everywhere();
        let (columns, words) = tables.columns(meter)?;
        let mut generators = vec![0; columns.maps.len()];
        for (tree, word) in (0..).zip(&words) {
            if let [letter] = word[..] {
                generators[letter] = tree;
            }
        }
        Ok(Subject { tables, terms, forests, trees, columns, generators })
    }

    /// A smallest tree for a generator of H.
    pub fn generator(&self, letter: usize) -> Term {
        self.trees[self.generators[letter] as usize]
    }

    /// The state of `a(f)`, for a forest f of this state.
    pub fn rooted(&self, state: u32, label: usize) -> u32 {
        self.tables.gamma(self.tables.initial, self.tables.lambda(state, label))
    }

    /// Finds a context that tells the two sides apart, and writes everything out.
    pub fn violation(
        &mut self,
        instance: Instance,
        order: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Violation, Limit> {
        let accepting = self.tables.accepting.clone();
        let differ = |[x, y]: [u32; 2]| accepting[x as usize] != accepting[y as usize];
        let (outer, [first, _]) = self.search(instance.states, differ, meter)?;
        let beside = self.terms.sum(instance.before, Term::HOLE);
        let context = self.terms.plug(outer, beside);
        let mut sides = instance.sides.map(|side| self.terms.plug(context, side));
        if !accepting[first as usize] {
            sides.reverse();
        }
        let mut write = |term| self.terms.specimen(term, meter);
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
    pub fn search(
        &mut self,
        start: [u32; 2],
        goal: impl Fn([u32; 2]) -> bool,
        meter: &mut Meter,
    ) -> Result<(Term, [u32; 2]), Limit> {
        let (tables, mut places) = (&self.tables, FlatMap::<3>::default());
        let mut visits = vec![Visit { sort: HORIZONTAL, pair: start, size: 0, from: None }];
        places.get_or([HORIZONTAL as u32, start[0], start[1]], 0, meter.budget())?;
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let found = loop {
            let Reverse((size, at)) = queue.pop().expect("a goal is within reach");
            let Visit { sort, pair, .. } = visits[at];
            if visits[at].size < size {
                continue;
            } else if sort == HORIZONTAL && goal(pair) {
                break at;
            }
            let mut offer = |step: Move, sort: usize, next: [u32; 2], more: u64| {
                meter.spend(Work::LOOKUP)?;
                if next[0] == next[1] && start[0] != start[1] {
                    return Ok(());
                }
                let (key, fresh) = ([sort as u32, next[0], next[1]], visits.len() as u32);
                let place = places.get_or(key, fresh, meter.budget())? as usize;
                let size = size + u128::from(more);
                let visit = Visit { sort, pair: next, size, from: Some((at, step)) };
                match visits.get_mut(place) {
                    Some(known) if known.size <= size => return Ok(()),
                    Some(known) => *known = visit,
                    None if fresh == u32::MAX - 1 => return Err(Limit::Size),
                    None => visits.push(visit),
                }
                queue.push(Reverse((size, place)));
                Ok(())
            };
            if sort == VERTICAL {
                for (state, &forest) in (0..).zip(&self.forests) {
                    let next = pair.map(|tree| tables.gamma(state, tree));
                    offer(Move::Follow(state), HORIZONTAL, next, self.terms.size(forest))?;
                }
                continue;
            }
            for label in 0..tables.alphabet.len() {
                let next = pair.map(|state| tables.lambda(state, label));
                offer(Move::Root(label), VERTICAL, next, 1)?;
            }
            for (state, &tree) in (0..).zip(&self.trees) {
                let next = pair.map(|forest| tables.gamma(forest, state));
                offer(Move::Append(state), HORIZONTAL, next, self.terms.size(tree))?;
            }
        };
        let (mut context, mut at) = (Term::HOLE, found);
        while let Some((earlier, step)) = visits[at].from {
            let inner = match step {
                Move::Append(tree) => self.terms.sum(Term::HOLE, self.trees[tree as usize]),
                Move::Root(label) => self.terms.root(label, Term::HOLE),
                Move::Follow(forest) => self.terms.sum(self.forests[forest as usize], Term::HOLE),
            };
            (context, at) = (self.terms.plug(context, inner), earlier);
        }
        Ok((context, visits[found].pair))
    }
}
