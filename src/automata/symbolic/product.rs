//! The product of two automata.
//!
//! Only reachable pairs are built, and every pair whose verdict is settled becomes one sink. A
//! pair of diagram nodes gives one node, without a search for an equal one: minimisation follows,
//! and merges them anyway.

use super::holders::Holders;
use super::table::Side;
use super::{Implicit, READER, SORTS, Shape, Sort};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::{Node, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{IdVec, State};
use crate::kernel::work::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Iff,
}

pub(crate) struct Product<A, B> {
    first: A,
    second: B,
    connective: Connective,
    sorts: [Pairs; SORTS],
    /// For the first operand, and for the second.
    holders: [Holders; 2],
}

/// The states of one sort, and the diagrams that lead to them.
struct Pairs {
    /// The pair that each state stands for; for a sink, `State::NONE` twice.
    pairs: IdVec<State, [State; 2]>,
    /// A full matrix of ids with rows this long, or 0 to use `sparse`.
    stride: usize,
    dense: Vec<State>,
    sparse: FlatMap<2, State, State>,
    /// The dead state and the top state.
    sinks: [State; 2],
    nodes: Nodes,
    applied: FlatMap<2, Ref, Ref>,
}

impl Pairs {
    fn new(dense: Option<(usize, usize)>) -> Pairs {
        let (rows, stride) = dense.unwrap_or_default();
        Pairs {
            pairs: IdVec::default(),
            stride,
            dense: vec![State::NONE; rows * stride],
            sparse: FlatMap::default(),
            sinks: [State::NONE; 2],
            nodes: Nodes::default(),
            applied: FlatMap::default(),
        }
    }

    #[inline]
    fn sink(&mut self, accepts: bool) -> State {
        if self.sinks[usize::from(accepts)] == State::NONE {
            self.sinks[usize::from(accepts)] = self.pairs.next_id();
            self.pairs.push([State::NONE; 2]);
        }
        self.sinks[usize::from(accepts)]
    }

    #[inline]
    fn intern(&mut self, pair: [State; 2], budget: &Budget) -> Result<State, Limit> {
        let fresh = self.pairs.next_id();
        let state = if self.stride > 0 {
            let slot = &mut self.dense[pair[0].index() * self.stride + pair[1].index()];
            *slot = fresh.min(*slot);
            *slot
        } else {
            self.sparse.get_or(pair, fresh, budget)?
        };
        if state == fresh {
            self.pairs.push(pair);
        }
        Ok(state)
    }

    /// The verdict of a sink.
    #[inline]
    fn settled(&self, state: State) -> Option<bool> {
        (state == self.sinks[0] || state == self.sinks[1]).then_some(state == self.sinks[1])
    }
}

impl<A: Implicit, B: Implicit> Product<A, B> {
    pub fn new(first: A, second: B, connective: Connective) -> Product<A, B> {
        // A matrix beats hashing when clearing it costs no more than reading the operands.
        let dense = |sort| {
            let (a, b) = (first.explicit()?, second.explicit()?);
            let size = a.sizes[sort] * b.sizes[sort];
            (size <= 1 << 20 && Work::READ * size <= a.weight() + b.weight())
                .then_some((a.sizes[sort], b.sizes[sort]))
        };
        let mut sorts: [Pairs; SORTS] = std::array::from_fn(|sort| Pairs::new(dense(sort)));
        // The product is seldom smaller than its operands, and growing a table costs a pass.
        for (sort, pairs) in sorts.iter_mut().enumerate() {
            let expected = first.nodes(sort).len() + second.nodes(sort).len();
            pairs.applied = FlatMap::expecting(expected.min(1 << 16));
        }
        Product { first, second, connective, sorts, holders: Default::default() }
    }

    #[inline]
    fn state(&mut self, sort: Sort, a: State, b: State, meter: &Meter) -> Result<State, Limit> {
        let (a_dead, b_dead) = (a == self.first.dead(sort), b == self.second.dead(sort));
        if self.connective == Connective::And && (a_dead || b_dead) {
            return Ok(self.sorts[sort].sink(false));
        }
        if (a_dead || a == self.first.top(sort)) && (b_dead || b == self.second.top(sort)) {
            return Ok(self.sorts[sort].sink(a_dead == b_dead));
        }
        self.sorts[sort].intern([a, b], meter.budget())
    }

    #[inline]
    fn apply(&mut self, sort: Sort, a: Ref, b: Ref, meter: &mut Meter) -> Result<Ref, Limit> {
        if a.is_leaf() && b.is_leaf() {
            return self.state(sort, a.state(), b.state(), meter).map(Ref::leaf);
        }
        if self.connective == Connective::And
            && (a == Ref::leaf(self.first.dead(sort)) || b == Ref::leaf(self.second.dead(sort)))
        {
            return Ok(Ref::leaf(self.sorts[sort].sink(false)));
        }
        match self.sorts[sort].applied.get([a, b]) {
            Some(known) => Ok(known),
            None => self.descend(sort, a, b, meter),
        }
    }

    fn descend(&mut self, sort: Sort, a: Ref, b: Ref, meter: &mut Meter) -> Result<Ref, Limit> {
        meter.spend(Work::ENTRY)?;
        let (top_a, top_b) = (self.first.node(sort, a), self.second.node(sort, b));
        let track = top_a.track.min(top_b.track);
        let (a_parts, b_parts) = (top_a.cofactors(a, track), top_b.cofactors(b, track));
        let low = self.apply(sort, a_parts.0, b_parts.0, meter)?;
        let high = self.apply(sort, a_parts.1, b_parts.1, meter)?;
        let pairs = &mut self.sorts[sort];
        let result = Node { track, low, high }.push_to(&mut pairs.nodes)?;
        pairs.applied.get_or([a, b], result, meter.budget())
    }
}

impl<A: Implicit, B: Implicit> Implicit for Product<A, B> {
    #[inline]
    fn shape(&self) -> Shape {
        self.first.shape()
    }

    fn count(&self, sort: Sort) -> usize {
        self.sorts[sort].pairs.len()
    }

    fn start(&mut self, sort: Sort, meter: &mut Meter) -> Result<State, Limit> {
        let (a, b) = (self.first.start(sort, meter)?, self.second.start(sort, meter)?);
        self.state(sort, a, b, meter)
    }

    fn accepts(&mut self, state: State, meter: &mut Meter) -> Result<bool, Limit> {
        let pairs = &self.sorts[self.shape().judged()];
        if let Some(verdict) = pairs.settled(state) {
            return Ok(verdict);
        }
        let [a, b] = pairs.pairs[state];
        let a = self.first.accepts(a, meter)?;
        Ok(match self.connective {
            Connective::And => a && self.second.accepts(b, meter)?,
            Connective::Iff => a == self.second.accepts(b, meter)?,
        })
    }

    fn read(&mut self, target: Sort, state: State, meter: &mut Meter) -> Result<Ref, Limit> {
        if let Some(verdict) = self.sorts[READER].settled(state) {
            return Ok(Ref::leaf(self.sorts[target].sink(verdict)));
        }
        let [a, b] = self.sorts[READER].pairs[state];
        let (a, b) = (self.first.read(target, a, meter)?, self.second.read(target, b, meter)?);
        self.apply(target, a, b, meter)
    }

    #[inline]
    fn nodes(&self, target: Sort) -> &Nodes {
        &self.sorts[target].nodes
    }

    #[inline]
    fn combine(&mut self, left: State, right: State, meter: &mut Meter) -> Result<State, Limit> {
        let (rows, columns) = self.shape().table().unwrap_or_default();
        let (rows, columns) = (&self.sorts[rows], &self.sorts[columns]);
        if let Some(verdict) = rows.settled(left).or(columns.settled(right)) {
            return Ok(self.sorts[READER].sink(verdict));
        }
        let (left, right) = (rows.pairs[left], columns.pairs[right]);
        let a = self.first.combine(left[0], right[0], meter)?;
        if self.connective == Connective::And && a == self.first.dead(READER) {
            return Ok(self.sorts[READER].sink(false));
        }
        let b = self.second.combine(left[1], right[1], meter)?;
        self.state(READER, a, b, meter)
    }

    /// A pair is dead if either half is, so each operand can rule partners out. The better one does.
    fn partners(&mut self, side: Side, state: State, partners: &mut Vec<State>) -> bool {
        let (rows, columns) = self.shape().table().unwrap_or_default();
        let (own, others) = side.arrange(rows, columns);
        let (own, others) = (&self.sorts[own], &self.sorts[others]);
        if self.connective != Connective::And || others.sinks[1] != State::NONE {
            return false;
        } else if let Some(verdict) = own.settled(state) {
            return !verdict;
        }
        let mut best: Option<Vec<State>> = None;
        for (half, holders) in self.holders.iter_mut().enumerate() {
            let (member, mut members) = (own.pairs[state][half], Vec::new());
            let known = match half {
                0 => self.first.partners(side, member, &mut members),
                _ => self.second.partners(side, member, &mut members),
            };
            if !known {
                continue;
            }
            let holders = holders.of(side.other(), others.pairs.len(), |pair, enter| {
                others.settled(pair).is_none().then(|| enter(others.pairs[pair][half]));
            });
            let lists = || members.iter().filter_map(|&member| holders.get(member));
            if best.as_ref().is_none_or(|best| lists().map(Vec::len).sum::<usize>() < best.len()) {
                best = Some(lists().flatten().copied().collect());
            }
        }
        best.map(|best| partners.extend(best)).is_some()
    }

    fn extend_row(
        &mut self,
        left: State,
        row: &mut Vec<State>,
        width: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (rows, columns) = self.shape().table().unwrap_or_default();
        let explicit = self.first.explicit().zip(self.second.explicit());
        let plain = self.connective == Connective::And && self.sorts[rows].settled(left).is_none();
        let [a, b] = self.sorts[rows].pairs[left];
        let full_rows = explicit.filter(|_| plain).and_then(|(first, second)| {
            Some((first, second, first.table.full_row(a)?, second.table.full_row(b)?))
        });
        let Some((first, second, a_row, b_row)) = full_rows else {
            return (row.len()..width).try_for_each(|right| {
                self.combine(left, State::new(right), meter).map(|cell| row.push(cell))
            });
        };
        // This is `combine`, with all that does not depend on the column taken out of the loop.
        let (dead, top) =
            ([first.dead[READER], second.dead[READER]], [first.top[READER], second.top[READER]]);
        let (readers, others) = self.sorts.split_at_mut(1);
        let (readers, columns) = (&mut readers[READER], &others[columns - 1]);
        let mut last = ([State::NONE; 2], State::NONE);
        row.reserve(width - row.len());
        for (right, &[a, b]) in (*columns.pairs)[..width].iter().enumerate().skip(row.len()) {
            let Some((&a, &b)) = a_row.get(a.index()).zip(b_row.get(b.index())) else {
                row.push(readers.sink(State::new(right) == columns.sinks[1]));
                continue;
            };
            row.push(if a == dead[0] || b == dead[1] {
                readers.sink(false)
            } else {
                if [a, b] != last.0 {
                    last = (
                        [a, b],
                        if [a, b] == top {
                            readers.sink(true)
                        } else {
                            readers.intern([a, b], meter.budget())?
                        },
                    );
                }
                last.1
            });
        }
        Ok(())
    }

    #[inline]
    fn dead(&self, sort: Sort) -> State {
        self.sorts[sort].sinks[0]
    }

    #[inline]
    fn top(&self, sort: Sort) -> State {
        self.sorts[sort].sinks[1]
    }

    fn take_nodes(&mut self, target: Sort) -> Nodes {
        std::mem::take(&mut self.sorts[target].nodes)
    }
}
