//! The minimal automaton of a language of binary trees, and a listing of it for people.

use rustc_hash::FxHashMap;

use super::dfa::spell;
use crate::automata::symbolic::{LEFT, Machine, READER, RIGHT, ROOT};
use crate::kernel::budget::Budget;
use crate::kernel::diagram::for_each_path;
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{State, Track};
use crate::kernel::options::Options;
use crate::kernel::signature::Shape;
use crate::kernel::work::Work;
use crate::language::{Language, Question};

/// A minimal bottom-up automaton that accepts the examples of a language of binary trees.
///
/// It has separate states for left children, right children, pairs of children and whole trees.
/// Booleans are read at the root. With `allpos`, a last track marks the nodes of the tree.
///
/// ```
/// use weald::mona::TreeAutomaton;
/// use weald::{Format, Language, Options, Source};
///
/// let options = Options::new();
/// let compile = |text: &str| {
///     let language = Language::parse(&Source::new("p", text), Format::Mona, options.budget())?;
///     TreeAutomaton::compile(&language, &options)
/// };
/// let empty = compile("ws2s; var2 P; empty(P);")?;
/// assert_eq!(empty.state_count(), compile("ws2s; var2 P; all1 p: p notin P;")?.state_count());
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeAutomaton {
    machine: Machine,
    tracks: Vec<String>,
}

impl TreeAutomaton {
    /// The automaton of a language of binary trees.
    pub fn compile(language: &Language, options: &Options) -> Result<TreeAutomaton> {
        if language.shape() != Shape::Tree {
            return Err(Error::input("this needs a language of binary trees"));
        }
        let (mut question, [meaning]) = Question::about([language], options)?;
        let goal = question.models(meaning.is(true));
        let compiled = question.problem.automata(&[goal], options)?;
        let places: FxHashMap<Track, Track> =
            compiled.tracks.into_iter().zip((0..).map(Track::new)).collect();
        let meter = &mut options.budget.meter();
        let ordered = compiled.value[0].retrack(|track| places[&track], meter);
        let (machine, _) = ordered
            .and_then(|machine| machine.trim(meter))
            .map_err(|limit| Error::from(limit).during("finishing the automaton"))?;
        let tracks = question.variables.into_iter().map(|variable| variable.name).collect();
        Ok(TreeAutomaton { machine, tracks })
    }

    /// The number of states, of all four sorts.
    pub fn state_count(&self) -> usize {
        self.machine.state_count()
    }

    /// The number of inner nodes of its decision diagrams.
    pub fn diagram_node_count(&self) -> usize {
        self.machine.node_count()
    }

    /// Every transition, one a line. weald does not read this back.
    pub fn to_text(&self, budget: &Budget) -> Result<String> {
        self.listing(budget).map_err(|limit| Error::from(limit).during("writing the automaton"))
    }

    fn listing(&self, budget: &Budget) -> Result<String, Limit> {
        let (machine, mut meter) = (&self.machine, budget.meter());
        let accepting = State::range(machine.sizes[ROOT]).filter(|&state| machine.accepting[state]);
        let mut text = format!(
            "Tracks: {}\nNo left child: left{}\nNo right child: right{}\nAccepting:{}\n",
            self.tracks.join(" "),
            machine.start[LEFT],
            machine.start[RIGHT],
            accepting.map(|state| format!(" root{state}")).collect::<String>(),
        );
        for left in State::range(machine.sizes[LEFT]) {
            for (right, pair) in machine.table.row(left).enumerate() {
                meter.spend(Work::ALLOCATION)?;
                text += &format!("left{left}, right{right} -> pair{pair}\n");
            }
        }
        let mut letter = vec![0; self.tracks.len()];
        for pair in State::range(machine.sizes[READER]) {
            for (sort, name) in [(LEFT, "left"), (RIGHT, "right"), (ROOT, "root")] {
                let diagrams = &machine.diagrams[sort];
                for_each_path(&diagrams.nodes, diagrams.roots[pair], |path, state| {
                    spell(path, &mut letter);
                    text += &format!("pair{pair}: {} -> {name}{state}\n", letter.escape_ascii());
                    meter.spend(Work::ALLOCATION + Work::READ * letter.len())
                })?;
            }
        }
        Ok(text)
    }
}
