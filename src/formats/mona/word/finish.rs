//! From the compiler's automata to the one that MONA prints.
//!
//! The compiler gives two ordinary automata, for "is defined" and for "is defined and true". Both
//! lose the hidden track that marks the end of the word, and their product has the three values.

use super::request::{Built, Request};
use crate::automata::symbolic::{Connective, Diagrams, Machine, Product, READER, explore};
use crate::automata::word::{self, DontCare, WordAutomaton};
use crate::compile::Tracked;
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, State, Track};
use crate::kernel::options::Options;
use crate::kernel::signature::Variable;
use crate::kernel::work::Work;
use crate::kernel::{diagram, stack};
use crate::language::extent;

/// The stack that a product takes for each track.
pub(super) const FRAME: usize = 1024;

/// The minimal automaton, over the compiler's tracks.
pub(super) struct Compiled {
    machine: Machine,
    values: IdVec<State, Option<bool>>,
    defined: Option<Machine>,
    variables: Vec<Variable>,
    /// Where each track's variable was declared.
    places: IdVec<Track, Track>,
}

impl Compiled {
    /// `compiled` has a track for each of `variables`, some of which are hidden.
    pub fn new(
        compiled: Tracked<Vec<Machine>>,
        variables: &[Variable],
        request: Request,
        options: &Options,
    ) -> Result<Compiled, Limit> {
        let (mut shown, mut places, mut end) = (Vec::new(), IdVec::default(), None);
        for (variable, &track) in variables.iter().zip(&compiled.tracks) {
            if variable.name == extent::END {
                end = Some(track);
            } else if !extent::is_hidden(&variable.name) {
                *places.grown_to(track, Track::FIRST) = Track::new(shown.len());
                shown.push(variable.clone());
            }
        }
        let meter = &mut options.budget.meter();
        let machines = compiled.value.into_iter().map(|each| read_to_end(&each, end, meter));
        let mut machines = machines.collect::<Result<Vec<_>, _>>()?;
        let (holds, defined) = (machines.swap_remove(0), machines.pop());
        let (machine, cares) =
            match defined.as_ref().filter(|_| request.dont_care == DontCare::Keep) {
                None => (holds.trim(meter)?.0, IdVec::default()),
                Some(defined) => {
                    let both = Product::new(&holds, defined, Connective::And);
                    let both = stack::with_depth(variables.len(), FRAME, || explore(both, meter))?;
                    let states = follow(&both, defined, meter)?;
                    (both, states.iter().map(|&state| defined.accepting[state]).collect())
                }
            };
        drop(holds);
        let value = |(state, &accepts)| (cares.get(state) != Some(&false)).then_some(accepts);
        let values = machine.accepting.entries().map(value).collect();
        let (machine, values) = word::minimize(&machine, &values, meter)?;
        let defined = defined.filter(|_| request.with_defined);
        Ok(Compiled { machine, values, defined, variables: shown, places })
    }

    pub fn in_declared_order(&self, meter: &mut Meter) -> Result<Built, Limit> {
        let place = |track| self.places.get(track).copied().unwrap_or_default();
        let defined =
            self.defined.as_ref().map(|defined| defined.retrack(place, meter)).transpose()?;
        let (machine, variables) = (self.machine.retrack(place, meter)?, self.variables.clone());
        Ok(Built {
            automaton: WordAutomaton::numbered(&machine, &self.values, variables, meter)?,
            defined,
        })
    }
}

/// The automaton that accepts a word if `machine` accepts it followed by a mark on the track `end`.
/// It starts in a state of its own, which rejects: every word has the letter of the Booleans.
fn read_to_end(machine: &Machine, end: Option<Track>, meter: &mut Meter) -> Result<Machine, Limit> {
    let (old, mut nodes) = (&machine.diagrams[READER], Nodes::default());
    let unmarked = |track| (Some(track) != end).then_some(track);
    let mut roots = word::copy_diagrams(old, unmarked, &mut nodes, meter)?;
    let mut accepting = machine.accepting.clone();
    if end.is_some() {
        let ended = |root: &Ref| root.evaluate(&old.nodes, |track| Some(track) == end);
        accepting = old.roots.iter().map(|root| machine.accepting[ended(root)]).collect();
    }
    let start = roots.push(roots[machine.start[READER]]);
    accepting.push(false);
    Ok(word::machine(Diagrams { nodes, roots }, accepting, start))
}

/// For each state of `product`, the state that its factor `factor` is in.
///
/// The two are walked together. A node of the product is entered once, since every state below it
/// is settled on the first visit.
fn follow(
    product: &Machine,
    factor: &Machine,
    meter: &mut Meter,
) -> Result<IdVec<State, State>, Limit> {
    let (own, other) = (&product.diagrams[READER], &factor.diagrams[READER]);
    let mut states = IdVec::filled(State::NONE, product.state_count());
    let mut entered = IdVec::filled(false, own.nodes.len());
    let mut pending = vec![(Ref::leaf(product.start[READER]), Ref::leaf(factor.start[READER]))];
    while let Some((here, mut there)) = pending.pop() {
        meter.spend(Work::READ)?;
        let node = diagram::top(&own.nodes, here);
        // Where the product tests nothing, either branch of the factor leads to the same states.
        while !there.is_leaf() && other.nodes[there.id()].track < node.track {
            there = other.nodes[there.id()].low;
        }
        if here.is_leaf() {
            if std::mem::replace(&mut states[here.state()], there.state()) == State::NONE {
                let roots = (own.roots[here.state()], other.roots[there.state()]);
                pending.push(roots);
            }
        } else if !std::mem::replace(&mut entered[here.id()], true) {
            let top = diagram::top(&other.nodes, there);
            let (low, high) = top.cofactors(there, node.track);
            pending.extend([(node.low, low), (node.high, high)]);
        }
    }
    Ok(states)
}
