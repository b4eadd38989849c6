//! From a language of words to the automaton that MONA prints for it.
//!
//! There are several ways to that automaton, and no rule tells which is quick. A formula that is
//! temporal in disguise is built [`directly`]. The compiler takes any formula, with its
//! heuristics or as it was written. They [`race`] under caps on their work, and since the
//! automaton is canonical it does not matter which finishes.

mod directly;
mod finish;
mod race;
mod request;

use self::finish::FRAME;
use self::race::{Race, Room};
use self::request::{Built, Request};
use crate::automata::forest::Alphabet;
use crate::automata::symbolic::{Connective, Product, shortest};
use crate::automata::word::{self, DontCare, WordAutomaton};
use crate::compile::Witness;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{State, Track};
use crate::kernel::model::{Decision, Model, Structure};
use crate::kernel::options::Options;
use crate::kernel::signature::Shape;
use crate::kernel::stack;
use crate::language::{Language, witness};

impl WordAutomaton {
    /// The automaton of a language of words.
    pub fn compile(
        language: &Language,
        dont_care: DontCare,
        options: &Options,
    ) -> Result<WordAutomaton> {
        Ok(build(Request { language, dont_care, with_defined: false }, options)?.automaton)
    }

    /// The automaton, and what [`Language::check`] would answer, for the cost of the first alone.
    pub fn compile_and_check(
        language: &Language,
        dont_care: DontCare,
        options: &Options,
    ) -> Result<(WordAutomaton, Decision)> {
        let built = build(Request { language, dont_care, with_defined: true }, options)?;
        let [example, counterexample] =
            [true, false].map(|value| built.witness(value, language, options));
        let decision = Decision::new(example?, counterexample?);
        Ok((built.automaton, decision))
    }
}

fn build(request: Request, options: &Options) -> Result<Built> {
    if request.language.shape() != Shape::Word {
        return Err(Error::input("this needs a language of words, not of trees or forests"));
    }
    let rooms = Room::all(options);
    let mut race = Race::new(request, &rooms);
    let direct = directly::build(request, options, &mut |work| race.give(work));
    match direct {
        Ok(Some(built)) => Ok(built),
        // The compiler may need less memory. `Cancelled` may mean that it has won.
        Ok(None) | Err(Limit::Memory | Limit::Cancelled) => race.finish(),
        Err(limit) => Err(Error::from(limit).during(directly::STEP)),
    }
}

impl Built {
    /// A shortest word on which the language has this value.
    fn witness(
        &self,
        value: bool,
        language: &Language,
        options: &Options,
    ) -> Result<Option<Model>> {
        let (automaton, meter) = (&self.automaton, &mut options.budget.meter());
        let tracks: Vec<Track> = Track::range(automaton.variables.len()).collect();
        let wanted = automaton.values.iter().map(|&own| own == Some(value)).collect();
        let wanted = word::machine(automaton.diagrams.clone(), wanted, State::FIRST);
        let found = match self.defined.as_ref().filter(|_| !value) {
            None => shortest(&mut &wanted, &[], None, meter),
            Some(defined) => {
                let mut both = Product::new(defined, &wanted, Connective::And);
                stack::with_depth(tracks.len(), FRAME, || shortest(&mut both, &[], None, meter))
            }
        };
        let found = found.map_err(|limit| Error::from(limit).during("looking for a witness"))?;
        let found = found.map(|word| Witness::over(word, &Alphabet::open([""; 0]), &tracks));
        let unfold = |found| witness::unfold(&found, Shape::Word, &automaton.variables, options);
        let mut model = found.map(unfold).transpose()?;
        if let Some(model) =
            model.as_mut().filter(|own| language.is_of_traces() && !own.is_omitted())
        {
            model.structure = Structure::Trace;
        }
        Ok(model)
    }
}
