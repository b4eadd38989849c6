//! Compiling a forest language only as far as a given amount of work goes.

use super::{Language, Question};
use crate::automata::forest::Alphabet;
use crate::compile::partial::Compiled;
use crate::kernel::error::Result;
use crate::kernel::options::Options;
use crate::kernel::signature::Variable;
use crate::kernel::work::Work;

/// An automaton that may be unfinished, with what its tracks stand for. Only `compiled` depends on
/// the work.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub compiled: Compiled,
    pub alphabet: Alphabet,
    /// In the order of their tracks.
    pub variables: Vec<Variable>,
}

impl Language {
    /// [`Language::compile`], which stops after the round in which it has spent `work`.
    pub(crate) fn compile_within(&self, work: Work, options: &Options) -> Result<Draft> {
        let whole = self.with_schema_inlined(&options.budget)?;
        let alphabet = whole.forest_alphabet()?.clone();
        let (mut question, [meaning]) = Question::about([&whole], options)?;
        let goal = question.models(meaning.is(true));
        let compiled = question.problem.compile_within(goal, work, options)?;
        let mut variables: Vec<_> = compiled.tracks.into_iter().zip(self.variables()).collect();
        variables.sort_by_key(|&(track, _)| track);
        let variables = variables.into_iter().map(|(_, variable)| variable).collect();
        Ok(Draft { compiled: compiled.value, alphabet, variables })
    }
}
