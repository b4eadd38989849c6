//! What each subformula cost.

use std::fmt::Debug;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::error::Position;

/// Collects the cost of subformulas, through [`Options::with_stats`](crate::Options::with_stats).
///
/// Clones share their records, which are there even if the work stopped at a limit.
///
/// ```
/// use weald::{Language, Options, Stats};
///
/// let stats = Stats::new();
/// let language: Language = "exists x, y: C(x, y) & L_a(x)".parse()?;
/// language.compile(&Options::new().with_stats(&stats))?;
/// assert!(stats.costliest(10).iter().any(|cost| cost.states > 0));
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Stats(Arc<Mutex<Vec<Record>>>, Arc<Mutex<FxHashMap<&'static str, u64>>>);

type Record = (Option<Box<dyn Passage>>, Effort);

/// A piece of a formula's text. It is looked at only if its cost is asked for.
pub(crate) trait Passage: Debug + Send + Sync {
    /// The name of its file, and its bytes there.
    fn extent(&self) -> (&str, Range<usize>);
    fn excerpt(&self) -> String;
    fn position(&self) -> Position;
}

/// The work done for one piece of a formula's text, apart from the work for its parts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cost {
    /// The start of the text.
    pub formula: String,
    /// Where it is. A formula built in code has no position.
    pub position: Option<Position>,
    /// The time spent.
    pub time: Duration,
    /// The states of the largest minimal automaton, of all sorts together.
    pub states: usize,
    /// That automaton's decision-diagram nodes.
    pub diagram_nodes: usize,
    /// The most states that an automaton had before it was minimised.
    pub peak_states: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    pub time: Duration,
    /// States and diagram nodes.
    pub largest: (usize, usize),
    pub peak_states: usize,
}

impl Stats {
    /// An empty collection.
    pub fn new() -> Stats {
        Stats::default()
    }

    pub(crate) fn record(&self, span: Option<&(impl Passage + Clone + 'static)>, effort: Effort) {
        let passage = span.map(|span| -> Box<dyn Passage> { Box::new(span.clone()) });
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((passage, effort));
    }

    pub(crate) fn count_use(&self, technique: &'static str) {
        *self.1.lock().unwrap_or_else(PoisonError::into_inner).entry(technique).or_default() += 1;
    }

    /// How often the [`Optimization`](crate::Optimization) of this name has settled a question or
    /// changed a formula. Tests use it to see that they reach what they mean to.
    #[doc(hidden)]
    pub fn uses(&self, optimization: impl ToString) -> u64 {
        let uses = self.1.lock().unwrap_or_else(PoisonError::into_inner);
        uses.get(optimization.to_string().as_str()).copied().unwrap_or(0)
    }

    /// The `count` subformulas that took longest, longest first.
    pub fn costliest(&self, count: usize) -> Vec<Cost> {
        let records = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut totals: FxHashMap<_, (Option<&dyn Passage>, Effort)> = FxHashMap::default();
        for (span, effort) in records.iter() {
            let span = span.as_deref();
            let place = span.map(Passage::extent);
            let total = &mut totals.entry(place).or_insert((span, Effort::default())).1;
            total.time += effort.time;
            total.largest = total.largest.max(effort.largest);
            total.peak_states = total.peak_states.max(effort.peak_states);
        }
        let mut totals: Vec<_> = totals.into_values().collect();
        totals.sort_by_key(|(_, effort)| std::cmp::Reverse(effort.time));
        let cost = |(span, effort): (Option<&dyn Passage>, Effort)| Cost {
            formula: span.map_or_else(|| "the whole formula".to_owned(), Passage::excerpt),
            position: span.map(Passage::position),
            time: effort.time,
            states: effort.largest.0,
            diagram_nodes: effort.largest.1,
            peak_states: effort.peak_states,
        };
        totals.into_iter().take(count).map(cost).collect()
    }
}
