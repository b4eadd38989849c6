//! A proof of inclusion that does not count up to a large bound.
//!
//! It pairs each old element with one new element, from the top down, and assumes that every pair
//! is an inclusion while it checks each. Where two patterns have the same shape it compares their
//! parts, so `a{0,1000000}` is within `a{0,2000000}` at once. If it fails, that shows nothing.

use rustc_hash::FxHashSet;

use super::pair::{Candidate, Pair};
use crate::automata::schema::derive::{Sort, Steps};
use crate::automata::schema::form::Form;
use crate::automata::schema::name::Name;
use crate::automata::schema::pattern::{ElementId, Node, Pattern, Patterns};
use crate::automata::schema::sizes::Sizes;
use crate::kernel::error::{Limit, Result};
use crate::kernel::stack;
use crate::kernel::work::Work;

/// A count up to this is quickly gone through one by one.
const SMALL_COUNT: u64 = 16;
/// The proof is given up after this many pairs of patterns for each pattern of the old grammar.
const PATIENCE: usize = 200;

pub(super) fn has_large_count(patterns: &Patterns) -> bool {
    Pattern::range(patterns.len()).any(|pattern| {
        matches!(*patterns.node(pattern), Node::Repeat { min, max, .. } if max.unwrap_or(min) > SMALL_COUNT)
    })
}

pub(super) struct Alignment<'a, 'm> {
    pair: &'a mut Pair<'m>,
    sizes: &'a mut Sizes,
    steps: Steps,
    /// An old element with one of its names, and the new element that is taken to include it.
    assumed: Vec<(ElementId, Name, ElementId)>,
    /// The pairs being compared by their parts. One comes up again only after a child, so it is assumed.
    open: FxHashSet<(Pattern, Pattern)>,
    /// How many more pairs may be tried.
    patience: usize,
}

impl<'a, 'm> Alignment<'a, 'm> {
    /// Whether the inclusion could be proved.
    pub fn proves(pair: &'a mut Pair<'m>, sizes: &'a mut Sizes) -> Result<bool> {
        let starts = (pair.old.start, pair.new.start);
        let (patience, (steps, assumed, open)) =
            (PATIENCE * pair.old.patterns.len(), Default::default());
        let mut alignment = Alignment { pair, sizes, steps, assumed, open, patience };
        let (mut holds, mut checked) = (alignment.includes(starts)?, FxHashSet::default());
        while holds && let Some((own, name, other)) = alignment.assumed.pop() {
            if checked.insert((own, other)) {
                let candidates = alignment.pair.candidates(&[other])?;
                for &form in &*alignment.sizes.forms[own].clone() {
                    holds = holds && alignment.form(&name, form, &candidates)?;
                }
            }
        }
        Ok(holds)
    }

    fn form(&mut self, name: &Name, own: Form, candidates: &[Candidate]) -> Result<bool, Limit> {
        for outcome in self.pair.attributes(own, candidates)? {
            let alive = candidates.iter().zip(outcome.accepted).filter(|pair| pair.1);
            let alive: Vec<Candidate> = alive.map(|(&candidate, _)| candidate).collect();
            let texts = self.pair.texts(name, own, &alive)?;
            let other =
                self.pair.new.patterns.choice(alive.iter().map(|other| other.form.children));
            let children = self.pair.in_enough_orders(own.children, [other]);
            if texts.worst.iter().any(|class| !class.accepted.contains(&true))
                || self.pair.old.patterns.traits(children).elements
                    && !self.includes((children, other))?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a new pattern includes an old one, given the assumptions that this adds.
    fn includes(&mut self, start: (Pattern, Pattern)) -> Result<bool, Limit> {
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some((own, other)) = pending.pop() {
            let (old, new) = (&self.pair.old.patterns, &self.pair.new.patterns);
            if self.open.contains(&(own, other))
                || !seen.insert((own, other))
                || self.sizes.least(old, own).is_none()
            {
                continue;
            } else if old.is_nullable(own) && !new.is_nullable(other) || self.patience == 0 {
                return Ok(false);
            }
            self.pair.meter.spend(Work::ALLOCATION)?;
            self.patience -= 1;
            let assumed = self.assumed.len();
            self.open.insert((own, other));
            let is_proved = stack::guarded(|| self.includes_by_parts(own, other))?;
            self.open.remove(&(own, other));
            if is_proved {
                continue;
            }
            self.assumed.truncate(assumed);
            for &(leaf, rest) in
                &*self.steps.of(&mut self.pair.old.patterns, own, self.pair.meter)?
            {
                let Some(others) = self.after(leaf, other)? else { return Ok(false) };
                let others =
                    others.into_iter().map(|other| self.pair.without_the_impossible(other, rest));
                pending.extend(others.map(|other| (rest, other)));
            }
        }
        Ok(true)
    }

    /// Compares the counts of two repetitions, alone or at the start of a group.
    fn includes_by_parts(&mut self, own: Pattern, other: Pattern) -> Result<bool, Limit> {
        let (Some((own, rest)), Some((other, others))) = (
            leading_count(&self.pair.old.patterns, own),
            leading_count(&self.pair.new.patterns, other),
        ) else {
            return Ok(false);
        };
        let fits =
            other.min <= own.min && own.max.unwrap_or(u64::MAX) <= other.max.unwrap_or(u64::MAX);
        let is_large =
            [own, other].iter().any(|count| count.max.unwrap_or(count.min) > SMALL_COUNT);
        if !fits || !is_large {
            return Ok(false);
        }
        let rests =
            (self.pair.old.patterns.sequence(rest), self.pair.new.patterns.sequence(others));
        Ok(self.includes((own.item, other.item))? && self.includes(rests)?)
    }

    /// What is left of `other` after the old `leaf`, for each of its names.
    fn after(&mut self, leaf: Pattern, other: Pattern) -> Result<Option<Vec<Pattern>>, Limit> {
        if leaf == Pattern::TEXT {
            return Ok(Some(vec![self.pair.new.patterns.after(other, Sort::Text, &[leaf])]));
        }
        let own = self.pair.old.patterns.element_id(leaf);
        if self.sizes.inside[own].is_none() {
            return Ok(Some(Vec::new()));
        }
        let (firsts, mut rests) = (self.pair.new.patterns.firsts(other, Sort::Element), Vec::new());
        for (name, namesakes) in self.pair.namesakes(own) {
            self.pair.meter.spend(Work::ALLOCATION + Work::EDGE * firsts.len())?;
            let patterns = &mut self.pair.new.patterns;
            let Some(&first) =
                firsts.iter().find(|&&first| namesakes.contains(&patterns.element_id(first)))
            else {
                return Ok(None);
            };
            self.assumed.push((own, name, patterns.element_id(first)));
            rests.push(patterns.after(other, Sort::Element, &[first]));
        }
        Ok(Some(rests))
    }
}

#[derive(Clone, Copy)]
struct Count {
    item: Pattern,
    min: u64,
    max: Option<u64>,
}

/// The repetition that a pattern starts with, and the patterns that follow it.
fn leading_count(patterns: &Patterns, mut pattern: Pattern) -> Option<(Count, Vec<Pattern>)> {
    let mut rest = Vec::new();
    while let &Node::Group([first, second]) = patterns.node(pattern) {
        rest.push(second);
        pattern = first;
    }
    rest.reverse();
    let &Node::Repeat { item, min, max } = patterns.node(pattern) else { return None };
    Some((Count { item, min, max }, rest))
}
