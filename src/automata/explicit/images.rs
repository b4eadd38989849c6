//! The subset construction of an automaton, worked out only where it is asked for.

use rustc_hash::FxHashMap;

use super::NONE;
use super::binary::{Binary, Short};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::interner::Interner;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::Work;

/// The number of a set of states.
pub(super) type Set = u32;

struct Summary {
    /// One bit for each member, by its hash. A subset's bits are a subset.
    bits: u128,
    accepting: bool,
}

pub(super) struct Images {
    accepting: Vec<bool>,
    /// Sorted.
    leaves: Vec<Short>,
    by_first: Buckets<Short>,
    /// Each is a sorted list.
    sets: Interner,
    summaries: Vec<Summary>,
    known: FxHashMap<[u32; 3], Set>,
    /// The members of the set `loaded`.
    second: ScratchSet,
    loaded: Set,
    reached: ScratchSet,
    sorted: Vec<u32>,
}

/// The rules of a sorted list whose `key` is `value`.
fn matching(rules: &[Short], value: u32, key: impl Fn(&Short) -> u32) -> &[Short] {
    let rest = &rules[rules.partition_point(|rule| key(rule) < value)..];
    &rest[..rest.partition_point(|rule| key(rule) == value)]
}

impl Images {
    pub fn new(binary: &Binary) -> Images {
        Images {
            accepting: binary.accepting.clone(),
            leaves: binary.leaves(),
            by_first: binary.by_child(0),
            sets: Interner::default(),
            summaries: Vec::new(),
            known: FxHashMap::default(),
            second: ScratchSet::default(),
            loaded: NONE,
            reached: ScratchSet::default(),
            sorted: Vec::new(),
        }
    }

    /// The states that `symbol` reaches from members of these sets. A missing child is [`NONE`].
    pub fn image(
        &mut self,
        symbol: u32,
        [first, second]: [Set; 2],
        meter: &mut Meter,
    ) -> Result<Set, Limit> {
        meter.spend(Work::ENTRY)?;
        if let Some(&set) = self.known.get(&[symbol, first, second]) {
            return Ok(set);
        }
        self.reached.clear();
        let mut reach = |rule: &Short| _ = self.reached.insert(rule.target);
        if first == NONE {
            matching(&self.leaves, symbol, |rule| rule.symbol).iter().for_each(&mut reach);
        } else {
            let others = if second == NONE { &[][..] } else { self.sets.get(second) };
            if std::mem::replace(&mut self.loaded, second) != second {
                self.second.clear();
                others.iter().for_each(|&state| _ = self.second.insert(state));
            }
            for &state in self.sets.get(first) {
                let rules = matching(self.by_first.get(state), symbol, |rule| rule.symbol);
                meter.spend(Work::ENTRY + Work::READ * rules.len().min(16 * (1 + others.len())))?;
                if second == NONE {
                    rules.iter().for_each(&mut reach);
                } else if rules.len() > 16 * others.len() {
                    let beside = |&other: &u32| matching(rules, other, |rule| rule.children[1]);
                    others.iter().flat_map(beside).for_each(&mut reach);
                } else {
                    rules
                        .iter()
                        .filter(|rule| self.second.contains(rule.children[1]))
                        .for_each(&mut reach);
                }
            }
        }
        self.sorted.clear();
        self.sorted.extend_from_slice(self.reached.members());
        self.sorted.sort_unstable();
        let set = self.intern();
        self.known.insert([symbol, first, second], set);
        Ok(set)
    }

    /// The set whose members are in `sorted`.
    fn intern(&mut self) -> Set {
        let (set, new) = self.sets.intern(&self.sorted);
        if new {
            let bit = |state: &u32| 1 << (state.wrapping_mul(0x9e37_79b9) >> 25);
            self.summaries.push(Summary {
                bits: self.sorted.iter().fold(0, |bits, state| bits | bit(state)),
                accepting: self.sorted.iter().any(|&state| self.accepting[state as usize]),
            });
        }
        set
    }

    pub fn intersection(&mut self, first: Set, second: Set) -> Set {
        if self.is_subset(first, second) {
            return first;
        }
        let mut others = self.sets.get(second).iter().peekable();
        self.sorted.clear();
        self.sorted.extend(self.sets.get(first).iter().filter(|&state| {
            while others.next_if(|&other| other < state).is_some() {}
            others.peek() == Some(&state)
        }));
        self.intern()
    }

    #[inline]
    pub fn is_subset(&self, small: Set, large: Set) -> bool {
        if self.summaries[small as usize].bits & !self.summaries[large as usize].bits != 0 {
            return false;
        }
        let mut others = self.sets.get(large).iter();
        small == large
            || self
                .sets
                .get(small)
                .iter()
                .all(|state| others.find(|&other| other >= state) == Some(state))
    }

    pub fn len(&self, set: Set) -> usize {
        self.sets.get(set).len()
    }

    /// Whether a member accepts.
    pub fn accepts(&self, set: Set) -> bool {
        self.summaries[set as usize].accepting
    }
}
