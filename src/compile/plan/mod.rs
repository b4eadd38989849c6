//! What to compile: one task for each shape of subformula, and the tracks of its variables.

mod build;
mod order;

use crate::automata::symbolic::Connective;
use crate::kernel::ids::{IdVec, Track, id_type};
use crate::kernel::signature::Kind;
use crate::logic::Id;

id_type! {
    /// A task comes after its operands.
    pub(crate) struct TaskId;
}

/// What each track stands for. The label's tracks count as sets.
pub(crate) type Kinds = IdVec<Track, Kind>;

/// Join the operands, and project the bound variables.
pub(crate) struct Task {
    pub id: Id,
    pub connective: Connective,
    pub operands: Vec<Operand>,
    /// The track of each parameter.
    pub params: Vec<Track>,
    pub bound: Vec<Track>,
    /// How many operands and goals are this task's result.
    pub users: usize,
    pub kinds: Kinds,
}

/// Another task's result, in this task's tracks.
#[derive(Clone)]
pub(crate) struct Operand {
    pub task: TaskId,
    pub negated: bool,
    /// The track here of each parameter there.
    pub args: Vec<Track>,
}

impl Task {
    /// For each of this task's tracks, `outer` of its track in the user of `operand`. The label's
    /// tracks stay as they are, and so do bound ones.
    pub fn tracks_in(
        &self,
        operand: &Operand,
        outer: impl Fn(Track) -> Track,
    ) -> IdVec<Track, Track> {
        let mut tracks: IdVec<Track, Track> = self.kinds.ids().collect();
        for (&param, &arg) in self.params.iter().zip(&operand.args) {
            tracks[param] = outer(arg);
        }
        tracks
    }
}

pub(crate) struct Plan {
    pub tasks: IdVec<TaskId, Task>,
    pub goals: Vec<Operand>,
    /// The track of each free variable.
    pub tracks: Vec<Track>,
    pub kinds: Kinds,
}
