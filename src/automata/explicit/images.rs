//! The subset construction of an automaton, worked out only where it is asked for.

use rustc_hash::FxHashMap;

use super::binary::{Binary, BinaryRule};
use super::{StateId, SymbolId};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::interner::IdInterner;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::Work;

id_type! {
/// A set of states.
pub(crate) struct SetId;
}

struct Summary {
    /// One bit for each member, by its hash. A subset's bits are a subset.
    bits: u128,
    accepting: bool,
}

pub(super) struct Images {
    accepting: IdVec<StateId, bool>,
    /// Sorted.
    leaves: Vec<BinaryRule>,
    by_first: Buckets<BinaryRule>,
    /// Each is a sorted list.
    sets: IdInterner<SetId, StateId>,
    summaries: IdVec<SetId, Summary>,
    known: FxHashMap<(SymbolId, SetId, SetId), SetId>,
    /// The members of the set `loaded`.
    second: ScratchSet,
    loaded: SetId,
    reached: ScratchSet,
    sorted: Vec<StateId>,
}

/// The rules of a sorted list whose `key` is `value`.
fn matching(rules: &[BinaryRule], value: u32, key: impl Fn(&BinaryRule) -> u32) -> &[BinaryRule] {
    let rest = &rules[rules.partition_point(|rule| key(rule) < value)..];
    &rest[..rest.partition_point(|rule| key(rule) == value)]
}

impl Images {
    pub fn new(binary: &Binary) -> Images {
        Images {
            accepting: binary.accepting.clone(),
            leaves: binary.leaves(),
            by_first: binary.by_child(0),
            sets: IdInterner::default(),
            summaries: IdVec::default(),
            known: FxHashMap::default(),
            second: ScratchSet::default(),
            loaded: SetId::NONE,
            reached: ScratchSet::default(),
            sorted: Vec::new(),
        }
    }

    /// The states that `symbol` reaches from members of these sets. A missing child is [`SetId::NONE`].
    pub fn image(
        &mut self,
        symbol: SymbolId,
        [first, second]: [SetId; 2],
        meter: &mut Meter,
    ) -> Result<SetId, Limit> {
        meter.spend(Work::ENTRY)?;
        if let Some(&set) = self.known.get(&(symbol, first, second)) {
            return Ok(set);
        }
        self.reached.clear();
        let mut reach = |rule: &BinaryRule| _ = self.reached.insert(rule.target);
        if first == SetId::NONE {
            matching(&self.leaves, symbol, |rule| rule.symbol).iter().for_each(&mut reach);
        } else {
            let others = if second == SetId::NONE { &[][..] } else { self.sets.get(second) };
            if std::mem::replace(&mut self.loaded, second) != second {
                self.second.clear();
                others.iter().for_each(|&state| _ = self.second.insert(state));
            }
            for &state in self.sets.get(first) {
                let rules = matching(self.by_first.get(state), symbol, |rule| rule.symbol);
                meter.spend(Work::ENTRY + Work::READ * rules.len().min(16 * (1 + others.len())))?;
                if second == SetId::NONE {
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
        self.known.insert((symbol, first, second), set);
        Ok(set)
    }

    /// The set whose members are in `sorted`.
    fn intern(&mut self) -> SetId {
        let (set, new) = self.sets.intern(&self.sorted);
        if new {
            let bit = |state: &u32| 1 << (state.wrapping_mul(0x9e37_79b9) >> 25);
            self.summaries.push(Summary {
                bits: self.sorted.iter().fold(0, |bits, state| bits | bit(state)),
                accepting: self.sorted.iter().any(|&state| self.accepting[state]),
            });
        }
        set
    }

    pub fn intersection(&mut self, first: SetId, second: SetId) -> SetId {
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
    pub fn is_subset(&self, small: SetId, large: SetId) -> bool {
        if self.summaries[small].bits & !self.summaries[large].bits != 0 {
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

    pub fn len(&self, set: SetId) -> usize {
        self.sets.get(set).len()
    }

    /// Whether a member accepts.
    pub fn accepts(&self, set: SetId) -> bool {
        self.summaries[set].accepting
    }
}
