//! Parity games, solved by Zielonka's algorithm.
//!
//! The player whom the greatest priorities favour attracts what it can to them, and the rest is
//! solved. What the opponent wins there, it wins in the whole game, with all that it attracts. If
//! that is nothing more, the first player wins everything else; otherwise the remainder is solved.
//!
//! A subgame is a range of one permutation of the vertices, so memory is linear at any depth, and a
//! level walks the edges of its attractors only.

use std::ops::Range;

use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::stack;
use crate::kernel::work::{Space, Work};

/// Even wins a play if the greatest priority that it sees infinitely often is even.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Player {
    Even,
    Odd,
}

impl Player {
    fn favoured_by(priority: u32) -> Player {
        if priority.is_multiple_of(2) { Player::Even } else { Player::Odd }
    }

    fn opponent(self) -> Player {
        Player::favoured_by(self as u32 + 1)
    }
}

/// A game in which a player who cannot move loses.
#[derive(Default)]
pub(crate) struct Game {
    owners: Vec<Player>,
    priorities: Vec<u32>,
    edges: Vec<(u32, u32)>,
}

pub(crate) struct Solution {
    pub winners: Vec<Player>,
    /// A winning move, at each vertex whose owner wins it.
    pub moves: Vec<u32>,
}

impl Game {
    pub fn vertex(&mut self, owner: Player, priority: u32) -> u32 {
        self.owners.push(owner);
        self.priorities.push(priority);
        self.owners.len() as u32 - 1
    }

    pub fn edge(&mut self, from: u32, to: u32) {
        self.edges.push((from, to));
    }

    pub fn set_owner(&mut self, vertex: u32, owner: Player) {
        self.owners[vertex as usize] = owner;
    }

    pub fn solve(&self, meter: &mut Meter) -> Result<Solution, Limit> {
        let size = self.owners.len();
        meter.budget().reserve(Space::WORD * 6 * (size + self.edges.len() / 6))?;
        let mut solver = Solver {
            game: self,
            successors: Buckets::new(size, || self.edges.iter().copied()),
            predecessors: Buckets::new(size, || self.edges.iter().map(|&(from, to)| (to, from))),
            order: (0..size as u32).collect(),
            places: (0..size as u32).collect(),
            exits: vec![0; size],
            counted: Vec::new(),
            solution: Solution { winners: vec![Player::Even; size], moves: vec![0; size] },
            meter,
        };
        let mut start = 0;
        for player in [Player::Even, Player::Odd] {
            let stuck = solver.gather(start..size, |solver, vertex| {
                self.owners[vertex as usize] != player && solver.successors.get(vertex).is_empty()
            });
            start = solver.attract(player, start..stuck, size)?;
        }
        solver.solve(start..size)?;
        Ok(solver.solution)
    }
}

struct Solver<'a> {
    game: &'a Game,
    successors: Buckets<u32>,
    predecessors: Buckets<u32>,
    order: Vec<u32>,
    /// The inverse of `order`.
    places: Vec<u32>,
    /// While an attractor grows, how many ways a vertex in `counted` has to avoid it. Else 0.
    exits: Vec<u32>,
    counted: Vec<u32>,
    solution: Solution,
    meter: &'a mut Meter,
}

fn swap(order: &mut [u32], places: &mut [u32], one: usize, other: usize) {
    order.swap(one, other);
    places[order[one] as usize] = one as u32;
    places[order[other] as usize] = other as u32;
}

impl Solver<'_> {
    /// Moves the wanted vertices of a range to its front, and gives the place after them.
    fn gather(&mut self, mut range: Range<usize>, wanted: impl Fn(&Self, u32) -> bool) -> usize {
        while !range.is_empty() {
            if wanted(self, self.order[range.start]) {
                range.start += 1;
            } else {
                range.end -= 1;
                if wanted(self, self.order[range.end]) {
                    swap(&mut self.order, &mut self.places, range.start, range.end);
                }
            }
        }
        range.start
    }

    /// A successor whose place is in a range.
    fn successor_in(&self, vertex: u32, range: &Range<usize>) -> Option<u32> {
        let mut successors = self.successors.get(vertex).iter().copied();
        successors.find(|&to| range.contains(&(self.places[to as usize] as usize)))
    }

    /// Extends `goals` by all that `player` can force into it, in the subgame that starts with it
    /// and goes on to `end`. Gives the attractor's end.
    fn attract(
        &mut self,
        player: Player,
        mut goals: Range<usize>,
        end: usize,
    ) -> Result<usize, Limit> {
        while !goals.is_empty() {
            let to = self.order[goals.start];
            self.solution.winners[to as usize] = player;
            self.meter.spend(Work::READ + Work::EDGE * self.predecessors.get(to).len())?;
            for &from in self.predecessors.get(to) {
                let (place, exits) =
                    (self.places[from as usize] as usize, &mut self.exits[from as usize]);
                if !(goals.end..end).contains(&place) {
                    continue;
                } else if self.game.owners[from as usize] != player {
                    if *exits == 0 {
                        let open = |&&next: &&u32| {
                            (goals.start..end).contains(&(self.places[next as usize] as usize))
                        };
                        *exits = self.successors.get(from).iter().filter(open).count() as u32;
                        self.counted.push(from);
                    }
                    *exits -= 1;
                    if *exits > 0 {
                        continue;
                    }
                }
                self.solution.moves[from as usize] = to;
                swap(&mut self.order, &mut self.places, place, goals.end);
                goals.end += 1;
            }
            goals.start += 1;
        }
        self.counted.drain(..).for_each(|vertex| self.exits[vertex as usize] = 0);
        Ok(goals.end)
    }

    /// Solves a subgame in which every vertex has a move.
    fn solve(&mut self, Range { mut start, end }: Range<usize>) -> Result<(), Limit> {
        let Game { owners, priorities, .. } = self.game;
        while start < end {
            self.meter.spend(Work::READ * (end - start))?;
            let mut greatest = [None; 2];
            for priority in self.order[start..end].iter().map(|&vertex| priorities[vertex as usize])
            {
                let known = &mut greatest[priority as usize % 2];
                *known = Some(priority).max(*known);
            }
            let player = if greatest[0] > greatest[1] { Player::Even } else { Player::Odd };
            let opponent = player.opponent();
            let is_top =
                |vertex: u32| Some(priorities[vertex as usize]) > greatest[opponent as usize];
            let tops = self.gather(start..end, |_, vertex| is_top(vertex));
            let attracted = self.attract(player, start..tops, end)?;
            stack::guarded(|| self.solve(attracted..end))?;

            // The opponent's attractor can only start to grow in the one that was set aside.
            let aside = self.order[start..attracted].to_vec();
            let lost = self.gather(start..end, |solver, vertex| {
                solver.solution.winners[vertex as usize] == opponent
            });
            let mut falling = Vec::new();
            for vertex in aside {
                let falls = owners[vertex as usize] == opponent;
                let exit = self.successor_in(vertex, &if falls { start..lost } else { lost..end });
                if falls == exit.is_some() {
                    falling.push(vertex);
                }
                if let Some(to) = exit.filter(|_| falls || is_top(vertex)) {
                    self.solution.moves[vertex as usize] = to;
                }
            }
            if falling.is_empty() {
                break;
            }
            for (&vertex, place) in falling.iter().zip(lost..) {
                let from = self.places[vertex as usize] as usize;
                swap(&mut self.order, &mut self.places, from, place);
            }
            start = self.attract(opponent, lost..lost + falling.len(), end)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::budget::Budget;

    /// The vertices from which the opponent beats `player`'s positional strategy `moves`.
    fn refuted(game: &Game, player: Player, moves: &[u32]) -> Vec<bool> {
        let size = game.owners.len();
        let mut next = vec![Vec::new(); size];
        for &(from, to) in &game.edges {
            if game.owners[from as usize] != player || moves[from as usize] == to {
                next[from as usize].push(to as usize);
            }
        }
        let reached = |from: usize, most: u32| {
            let (mut seen, mut stack) = (vec![false; size], next[from].clone());
            while let Some(at) = stack.pop() {
                if game.priorities[at] <= most && !std::mem::replace(&mut seen[at], true) {
                    stack.extend(&next[at]);
                }
            }
            seen
        };
        let lost = |at: usize| {
            let priority = game.priorities[at];
            game.owners[at] == player && next[at].is_empty()
                || Player::favoured_by(priority) != player && reached(at, priority)[at]
        };
        let lost: Vec<bool> = (0..size).map(lost).collect();
        let leads = |at| reached(at, u32::MAX).iter().zip(&lost).any(|(seen, lost)| *seen && *lost);
        (0..size).map(|at| lost[at] || leads(at)).collect()
    }

    fn random_game(random: &mut fastrand::Rng, size: u32) -> Game {
        let (mut game, priorities) = (Game::default(), random.u32(1..=2 * size));
        for from in 0..size {
            game.vertex([Player::Even, Player::Odd][random.usize(..2)], random.u32(..priorities));
            let degree = if random.u32(..4 * size) == 0 { 0 } else { random.u32(1..4) };
            (0..degree).for_each(|_| game.edge(from, random.u32(..size)));
        }
        game
    }

    #[test]
    fn agrees_with_brute_force_over_positional_strategies() {
        let mut random = fastrand::Rng::with_seed(8);
        for round in 0..2000 {
            let game = random_game(&mut random, 1 + round % 8);
            let size = game.owners.len();
            let mut strategies = vec![vec![u32::MAX; size]];
            for at in (0..size).filter(|&at| game.owners[at] == Player::Even) {
                let options = game.edges.iter().filter(|edge| edge.0 as usize == at);
                let known = strategies.clone();
                for (&(_, to), mut strategy) in
                    options.flat_map(|edge| known.iter().map(move |s| (edge, s.clone())))
                {
                    strategy[at] = to;
                    strategies.push(strategy);
                }
            }
            let outcomes: Vec<_> =
                strategies.iter().map(|moves| refuted(&game, Player::Even, moves)).collect();
            let solution = game.solve(&mut Budget::new().meter()).unwrap();
            for at in 0..size {
                let wins = outcomes.iter().any(|refuted| !refuted[at]);
                assert_eq!(solution.winners[at] == Player::Even, wins, "round {round}");
            }
        }
    }

    #[test]
    fn each_strategy_wins_wherever_it_claims_to() {
        let mut random = fastrand::Rng::with_seed(9);
        for round in 0..1500 {
            let game = random_game(&mut random, 2 + round % 120);
            let Solution { winners, moves } = game.solve(&mut Budget::new().meter()).unwrap();
            for player in [Player::Even, Player::Odd] {
                let lost: Vec<bool> = winners.iter().map(|&winner| winner != player).collect();
                assert_eq!(refuted(&game, player, &moves), lost, "round {round}");
            }
        }
    }
}
