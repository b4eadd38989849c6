//! Chain rules `q -> r`, which read no symbol.
//!
//! They ask for the least solution of x = b + M x at each node. Gaussian elimination with the
//! semiring's star (Lehmann, *Algebraic structures for transitive closure*) factors each strongly
//! connected part of M once. The factors form an acyclic network of slots, and a vector is pushed
//! through just the slots that it reaches.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Rule};
use super::semiring::Semiring;
use crate::automata::explicit::StateId;
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::components::Components;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{IdVec, id_type};

/// The entries that are not zero, by increasing state.
pub(super) type Vector<S> = Vec<(u32, S)>;

id_type! {
struct SlotId;
}

struct Slot<S> {
    /// The state whose final value this is, if any.
    state: Option<StateId>,
    /// Later slots, each of which gets this one's value times a factor.
    feeds: Vec<(SlotId, S)>,
}

pub(super) struct Chains<S> {
    /// By state, the slot where its value enters.
    entries: IdVec<StateId, SlotId>,
    slots: IdVec<SlotId, Slot<S>>,
}

impl<S: Semiring> Chains<S> {
    /// Solves the chain rules among `rules`, or names a cycle that has no sum.
    pub fn new(grammar: &Grammar, rules: &[(&Rule, S)], meter: &mut Meter) -> Result<Chains<S>> {
        let chains = rules.iter().filter(|(rule, _)| rule.symbol.is_none());
        let chains: Vec<(&Rule, S)> = chains.cloned().collect();
        if chains.iter().any(|(_, weight)| weight.magnitude().is_some()) {
            let unsigned =
                |(rule, weight): &(_, S)| (*rule, weight.magnitude().unwrap_or(weight.clone()));
            Chains::new(grammar, &chains.iter().map(unsigned).collect::<Vec<_>>(), meter)?;
        }
        let size = grammar.names.len();
        let by_state =
            Buckets::new(size, || chains.iter().map(|(rule, _)| rule.state).zip(0usize..));
        let rules_of = |state: u32| by_state.get(state).iter().map(|&index| &chains[index]);
        let components = Components::new(size, meter, |state, next| {
            next.extend(rules_of(state).map(|(rule, _)| rule.children[0]));
        })?;
        let (mut network, mut exits) = (
            Chains { entries: IdVec::filled(SlotId::NONE, size), slots: IdVec::default() },
            IdVec::filled(0, size),
        );
        for members in components.iter() {
            let base = network.slots.len();
            let mut matrix = vec![BTreeMap::new(); members.len()];
            for (row, &state) in members.iter().enumerate() {
                network.entries[state] = SlotId::new(base + row);
                for (rule, weight) in rules_of(state) {
                    let child = rule.children[0];
                    match members.binary_search(&child) {
                        Ok(column) => matrix[row]
                            .entry(column)
                            .or_insert_with(S::zero)
                            .accumulate(weight.clone()),
                        Err(_) => network.feed(exits[child], base + row, weight.clone()),
                    }
                }
            }
            if matrix[0].is_empty() {
                network.slots.push(Slot { state: Some(members[0]), feeds: vec![] });
            } else if let Some(stuck) = network.eliminate(members, matrix, meter)? {
                let rules_of = |state| rules_of(state).map(|&(rule, _)| rule);
                return Err(cycle_error::<S, _>(grammar, &members[..=stuck], rules_of));
            }
            for (index, slot) in network.slots.iter().enumerate().skip(base) {
                slot.state.into_iter().for_each(|state| exits[state] = index);
            }
        }
        Ok(network)
    }

    fn feed(&mut self, from: usize, to: usize, factor: S) {
        self.slots[SlotId::new(from)].feeds.push((SlotId::new(to), factor));
    }

    /// Adds a slot for each of `members` for the forward sweep, and then one in reverse order for
    /// back substitution. Stops at a member whose cycles through earlier ones have no sum.
    fn eliminate(
        &mut self,
        members: &[u32],
        mut matrix: Vec<BTreeMap<usize, S>>,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Limit> {
        let (base, size) = (self.slots.len(), members.len());
        let states = members.iter().map(|_| None).chain(members.iter().rev().copied().map(Some));
        self.slots.as_mut_vec().extend(states.map(|state| Slot { state, feeds: vec![] }));
        let exit = |member: usize| base + 2 * size - 1 - member;
        // By column, the rows that have an entry in it.
        let mut users = vec![BTreeSet::new(); size];
        for (row, entries) in matrix.iter().enumerate() {
            entries.keys().for_each(|&column| _ = users[column].insert(row));
        }
        for pivot in 0..size {
            let mut entries = std::mem::take(&mut matrix[pivot]);
            let Some(star) = entries.remove(&pivot).unwrap_or_else(S::zero).star() else {
                return Ok(Some(pivot));
            };
            for row in users[pivot].split_off(&(pivot + 1)) {
                let weight = matrix[row].remove(&pivot).unwrap_or_else(S::zero);
                let factor = weight.metered_times(&star, meter)?.tidy();
                for (&column, weight) in &entries {
                    let old = matrix[row].remove(&column).unwrap_or_else(S::zero);
                    matrix[row]
                        .insert(column, old.plus(factor.metered_times(weight, meter)?).tidy());
                    users[column].insert(row);
                }
                self.feed(base + pivot, base + row, factor);
            }
            for (column, weight) in entries {
                self.feed(exit(column), exit(pivot), weight.metered_times(&star, meter)?.tidy());
            }
            self.feed(base + pivot, exit(pivot), star.tidy());
        }
        Ok(None)
    }

    /// Adds up `terms` by state, with all that chain rules make of them.
    pub fn close(
        &self,
        terms: impl IntoIterator<Item = (u32, S)>,
        meter: &mut Meter,
    ) -> Result<Vector<S>, Limit> {
        let (mut waiting, mut vector) = (BTreeMap::<SlotId, S>::new(), Vec::new());
        for (state, value) in terms {
            waiting.entry(self.entries[state]).or_insert_with(S::zero).accumulate(value);
        }
        while let Some((slot, value)) = waiting.pop_first() {
            let slot = &self.slots[slot];
            if value.is_zero() {
                continue;
            }
            for (next, factor) in &slot.feeds {
                waiting
                    .entry(*next)
                    .or_insert_with(S::zero)
                    .accumulate(value.metered_times(factor, meter)?);
            }
            vector.extend(slot.state.map(|state| (state, value)));
        }
        vector.sort_unstable_by_key(|&(state, _)| state);
        Ok(vector)
    }
}

/// The error for the last of `states`, with a shortest cycle through it that stays among them.
fn cycle_error<'a, S: Semiring, I: Iterator<Item = &'a Rule>>(
    grammar: &Grammar,
    states: &[u32],
    rules_of: impl Fn(u32) -> I,
) -> Error {
    /// A longer cycle is shown with a gap.
    const SHOWN: usize = 12;
    let stuck = states[states.len() - 1];
    let (mut queue, mut entered_by) = (VecDeque::from([stuck]), FxHashMap::default());
    while let Some(state) = queue.pop_front() {
        for rule in rules_of(state).filter(|rule| states.binary_search(&rule.children[0]).is_ok()) {
            entered_by.entry(rule.children[0]).or_insert_with(|| {
                queue.push_back(rule.children[0]);
                rule
            });
        }
    }
    let before =
        |rule: &&Rule| entered_by.get(&rule.state).copied().filter(|_| rule.state != stuck);
    let cycle: Vec<&Rule> =
        std::iter::successors(entered_by.get(&stuck).copied(), before).collect();
    let name = |state: u32| grammar.names[state as usize].as_deref().unwrap_or_default();
    let mut names: Vec<&str> = cycle.iter().rev().map(|rule| name(rule.state)).collect();
    if names.len() > SHOWN {
        names.splice(SHOWN - 1..names.len() - 1, ["…"]);
    }
    let message = format!(
        "the cycles of chain rules through `{stuck}`, such as {} -> {stuck}, have no sum in the {} semiring",
        names.join(" -> "),
        S::KIND,
        stuck = name(stuck),
    );
    let error = cycle
        .last()
        .map_or_else(|| Error::input(&message), |rule| grammar.error(rule, message.clone()));
    error.with_help(S::CYCLES)
}
