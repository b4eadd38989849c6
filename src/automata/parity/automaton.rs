//! Nondeterministic parity tree automata, and the games that answer questions about them.

use rustc_hash::FxHashMap;

use super::game::{Game, Player, Vertex};
use super::profile::{self, Exit, Profile, Profiles};
use super::term::{Child, Term};
use crate::automata::explicit::StateId;
use crate::automata::ranked::RankedAutomaton;
use crate::drawing::{Drawing, draw_rules};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::IdVec;

/// A nondeterministic automaton on finite and infinite ranked trees.
///
/// A run is accepting if it has an initial state at the root, and on each infinite branch the
/// greatest priority that occurs infinitely often is even.
///
/// ```
/// use weald::Budget;
/// use weald::automata::parity::ParityAutomaton;
///
/// // The only run sees priority 1 for ever.
/// let automaton: ParityAutomaton = "weald-parity 1
///     states q: 1;  initial q;  q -> a(q, q);"
///     .parse()?;
/// assert!(automaton.example(&Budget::new())?.is_none());
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ParityAutomaton {
    ranked: RankedAutomaton,
    priorities: IdVec<StateId, u32>,
}

impl ParityAutomaton {
    /// Reads a ranked automaton from the root down, so that its final states are initial, and gives
    /// each state a priority.
    pub fn new(ranked: RankedAutomaton, priorities: Vec<u32>) -> Result<ParityAutomaton> {
        if priorities.len() != ranked.state_count() {
            return Err(Error::input("there must be one priority for each state"));
        }
        Ok(ParityAutomaton { ranked, priorities: priorities.into() })
    }

    /// The symbols, the states and the rules.
    pub fn ranked(&self) -> &RankedAutomaton {
        &self.ranked
    }

    /// Each state's priority.
    pub fn priorities(&self) -> &[u32] {
        &self.priorities
    }

    fn initial(&self) -> impl Iterator<Item = u32> {
        self.priorities.ids().filter(|&state| self.ranked.is_final(state))
    }

    /// An accepted regular tree, or `None` if the automaton accepts no tree at all. The tree has at
    /// most as many distinct subtrees as the automaton has states.
    ///
    /// Even picks a rule of the current state and Odd picks one of its children. A winning strategy
    /// has one rule for each state, and so is the graph of a tree.
    pub fn example(&self, budget: &Budget) -> Result<Option<Term<String>>> {
        const STEP: &str = "solving the emptiness game";
        budget.begin(STEP);
        let (mut game, states) = (Game::default(), self.priorities.len());
        let vertices: IdVec<StateId, Vertex> =
            self.priorities.iter().map(|&priority| game.vertex(Player::Even, priority)).collect();
        let rules: Vec<_> = self.ranked.rules().collect();
        for rule in &rules {
            let vertex = game.vertex(Player::Odd, 0);
            game.edge(vertices[rule.target], vertex);
            rule.children.iter().for_each(|&child| game.edge(vertex, vertices[child]));
        }
        let solution =
            game.solve(&mut budget.meter()).map_err(|limit| Error::from(limit).during(STEP))?;
        let won = |&state: &u32| solution.winners[vertices[state]] == Player::Even;
        let Some(root) = self.initial().find(won) else { return Ok(None) };
        // The root comes first, and then each state's node. Those that Even loses are never reached.
        let node = |state: u32| {
            let Some(state) = Some(state).filter(won) else { return (String::new(), vec![]) };
            let rule = rules[solution.moves[vertices[state]].index() - states];
            let children = rule.children.iter().map(|&child| Child::Node(child as usize + 1));
            (self.ranked.symbol(rule.symbol).name().to_owned(), children.collect())
        };
        let nodes = std::iter::once(root).chain(vertices.ids()).map(node).collect();
        Term::reachable(nodes, 0).minimize(budget).map(Some).map_err(|error| error.during(STEP))
    }

    /// Whether the automaton accepts a regular tree. Fails if the term has ports.
    pub fn accepts(&self, tree: &Term<String>, budget: &Budget) -> Result<bool> {
        const STEP: &str = "solving the membership game";
        if tree.rank() > 0 {
            let error = Error::input("the term has ports, and only a tree can be accepted");
            return Err(error.with_help("a term with ports has profiles instead"));
        }
        budget.begin(STEP);
        let roots: Vec<u32> = self.initial().collect();
        let accepts = self.with_letters(tree, |tree| Ok(profile::has_run(tree, &roots, budget)?));
        accepts.map_err(|error| error.during(STEP))
    }

    /// The least profiles of the runs on a term, from every state. This is a homomorphism of
    /// ω-clones: it takes flattening to the product of [`Profiles`].
    ///
    /// There can be exponentially many, in the number of states, priorities and ports.
    pub fn profiles(&self, term: &Term<String>, budget: &Budget) -> Result<Profiles> {
        self.with_letters(term, |term| profile::product(term, budget))
    }

    /// Gives `work` the term with each letter replaced by the profiles of its rules.
    fn with_letters<T>(
        &self,
        term: &Term<String>,
        work: impl FnOnce(&Term<&Profiles>) -> Result<T>,
    ) -> Result<T> {
        let mut letters: FxHashMap<(&str, usize), Vec<Profile>> = term
            .nodes()
            .map(|(label, children)| ((label.as_str(), children.len()), vec![]))
            .collect();
        let priority = |state: u32| self.priorities[state];
        for rule in self.ranked.rules() {
            let symbol = self.ranked.symbol(rule.symbol);
            if let Some(profiles) = letters.get_mut(&(symbol.name(), symbol.arity())) {
                let exit = |(port, &state)| Exit {
                    port,
                    state,
                    priority: priority(state).max(priority(rule.target)),
                };
                let exits = rule.children.iter().enumerate().map(exit).collect();
                profiles.push(Profile { state: rule.target, exits });
            }
        }
        let letters: FxHashMap<_, _> = letters
            .into_iter()
            .map(|(letter, profiles)| (letter, Profiles::new(letter.1, profiles)))
            .collect();
        work(&term.map(|label, rank| Ok(&letters[&(label.as_str(), rank)]))?)
    }

    /// A picture with a circle for each state and its priority, and a box for each rule.
    pub fn draw(&self) -> Drawing {
        let names = self.ranked.state_names().into_iter().zip(&self.priorities);
        let rules = self.ranked.rules().map(|rule| {
            (rule.target, self.ranked.symbol(rule.symbol).name().to_owned(), rule.children)
        });
        draw_rules(
            names.map(|(name, priority)| format!("{name}: {priority}")),
            self.initial(),
            rules,
        )
    }
}
