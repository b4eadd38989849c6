//! The run of an automaton that has no free variables.

use crate::documents::labels::Evaluator;
use crate::documents::transitions::Transitions;
use crate::kernel::error::Limit;
use crate::kernel::ids::{Horizontal, LabelId};

pub(super) struct Run {
    automaton: Transitions,
    /// The state of the children so far of the innermost open node.
    state: Horizontal,
    /// For each open node, the state of its earlier siblings, and its letter.
    open: Vec<(Horizontal, LabelId)>,
}

impl Run {
    pub fn new(automaton: Transitions) -> Run {
        Run { state: automaton.start(), automaton, open: Vec::new() }
    }

    pub fn accepts(&self) -> bool {
        self.automaton.is_accepting(self.state)
    }
}

impl Evaluator for Run {
    #[inline]
    fn open(&mut self, label: usize) -> Result<(), Limit> {
        self.open.push((self.state, self.automaton.enter(label)));
        self.state = self.automaton.start();
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Result<(), Limit> {
        let Some((left, letter)) = self.open.pop() else { return Ok(()) };
        let tree = self.automaton.outputs(self.state, letter)?.state();
        self.state = self.automaton.step(left, tree.into())?;
        if self.automaton.is_crowded(self.open.len()) {
            let held = self.open.iter_mut().map(|open| &mut open.0).chain([&mut self.state]);
            self.automaton.renew(held.collect())?;
        }
        Ok(())
    }
}
