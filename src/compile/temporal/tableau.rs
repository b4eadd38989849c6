//! The deterministic automaton of a temporal formula, with no projection and no subsets.
//!
//! A state is a Boolean function of the obligations: what the rest of the word must be like.
//! Replacing each obligation by its expansion gives a function of the letter and of the
//! obligations one position on. The letter's tracks are the first variables, so the top of that
//! diagram is the state's transitions, and what hangs below it are the next states.

use std::cmp::Reverse;

use super::expand::{Closure, Expansion, When};
use crate::automata::word::layered::{Layered, Vertex, VertexId};
use crate::kernel::bdd::{Bdd, Bdds, Level, Substitution};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;
use crate::kernel::team::Team;
use crate::kernel::work::Work;

/// The level that says whether the word continues. The tracks have those before it.
pub(super) fn continues_level(closure: &Closure) -> Level {
    Level::new(closure.tracks.len())
}

pub(super) struct Tableau {
    bdds: Bdds,
    expansion: Expansion,
    /// By leaf of the closure. Only those of obligations count.
    levels: Vec<Level>,
    /// From a state to its transitions, once the expansion is done.
    step: Option<Substitution>,
    /// The function of each vertex that has turned up, and the inverse of that.
    functions: IdVec<VertexId, Bdd>,
    names: IdVec<Bdd, VertexId>,
    /// The vertices whose children are known. The first is the initial state.
    vertices: Vec<Vertex>,
}

impl Tableau {
    /// A tableau that knows of no relation between the obligations. They are ordered as their
    /// first tracks are, which makes replacing them little more than renaming.
    pub fn new(closure: &Closure, meter: &mut Meter) -> Result<Tableau, Limit> {
        let mut order: Vec<usize> = (0..closure.leaves.len()).collect();
        order.sort_by_key(|&leaf| {
            let (id, _) = closure.leaves[leaf];
            (closure.formulas[id].first_track, Reverse(id))
        });
        let mut levels = vec![Level::NONE; order.len()];
        for (leaf, level) in order.into_iter().zip(continues_level(closure).index() + 1..) {
            levels[leaf] = Level::new(level);
        }
        Tableau::within(closure, Bdds::default(), levels, Bdd::TRUE, meter)
    }

    /// A tableau that takes two states for one if they agree on the `possible` values of the
    /// obligations, whose variables have these `levels`.
    pub fn within(
        closure: &Closure,
        mut bdds: Bdds,
        levels: Vec<Level>,
        possible: Bdd,
        meter: &mut Meter,
    ) -> Result<Tableau, Limit> {
        let mut leaves = Vec::new();
        for (&leaf, &level) in closure.leaves.iter().zip(&levels) {
            let variable =
                bdds.variable(closure.place_of_track(leaf).map_or(level, Level::new), meter)?;
            let care = if leaf.1 == When::Next { possible } else { Bdd::TRUE };
            leaves.push(bdds.constrain(variable, care, meter)?);
        }
        let continues = bdds.variable(continues_level(closure), meter)?;
        let expansion = Expansion::new(closure, &leaves, continues, &mut bdds, meter)?;
        let (functions, names) = (vec![Bdd::NONE].into(), IdVec::default());
        Ok(Tableau { bdds, expansion, levels, step: None, functions, names, vertices: Vec::new() })
    }

    fn name(&mut self, function: Bdd) -> VertexId {
        let name = self.names.grown_to(function, VertexId::NONE);
        if *name == VertexId::NONE {
            *name = self.functions.push(function);
        }
        *name
    }

    /// Finds every reachable state. After failing at a meter's cap, it can be called again.
    pub fn explore(&mut self, closure: &Closure, meter: &mut Meter) -> Result<(), Limit> {
        self.expansion.run(closure, &mut self.bdds, meter)?;
        if self.vertices.is_empty() {
            let root = closure.root;
            let diagram = self.name(self.expansion.now(root.id).negated_if(root.negated));
            self.vertices.push(Vertex::state(Some(closure.formulas.on_padding(root)), diagram));
        }
        let continues = continues_level(closure);
        while let Some(&function) = self.functions.get(VertexId::new(self.vertices.len())) {
            meter.spend(Work::EDGE)?;
            let top = self.bdds.top(function);
            let vertex = if top.level < continues {
                let children = top.branches.map(|half| self.name(half));
                Vertex::node(closure.tracks[top.level.index()], children)
            } else {
                let [at_end, rest] =
                    if top.level == continues { top.branches } else { [function; 2] };
                let diagram = self.transitions(rest, closure, meter)?;
                Vertex::state(Some(at_end == Bdd::TRUE), self.name(diagram))
            };
            self.vertices.push(vertex);
        }
        Ok(())
    }

    fn transitions(
        &mut self,
        state: Bdd,
        closure: &Closure,
        meter: &mut Meter,
    ) -> Result<Bdd, Limit> {
        let step = self.step.get_or_insert_with(|| {
            let mut replacements = IdVec::default();
            for (&(id, _), &level) in closure.leaves.iter().zip(&self.levels) {
                *replacements.grown_to(level, Some(Bdd::TRUE)) = Some(self.expansion.now(id));
            }
            Substitution::new(replacements)
        });
        step.apply(&mut self.bdds, state, meter)
    }

    /// After [`Tableau::explore`], the automaton. Its diagrams are reduced.
    pub fn finish(self, closure: &Closure, team: Team) -> Result<Layered, Limit> {
        drop((self.bdds, self.step, self.functions, self.names));
        Layered::from_list(self.vertices, VertexId::FIRST, &closure.tracks, team)
    }
}
