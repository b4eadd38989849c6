//! The ω-clone of profiles of a parity automaton (Bojańczyk and Klin, Theorem 3.5).
//!
//! A run with fewer exits fits into every context that one with more fits into, so only the least
//! profiles are kept. To multiply a term whose labels are sets of profiles, Even picks a profile of
//! the current label and Odd picks one of its exits, whose priority counts towards the parity
//! condition. At a port of the term, Even wins if the exit that the play has made is allowed. She
//! then wins just when some run stays within the allowed exits.
//!
//! That is a monotone function of the allowed set. Its least true points are listed by keeping the
//! greatest sets that hold none of those found so far, until each is seen to be false.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::game::{Game, Player, Vertex};
use super::term::{Child, OmegaClone, Term};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::work::Work;

/// How a run arrives at a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Exit {
    /// The port, counted from 0.
    pub port: usize,
    /// The state there.
    pub state: u32,
    /// The greatest priority on the way from the root, both ends included.
    pub priority: u32,
}

/// What a context can see of a run on a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Profile {
    /// The state at the root.
    pub state: u32,
    /// In increasing order, without repeats.
    pub exits: Vec<Exit>,
}

/// The least profiles of the runs on a term that meet the parity condition: those whose exits
/// include the exits of no other with the same root state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Profiles {
    rank: usize,
    /// In increasing order.
    profiles: Vec<Profile>,
}

impl Profiles {
    /// No two of `profiles` may be such that one strictly includes the other.
    pub(super) fn new(rank: usize, mut profiles: Vec<Profile>) -> Profiles {
        profiles.sort_unstable();
        profiles.dedup();
        Profiles { rank, profiles }
    }

    /// The profiles, in increasing order.
    pub fn as_slice(&self) -> &[Profile] {
        &self.profiles
    }

    fn starting_in(&self, state: u32) -> &[Profile] {
        let rest = &self.profiles[self.profiles.partition_point(|each| each.state < state)..];
        &rest[..rest.partition_point(|each| each.state == state)]
    }
}

impl OmegaClone for Profiles {
    fn rank(&self) -> usize {
        self.rank
    }

    fn product(term: &Term<Profiles>, budget: &Budget) -> Result<Profiles> {
        term.check_ranks()?;
        product(&term.map(|label, _| Ok(label))?, budget)
    }
}

/// The product of a term whose ranks are right.
pub(super) fn product(term: &Term<&Profiles>, budget: &Budget) -> Result<Profiles> {
    const STEP: &str = "listing the least profiles";
    budget.begin(STEP);
    let mut roots: Vec<u32> = term.nodes[0].0.profiles.iter().map(|each| each.state).collect();
    roots.dedup();
    let list = || {
        let (mut arena, mut profiles) = (Arena::new(term, &roots, budget)?, Vec::new());
        for (root, &state) in roots.iter().enumerate() {
            for least in arena.least_exits(root)? {
                let mut exits: Vec<Exit> = least.ones().map(|exit| arena.exits[exit].0).collect();
                exits.sort_unstable();
                profiles.push(Profile { state, exits });
            }
        }
        Ok(Profiles::new(term.rank, profiles))
    };
    list().map_err(|limit: Limit| Error::from(limit).during(STEP))
}

/// Whether a tree has a run from one of `roots`, which are distinct, that meets the parity condition.
pub(super) fn has_run(
    tree: &Term<&Profiles>,
    roots: &[u32],
    budget: &Budget,
) -> Result<bool, Limit> {
    let Arena { game, mut meter, .. } = Arena::new(tree, roots, budget)?;
    Ok(game
        .solve(&mut meter)?
        .winners
        .iter()
        .take(roots.len())
        .any(|&winner| winner == Player::Even))
}

/// The game of a term. Its first vertices are the root with each state of interest.
struct Arena {
    game: Game,
    roots: usize,
    /// Each exit with its vertex, at which the play ends.
    exits: Vec<(Exit, Vertex)>,
    /// By set of allowed exits, the roots that Even wins.
    solved: FxHashMap<FixedBitSet, FixedBitSet>,
    meter: Meter,
}

impl Arena {
    fn new(term: &Term<&Profiles>, roots: &[u32], budget: &Budget) -> Result<Arena, Limit> {
        let (mut game, mut exits, mut meter) = (Game::default(), Vec::new(), budget.meter());
        let has_port = term.above(term.ports().map(|(parent, _)| parent));
        // A position is a place, a state, and the greatest priority so far if a port may yet ask.
        let mut pending: Vec<_> = roots
            .iter()
            .map(|&state| ((Child::Node(0), state, 0), game.vertex(Player::Even, 0)))
            .collect();
        let mut vertices: FxHashMap<_, _> = pending.iter().copied().collect();
        // The vertex through which a position is entered with a given priority.
        let mut doors = FxHashMap::default();
        while let Some(((place, state, greatest), vertex)) = pending.pop() {
            let (label, children) = match place {
                Child::Node(node) => &term.nodes[node],
                Child::Port(port) => {
                    exits.push((Exit { port, state, priority: greatest }, vertex));
                    continue;
                }
            };
            for profile in label.starting_in(state) {
                meter.spend(Work::ENTRY + Work::ALLOCATION * profile.exits.len())?;
                let choice = game.vertex(Player::Odd, 0);
                u32::try_from(2 * (choice.index() + profile.exits.len()))
                    .map_err(|_| Limit::Size)?;
                game.edge(vertex, choice);
                for exit in &profile.exits {
                    let place = children[exit.port];
                    let counts = !matches!(place, Child::Node(node) if !has_port[node]);
                    let position =
                        (place, exit.state, if counts { greatest.max(exit.priority) } else { 0 });
                    let target = *vertices.entry(position).or_insert_with(|| {
                        pending.push((position, game.vertex(Player::Even, 0)));
                        pending[pending.len() - 1].1
                    });
                    let door = *doors.entry((target, exit.priority)).or_insert_with(|| {
                        let door = game.vertex(Player::Even, exit.priority);
                        game.edge(door, target);
                        door
                    });
                    game.edge(choice, door);
                }
            }
        }
        Ok(Arena { game, roots: roots.len(), exits, solved: FxHashMap::default(), meter })
    }

    fn wins(&mut self, root: usize, allowed: &FixedBitSet) -> Result<bool, Limit> {
        if let Some(won) = self.solved.get(allowed) {
            return Ok(won[root]);
        }
        for (exit, &(_, vertex)) in self.exits.iter().enumerate() {
            // Whoever has to move at an exit loses.
            self.game.set_owner(vertex, if allowed[exit] { Player::Odd } else { Player::Even });
        }
        let winners = self.game.solve(&mut self.meter)?.winners.into_vec();
        let won = (0..self.roots).filter(|&root| winners[root] == Player::Even).collect();
        self.solved.insert(allowed.clone(), won);
        Ok(winners[root] == Player::Even)
    }

    /// Drops as many of `exits` as it can from a set with which Even wins, many at a time.
    fn shrink(
        &mut self,
        root: usize,
        allowed: &mut FixedBitSet,
        exits: &[usize],
    ) -> Result<(), Limit> {
        exits.iter().for_each(|&exit| allowed.remove(exit));
        if !self.wins(root, allowed)? {
            allowed.extend(exits.iter().copied());
            if exits.len() > 1 {
                let (first, second) = exits.split_at(exits.len() / 2);
                self.shrink(root, allowed, first)?;
                self.shrink(root, allowed, second)?;
            }
        }
        Ok(())
    }

    /// The least sets of exits with which Even wins from a root.
    fn least_exits(&mut self, root: usize) -> Result<Vec<FixedBitSet>, Limit> {
        let (mut least, mut losing) = (Vec::new(), Vec::<FixedBitSet>::new());
        let mut untried: Vec<FixedBitSet> = vec![(0..self.exits.len()).collect()];
        while let Some(mut found) = untried.last().cloned() {
            if !self.wins(root, &found)? {
                losing.extend(untried.pop());
                continue;
            }
            let exits: Vec<usize> = found.ones().collect();
            self.shrink(root, &mut found, &exits)?;
            let holding: Vec<_> = untried.extract_if(.., |set| found.is_subset(set)).collect();
            // The sets that are made here cannot include one another, for those they come from do not.
            let others = untried.len();
            for (set, exit) in
                holding.iter().flat_map(|set| found.ones().map(move |exit| (set, exit)))
            {
                let mut smaller = set.clone();
                smaller.remove(exit);
                self.meter.spend(Work::LOOKUP + Work::READ * others + Work::READ * losing.len())?;
                if !untried[..others].iter().chain(&losing).any(|other| smaller.is_subset(other)) {
                    untried.push(smaller);
                }
            }
            least.push(found);
        }
        Ok(least)
    }
}
