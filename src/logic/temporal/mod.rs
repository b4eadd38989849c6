//! Future temporal formulas, which are what many formulas about words turn out to be.
//!
//! They are read on a finite word followed by endless *padding*, where no track holds. That is the
//! core logic's view of a word. [`Operator::Inside`] tells letters from padding, so the strong
//! "next" of finite traces is `Next(Inside & f)`.

mod distance;
mod recognize;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::recognize::{Role, recognize};
use crate::kernel::ids::{IdVec, Track, id_type};

id_type! {
    /// An operator with its operands. Parts have smaller ids than the whole.
    pub(crate) struct TemporalId;
}

/// A stored formula, perhaps negated. `!formula` negates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Temporal {
    pub id: TemporalId,
    pub negated: bool,
}

impl Temporal {
    pub const TRUE: Temporal = Temporal { id: TemporalId::FIRST, negated: false };
    pub const FALSE: Temporal = Temporal { id: TemporalId::FIRST, negated: true };

    pub fn as_constant(self) -> Option<bool> {
        (self.id == TemporalId::FIRST).then_some(!self.negated)
    }

    #[must_use]
    pub fn negated_if(self, negate: bool) -> Temporal {
        Temporal { negated: self.negated ^ negate, ..self }
    }
}

impl std::ops::Not for Temporal {
    type Output = Temporal;

    fn not(self) -> Temporal {
        self.negated_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    /// The position has a letter.
    Inside,
    Holds(Track),
    /// With no operands it is true.
    And(SmallVec<[Temporal; 2]>),
    Iff([Temporal; 2]),
    Next(Temporal),
    /// The second holds here or later, and the first until then.
    Until([Temporal; 2]),
}

impl Operator {
    pub fn operands(&self) -> &[Temporal] {
        match self {
            Operator::Inside | Operator::Holds(_) => &[],
            Operator::And(operands) => operands,
            Operator::Iff(operands) | Operator::Until(operands) => operands,
            Operator::Next(operand) => std::slice::from_ref(operand),
        }
    }
}

/// How far ahead a formula looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Horizon {
    Letter,
    Bounded,
    Unbounded,
}

pub(crate) struct Entry {
    pub operator: Operator,
    /// Its value on the padding, which is the same at every position there.
    pub on_padding: bool,
    pub horizon: Horizon,
    /// The least track that it mentions, or `Track::NONE`.
    pub first_track: Track,
    /// The greatest, or `Track::FIRST`.
    pub last_track: Track,
    /// The longest chain of operands below it.
    pub height: u32,
}

/// Holds formulas, each once.
pub(crate) struct Temporals {
    entries: IdVec<TemporalId, Entry>,
    ids: FxHashMap<Operator, TemporalId>,
}

impl std::ops::Index<TemporalId> for Temporals {
    type Output = Entry;

    fn index(&self, id: TemporalId) -> &Entry {
        &self.entries[id]
    }
}

impl Default for Temporals {
    fn default() -> Temporals {
        let mut formulas = Temporals { entries: IdVec::default(), ids: FxHashMap::default() };
        formulas.intern(Operator::And(SmallVec::new()));
        formulas
    }
}

impl Temporals {
    pub fn on_padding(&self, formula: Temporal) -> bool {
        self[formula.id].on_padding != formula.negated
    }

    fn intern(&mut self, operator: Operator) -> Temporal {
        if let Some(&id) = self.ids.get(&operator) {
            return Temporal { id, negated: false };
        }
        let (on_padding, horizon) = match operator {
            Operator::Inside | Operator::Holds(_) => (false, Horizon::Letter),
            Operator::And(ref all) => (all.iter().all(|&f| self.on_padding(f)), Horizon::Letter),
            Operator::Iff([a, b]) => (self.on_padding(a) == self.on_padding(b), Horizon::Letter),
            Operator::Next(operand) => (self.on_padding(operand), Horizon::Bounded),
            Operator::Until([_, goal]) => (self.on_padding(goal), Horizon::Unbounded),
        };
        let own = if let Operator::Holds(track) = operator { Some(track) } else { None };
        let operands = || operator.operands().iter().map(|operand| &self[operand.id]);
        let entry = Entry {
            on_padding,
            horizon: operands().map(|part| part.horizon).fold(horizon, Horizon::max),
            first_track: operands()
                .map(|part| part.first_track)
                .min()
                .or(own)
                .unwrap_or(Track::NONE),
            last_track: operands().map(|part| part.last_track).max().or(own).unwrap_or_default(),
            height: operands().map(|part| part.height + 1).max().unwrap_or(0),
            operator: operator.clone(),
        };
        let id = self.entries.push(entry);
        self.ids.insert(operator, id);
        Temporal { id, negated: false }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Temporal>) -> Temporal {
        let mut operands: SmallVec<[Temporal; 2]> =
            operands.into_iter().filter(|&operand| operand != Temporal::TRUE).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [Temporal::FALSE, ..] => Temporal::FALSE,
            [only] => only,
            _ if operands.windows(2).any(|pair| pair[0].id == pair[1].id) => Temporal::FALSE,
            _ => self.intern(Operator::And(operands)),
        }
    }

    fn iff(&mut self, a: Temporal, b: Temporal) -> Temporal {
        let sides = [a.min(b), a.max(b)].map(|side| Temporal { negated: false, ..side });
        let same = match sides {
            [Temporal::TRUE, other] => other,
            _ if a.id == b.id => Temporal::TRUE,
            _ => self.intern(Operator::Iff(sides)),
        };
        same.negated_if(a.negated != b.negated)
    }

    /// `formula` holds this many positions later.
    fn later(&mut self, steps: u64, formula: Temporal) -> Temporal {
        let mut plain = Temporal { negated: false, ..formula };
        if plain != Temporal::TRUE {
            (0..steps).for_each(|_| plain = self.intern(Operator::Next(plain)));
        }
        plain.negated_if(formula.negated)
    }

    /// The position has the last letter.
    fn last(&mut self) -> Temporal {
        let inside = self.intern(Operator::Inside);
        let more = self.later(1, inside);
        self.and([inside, !more])
    }

    fn until(&mut self, hold: Temporal, goal: Temporal) -> Temporal {
        let inside = self.intern(Operator::Inside);
        if goal.as_constant().is_some() || hold == Temporal::FALSE || goal == inside {
            goal
        } else if hold == Temporal::TRUE && goal == self.last() {
            inside
        } else {
            self.intern(Operator::Until([hold, goal]))
        }
    }
}
