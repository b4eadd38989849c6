//! From a language of words to the automaton that MONA prints for it.
//!
//! The compiler gives two ordinary automata, for "is defined" and for "is defined and true". Both
//! lose the hidden track that marks the end of the word, and their product has the three values.

use crate::automata::symbolic::{
    Connective, Diagrams, Machine, Product, READER, explore, shortest,
};
use crate::automata::word::{self, DontCare, WordAutomaton};
use crate::compile::Witness;
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{Nodes, Ref};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{IdVec, State, Track};
use crate::kernel::model::{Decision, Model};
use crate::kernel::options::Options;
use crate::kernel::signature::{Shape, Variable};
use crate::kernel::work::Work;
use crate::kernel::{diagram, stack};
use crate::language::{Language, Question, extent, witness};

/// The stack that a product takes for each track.
const FRAME: usize = 1024;

/// The ordinary automata of a language.
struct Parts<'a> {
    question: Question<'a>,
    holds: Machine,
    defined: Option<Machine>,
    variables: Vec<Variable>,
    /// By variable.
    tracks: Vec<Track>,
}

impl WordAutomaton {
    /// The automaton of a language of words.
    pub fn compile(
        language: &Language,
        dont_care: DontCare,
        options: &Options,
    ) -> Result<WordAutomaton> {
        Parts::new(language, dont_care == DontCare::Keep, options)?.automaton(dont_care, options)
    }

    /// The automaton, and what [`Language::check`] would answer, for the cost of the first alone.
    pub fn compile_and_check(
        language: &Language,
        dont_care: DontCare,
        options: &Options,
    ) -> Result<(WordAutomaton, Decision)> {
        let parts = Parts::new(language, true, options)?;
        let [example, counterexample] = [true, false].map(|value| parts.witness(value, options));
        let decision = Decision::new(example?, counterexample?);
        Ok((parts.automaton(dont_care, options)?, decision))
    }
}

impl<'a> Parts<'a> {
    fn new(language: &Language, with_defined: bool, options: &'a Options) -> Result<Parts<'a>> {
        if language.shape() != Shape::Word {
            return Err(Error::input("this needs a language of words, not of trees or forests"));
        }
        let (mut question, [meaning]) = Question::about([language], options)?;
        let mut goals = vec![question.words(&meaning.is(true))];
        goals.extend(with_defined.then(|| question.words(&[meaning.defined])));
        let compiled = question.problem.automata(&goals, options)?;
        let all = || question.variables.iter().cloned().zip(compiled.tracks.iter().copied());
        let end = all().find(|(variable, _)| variable.name == extent::END).map(|(_, track)| track);
        let (variables, tracks) = all().filter(|(each, _)| !extent::is_hidden(&each.name)).unzip();
        let mut meter = options.budget.meter();
        let machines = compiled.value.into_iter().map(|each| read_to_end(&each, end, &mut meter));
        let mut machines = machines.collect::<Result<Vec<_>, _>>().map_err(finishing)?;
        let holds = machines.swap_remove(0);
        Ok(Parts { question, holds, defined: machines.pop(), variables, tracks })
    }

    /// A shortest word on which the language has this value.
    fn witness(&self, value: bool, options: &Options) -> Result<Option<Model>> {
        let meter = &mut options.budget.meter();
        let found = match self.defined.as_ref().filter(|_| !value) {
            None => shortest(&mut &self.holds, &[], None, meter),
            Some(defined) => {
                let fails = self.holds.clone().negated();
                let mut both = Product::new(defined, &fails, Connective::And);
                stack::with_depth(self.tracks.len(), FRAME, || {
                    shortest(&mut both, &[], None, meter)
                })
            }
        };
        let found = found.map_err(|limit| Error::from(limit).during("looking for a witness"))?;
        let (problem, variables) = (&self.question.problem, &self.variables);
        let found = found.map(|word| Witness::over(word, &problem.alphabet, &self.tracks));
        let unfold = |found| witness::unfold(&found, Shape::Word, variables, options);
        found.map(unfold).transpose()
    }

    fn automaton(self, dont_care: DontCare, options: &Options) -> Result<WordAutomaton> {
        let meter = &mut options.budget.meter();
        let (machine, cares) = match self.defined.filter(|_| dont_care == DontCare::Keep) {
            None => (self.holds.trim(meter).map_err(finishing)?.0, IdVec::default()),
            Some(defined) => {
                let both = Product::new(&self.holds, &defined, Connective::And);
                let both = stack::with_depth(self.tracks.len(), FRAME, || explore(both, meter));
                let both = both.map_err(finishing)?;
                let states = follow(&both, &defined, meter).map_err(finishing)?;
                (both, states.iter().map(|&state| defined.accepting[state]).collect())
            }
        };
        let value = |(state, &accepts)| (cares.get(state) != Some(&false)).then_some(accepts);
        let values = machine.accepting.entries().map(value).collect();
        let mut places = IdVec::default();
        for (place, &track) in Track::range(self.tracks.len()).zip(&self.tracks) {
            *places.grown_to(track, Track::FIRST) = place;
        }
        let place = |track| places.get(track).copied().unwrap_or_default();
        WordAutomaton::minimal(&machine, &values, self.variables, place, meter).map_err(finishing)
    }
}

fn finishing(limit: Limit) -> Error {
    Error::from(limit).during("finishing the automaton")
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
