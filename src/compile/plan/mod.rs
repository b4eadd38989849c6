//! What to compile: one task for each shape of subformula, and the tracks of its variables.

pub(crate) mod order;

use self::order::Affinity;
use crate::automata::symbolic::Connective;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::options::{Optimization, Switches};
use crate::kernel::signature::Kind;
use crate::kernel::work::Work;
use crate::logic::{Body, Formula, Id, Store, Var, Vars};

/// Join the operands, and project the bound variables.
pub(crate) struct Task {
    pub id: Id,
    pub connective: Connective,
    pub operands: Vec<Operand>,
    /// The track of each parameter.
    pub params: Vec<u32>,
    pub bound: Vec<u32>,
    /// How many operands and goals are this task's result.
    pub users: usize,
    /// By track. The label's tracks count as sets.
    pub kinds: Vec<Kind>,
}

/// Another task's result, in this task's tracks.
#[derive(Clone)]
pub(crate) struct Operand {
    pub task: usize,
    pub negated: bool,
    /// The track here of each parameter there.
    pub args: Vec<u32>,
}

impl Task {
    /// For each of this task's tracks, `outer` of its track in the user of `operand`. The label's
    /// tracks stay as they are, and so do bound ones.
    pub fn tracks_in(&self, operand: &Operand, outer: impl Fn(u32) -> u32) -> Vec<u32> {
        let mut tracks: Vec<u32> = (0..self.kinds.len() as u32).collect();
        for (&param, &arg) in self.params.iter().zip(&operand.args) {
            tracks[param as usize] = outer(arg);
        }
        tracks
    }
}

pub(crate) struct Plan {
    /// Each after its operands.
    pub tasks: Vec<Task>,
    pub goals: Vec<Operand>,
    /// The track of each free variable, and the kind of each track.
    pub tracks: Vec<u32>,
    pub kinds: Vec<Kind>,
}

impl Plan {
    /// `free` are the store's first variables, and the only free ones of `goals`. The first `main`
    /// goals decide the order of the tracks.
    pub fn new(
        store: &Store,
        goals: &[Formula],
        main: usize,
        free: &[Var],
        label_bits: u32,
        switches: Switches,
        meter: &mut Meter,
    ) -> Result<Plan, Limit> {
        let shapes = flatten(store, goals, meter)?;
        let mut task_of = vec![usize::MAX; store.len()];
        shapes.iter().enumerate().for_each(|(task, (id, _))| task_of[id.index()] = task);
        let locals = |id: Id| -> Vars {
            store.params(id).iter().chain(store.body(id).bound()).copied().collect()
        };

        let (mut inside, mut outside): (Vec<Affinity>, Vec<Affinity>) = Default::default();
        let affinity = |locals: &[Var], parts: &[Formula], outside: &[Affinity]| {
            let parts = parts.iter().map(|part| (part, &outside[task_of[part.id.index()]]));
            if switches.on(Optimization::TrackOrder) {
                Affinity::of(locals, parts)
            } else {
                Affinity::default()
            }
        };
        for (id, parts) in &shapes {
            let locals = locals(*id);
            meter.spend(Work::ALLOCATION * 2 * (locals.len() + parts.len()))?;
            let whole = affinity(&locals, parts, &outside);
            outside.push(whole.bind(store.params(*id).len(), locals.len()));
            inside.push(if store.body(*id).bound().is_empty() {
                Affinity::default()
            } else {
                whole
            });
        }

        // A task's parameters are ordered as its first user orders them. Other users reorder.
        let mut param_orders: Vec<Option<Vec<usize>>> = vec![None; shapes.len()];
        let lay_out = |locals: &[Var],
                       order: &[usize],
                       parts: &[Formula],
                       param_orders: &mut [Option<Vec<usize>>]| {
            let (mut tracks, mut kinds) =
                (vec![0; locals.len()], vec![Kind::Set; label_bits as usize]);
            for &local in order {
                tracks[local] = kinds.len() as u32;
                kinds.push(locals[local].kind());
            }
            let operands = parts.iter().map(|part| {
                let (task, args) =
                    (task_of[part.id.index()], part.args.iter().map(|var| tracks[var.index()]));
                let args: Vec<u32> = args.collect();
                param_orders[task].get_or_insert_with(|| {
                    let mut order: Vec<usize> = (0..args.len()).collect();
                    order.sort_unstable_by_key(|&param| args[param]);
                    order
                });
                Operand { task, negated: part.negated, args }
            });
            (operands.collect::<Vec<_>>(), tracks, kinds)
        };
        let order = affinity(free, goals, &outside).arrange(free, Vec::new());
        let mut serves_main = vec![false; shapes.len()];
        goals[..main].iter().for_each(|goal| serves_main[task_of[goal.id.index()]] = true);
        for (task, (_, parts)) in shapes.iter().enumerate().rev() {
            for part in parts {
                serves_main[task_of[part.id.index()]] |= serves_main[task];
            }
        }
        let mut users_first: Vec<usize> = (0..shapes.len()).rev().collect();
        users_first.sort_by_key(|&task| !serves_main[task]);
        let (goals, tracks, kinds) = lay_out(free, &order, goals, &mut param_orders);
        let mut tasks = Vec::new();
        for task in users_first {
            let (id, parts) = &shapes[task];
            let locals = locals(*id);
            meter.spend(Work::ALLOCATION * 2 * (locals.len() + parts.len()))?;
            let order =
                inside[task].arrange(&locals, param_orders[task].take().unwrap_or_default());
            let (operands, mut params, kinds) = lay_out(&locals, &order, parts, &mut param_orders);
            let bound = params.split_off(store.params(*id).len());
            let connective =
                if let Body::Iff(_) = store.body(*id) { Connective::Iff } else { Connective::And };
            tasks.push(Task { id: *id, connective, operands, params, bound, users: 0, kinds });
        }
        tasks.sort_unstable_by_key(|task| task.id);
        let used: Vec<usize> = tasks
            .iter()
            .flat_map(|task| &task.operands)
            .chain(&goals)
            .map(|operand| operand.task)
            .collect();
        used.into_iter().for_each(|task| tasks[task].users += 1);
        Ok(Plan { tasks, goals, tracks, kinds })
    }
}

/// The shapes that need an automaton, parts first, each with its operands. A conjunction right
/// under a quantifier dissolves into it.
fn flatten(
    store: &Store,
    goals: &[Formula],
    meter: &mut Meter,
) -> Result<Vec<(Id, Vec<Formula>)>, Limit> {
    let (mut shapes, mut needed) = (Vec::new(), vec![false; store.len()]);
    let mut pending: Vec<Id> = goals.iter().map(|goal| goal.id).collect();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut needed[id.index()], true) {
            continue;
        }
        let operands = match store.body(id) {
            Body::Exists(_, body)
                if !body.negated && matches!(store.body(body.id), Body::And(_)) =>
            {
                let parts = store.body(body.id).parts().iter();
                parts.map(|part| part.rename(|local| body.args[local.index()])).collect()
            }
            body => body.parts().to_vec(),
        };
        meter.spend(Work::ENTRY * operands.len())?;
        pending.extend(operands.iter().map(|operand| operand.id));
        shapes.push((id, operands));
    }
    shapes.sort_unstable_by_key(|shape| shape.0);
    Ok(shapes)
}
