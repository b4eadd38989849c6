//! Which states of a minimal automaton accept in fewer contexts than which.
//!
//! State p is below q unless some context leads the pair (p, q) to one that accepts and one that
//! rejects. That is reachability in a graph of pairs, which is explored only from the pairs that
//! are asked about: those that meet in a subset.

use super::{Machine, READER, SORTS, Sort};
use crate::kernel::budget::Meter;
use crate::kernel::diagram;
use crate::kernel::diagram::Ref;
use crate::kernel::error::Limit;
use crate::kernel::flat_map::FlatMap;
use crate::kernel::ids::{IdVec, State, id_type};
use crate::kernel::reach::Reach;
use crate::kernel::work::Work;

id_type! {
    /// A pair that has been met.
    struct PairId;
}

/// A sort with two of its states.
type Pair = (Sort, [State; 2]);

#[derive(Default)]
pub(super) struct Inclusion {
    ids: [FlatMap<2, State, PairId>; SORTS],
    vertices: IdVec<PairId, Pair>,
    refuted: Reach<PairId>,
    /// The pairs of diagrams met lately, each with the walk that met it. It may forget.
    met: Vec<([Ref; 2], u64)>,
    walks: u64,
    pending: Vec<[Ref; 2]>,
    successors: Vec<Pair>,
}

/// The answer for a pair of states or diagrams, if it takes no search.
#[inline]
fn evident(machine: &Machine, sort: Sort, [small, large]: [Ref; 2]) -> Option<bool> {
    let (dead, top) = (Ref::leaf(machine.dead[sort]), Ref::leaf(machine.top[sort]));
    if small == large || small == dead || large == top {
        Some(true)
    } else if large == dead || small == top {
        Some(false)
    } else if sort == machine.shape.judged() && small.is_leaf() && large.is_leaf() {
        let accepts = |leaf: Ref| machine.accepting[leaf.state()];
        (accepts(small) && !accepts(large)).then_some(false)
    } else {
        None
    }
}

impl Inclusion {
    /// Whether every context that accepts `small` accepts `large`.
    pub fn below(
        &mut self,
        machine: &Machine,
        sort: Sort,
        [small, large]: [State; 2],
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        meter.spend(Work::READ)?;
        if let Some(answer) = evident(machine, sort, [small, large].map(Ref::leaf)) {
            return Ok(answer);
        }
        let from = self.vertex((sort, [small, large]), meter)?;
        if let Some(refuted) = self.refuted.known(from) {
            return Ok(!refuted);
        }
        let mut reach = std::mem::take(&mut self.refuted);
        let refuted = reach.search(from, |from, next| {
            if self.step(machine, self.vertices[from], meter)? {
                return Ok(true);
            }
            while let Some(successor) = self.successors.pop() {
                next.push(self.vertex(successor, meter)?);
            }
            Ok(false)
        });
        self.refuted = reach;
        Ok(!refuted?)
    }

    /// Sets `kept` to the members that are below no other.
    pub fn keep_maximal(
        &mut self,
        machine: &Machine,
        sort: Sort,
        members: &[State],
        kept: &mut Vec<State>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        kept.clear();
        'members: for &member in members {
            let mut index = 0;
            while let Some(&other) = kept.get(index) {
                if self.below(machine, sort, [member, other], meter)? {
                    continue 'members;
                } else if self.below(machine, sort, [other, member], meter)? {
                    kept.swap_remove(index);
                } else {
                    index += 1;
                }
            }
            kept.push(member);
        }
        Ok(())
    }

    #[inline]
    fn vertex(&mut self, (sort, states): Pair, meter: &mut Meter) -> Result<PairId, Limit> {
        meter.spend(Work::READ * 3)?;
        let fresh = self.vertices.next_id();
        let id = self.ids[sort].get_or(states, fresh, meter.budget())?;
        if id == fresh {
            meter.spend(Work::ENTRY)?;
            self.vertices.push((sort, states));
        }
        Ok(id)
    }

    /// Lists the undecided successors of a vertex, or returns true if one is evidently refuted.
    fn step(
        &mut self,
        machine: &Machine,
        (sort, [small, large]): Pair,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        self.successors.clear();
        for target in machine.shape.targets().filter(|_| sort == READER) {
            let roots = &machine.diagrams[target].roots;
            if self.walk(machine, target, [roots[small], roots[large]], meter)? {
                return Ok(true);
            }
        }
        let Some((rows, columns)) = machine.shape.table().filter(|&(a, b)| a == sort || b == sort)
        else {
            return Ok(false);
        };
        for other in State::range(machine.sizes[rows + columns - sort]) {
            meter.spend(Work::READ)?;
            let cells = [small, large].map(|own| {
                if sort == rows {
                    machine.table.cell(own, other)
                } else {
                    machine.table.cell(other, own)
                }
            });
            match evident(machine, READER, cells.map(Ref::leaf)) {
                Some(false) => return Ok(true),
                Some(true) => {}
                None => self.successors.push((READER, cells)),
            }
        }
        Ok(false)
    }

    /// The same for the pairs of leaves that two diagrams have for one letter.
    fn walk(
        &mut self,
        machine: &Machine,
        sort: Sort,
        roots: [Ref; 2],
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let nodes = &machine.diagrams[sort].nodes;
        if self.met.is_empty() {
            self.met.resize((4 * machine.node_count()).clamp(64, 1 << 13), Default::default());
        }
        self.walks += 1;
        self.pending.clear();
        self.pending.push(roots);
        while let Some(pair @ [small, large]) = self.pending.pop() {
            meter.spend(Work::CELL)?;
            match evident(machine, sort, pair) {
                Some(false) => return Ok(true),
                Some(true) => continue,
                None => {}
            }
            let hash = (u64::from(small.vertex().raw()) << 32 | u64::from(large.vertex().raw()))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let slot = ((hash >> 32) * self.met.len() as u64) >> 32;
            if std::mem::replace(&mut self.met[slot as usize], (pair, self.walks))
                == (pair, self.walks)
            {
                continue;
            }
            if small.is_leaf() && large.is_leaf() {
                self.successors.push((sort, [small.state(), large.state()]));
                continue;
            }
            let (a, b) = (diagram::top(nodes, small), diagram::top(nodes, large));
            let track = a.track.min(b.track);
            let (a, b) = (a.cofactors(small, track), b.cofactors(large, track));
            self.pending.extend([[a.0, b.0], [a.1, b.1]]);
        }
        Ok(false)
    }
}
