//! From formulas of the core logic to minimal automata and smallest witnesses.

mod atoms;
mod eliminate;
mod join;
pub(crate) mod joiner;
pub(crate) mod partial;
mod piece;
mod plan;
pub(crate) mod schedule;
mod search;
pub(crate) mod temporal;
pub(crate) mod whole;

use self::plan::Plan;
pub(crate) use self::search::Witness;
use crate::automata::forest::named::ForestAutomaton;
use crate::kernel::ids::Track;

use crate::automata::forest::Alphabet;
use crate::kernel::error::{Error, Result};
use crate::kernel::options::Options;
use crate::kernel::signature::{Kind, Shape};
use crate::logic::{Formula, Store, Var};

/// The stack that one level of a descent through diagrams may take.
const FRAME: usize = 1024;

/// Formulas that are ready to compile.
pub(crate) struct Problem {
    pub store: Store,
    /// The store's first variables. Goals have no other free ones.
    pub free: Vec<Var>,
    /// For words and trees it has one label, and so takes no track.
    pub alphabet: Alphabet,
    /// If there is one, a witness must be a forest that it accepts.
    pub schema: Option<ForestAutomaton>,
    /// Whether a witness must be least, however much it costs to prove that.
    pub needs_least: bool,
}

/// Something over tracks, with the track of each free variable.
pub(crate) struct Tracked<T> {
    pub value: T,
    pub tracks: Vec<Track>,
}

impl Problem {
    pub fn new(
        shape: Shape,
        alphabet: Alphabet,
        free: impl IntoIterator<Item = Kind>,
        options: &Options,
    ) -> Problem {
        let mut store = Store::rewriting(shape, options.switches, &options.budget);
        let free = free.into_iter().map(|kind| store.fresh(kind)).collect();
        Problem { store, free, alphabet, schema: None, needs_least: true }
    }

    fn plan(&self, goals: &[Formula], main: usize, options: &Options) -> Result<Plan> {
        self.store.check()?;
        Plan::new(
            &self.store,
            goals,
            main,
            &self.free,
            self.alphabet.bits(),
            options.switches,
            &mut options.budget.meter(),
        )
        .map_err(|limit| Error::from(limit).during("ordering the variables"))
    }
}
