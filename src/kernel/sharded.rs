//! Numbering pairs of ids on several threads, with no locks.
//!
//! A hash gives each pair to one *shard*, which has a table of its own. Threads first fill one
//! [`Batch`] each, sorted by shard. Then each thread takes one shard and answers its part of every
//! batch. Lookups in a batch do not depend on each other, so their cache misses overlap.

use std::collections::VecDeque;
use std::hint::black_box;

use super::error::Limit;
use super::flat_map::FlatMap;
use super::ids::{Id, MAX_ID};
use super::team::{LARGEST_TEAM, Team};
use super::work::Space;

pub(crate) type Pair = [u32; 2];

/// How many slots are fetched from memory before the first of them is used.
const FETCHED_TOGETHER: usize = 32;

/// The number of a pair: its shard in the low bits, and its place in that shard above them.
#[derive(Clone, Copy)]
pub(crate) struct Ticket(pub u32);

impl Ticket {
    const SHARD_BITS: u32 = LARGEST_TEAM.trailing_zeros();

    #[inline]
    pub fn new(shard: usize, place: usize) -> Ticket {
        Ticket(u32::new(place << Ticket::SHARD_BITS | shard))
    }

    #[inline]
    pub fn shard(self) -> usize {
        self.0.index() % LARGEST_TEAM
    }

    #[inline]
    pub fn place(self) -> usize {
        self.0.index() >> Ticket::SHARD_BITS
    }
}

/// The tickets of one shard in a full matrix, which needs no hashing and no growing.
struct Matrix {
    /// Within a column these low bits of the first half are the same, and are left out.
    shard_bits: u32,
    columns: usize,
    /// One more than the ticket, or 0. Pages of zeros cost nothing until they are touched.
    cells: Vec<u32>,
}

impl Matrix {
    #[inline]
    fn place(&self, [row, column]: Pair) -> usize {
        (row >> self.shard_bits).index() * self.columns + column.index()
    }
}

/// The alignment keeps two threads off one cache line.
#[repr(align(128))]
pub(crate) struct Shard {
    tickets: FlatMap<2>,
    /// If there is one, it has taken the place of `tickets`.
    matrix: Option<Matrix>,
    count: usize,
    /// The pairs that nobody has taken from here yet, in the order of their places.
    pub fresh: VecDeque<Pair>,
}

impl Shard {
    pub fn expecting(pairs: usize) -> Shard {
        Shard { tickets: FlatMap::expecting(pairs), matrix: None, count: 0, fresh: VecDeque::new() }
    }

    /// Moves to a matrix for halves below `bounds`, unless it has. `team` has one member a shard.
    pub fn use_matrix(&mut self, [rows, columns]: [usize; 2], team: Team) -> Result<(), Limit> {
        if self.matrix.is_none() {
            let size = rows.div_ceil(team.size()) * columns;
            team.budget.reserve(Space::ID * size)?;
            let mut matrix =
                Matrix { shard_bits: team.size().trailing_zeros(), columns, cells: vec![0; size] };
            for (pair, ticket) in std::mem::take(&mut self.tickets).entries() {
                let place = matrix.place(pair);
                matrix.cells[place] = ticket + 1;
            }
            self.matrix = Some(matrix);
        }
        Ok(())
    }

    /// Overwrites the first half of each pair with its ticket.
    fn answer(&mut self, own: usize, pairs: &mut [Pair], team: Team) -> Result<(), Limit> {
        if self.count + pairs.len() >= MAX_ID / LARGEST_TEAM {
            return Err(Limit::Memory);
        }
        for group in pairs.chunks_mut(FETCHED_TOGETHER) {
            match &self.matrix {
                None => self.tickets.fetch(group),
                Some(matrix) => {
                    black_box(
                        group.iter().fold(0, |seen, &pair| seen | matrix.cells[matrix.place(pair)]),
                    );
                }
            }
            for pair in group {
                let unused = Ticket::new(own, self.count).0;
                let ticket = match &mut self.matrix {
                    None => self.tickets.get_or(*pair, unused, team.budget)?,
                    Some(matrix) => {
                        let place = matrix.place(*pair);
                        let cell = &mut matrix.cells[place];
                        *cell = if *cell == 0 { unused + 1 } else { *cell };
                        *cell - 1
                    }
                };
                if ticket == unused {
                    self.count += 1;
                    self.fresh.push_back(*pair);
                }
                pair[0] = ticket;
            }
        }
        Ok(())
    }
}

/// Pairs that one thread wants numbered.
#[repr(align(128))]
pub(crate) struct Batch {
    shards: u8,
    /// By shard.
    pairs: [Vec<Pair>; LARGEST_TEAM],
    /// The shard of each pair, in the order of asking.
    route: Vec<u8>,
}

impl Batch {
    /// For as many shards as `team` has members.
    pub fn new(team: Team) -> Batch {
        let shards = u8::try_from(team.size()).unwrap_or(1);
        Batch { shards, pairs: Default::default(), route: Vec::new() }
    }

    /// Makes room for about this many pairs.
    pub fn expect(&mut self, pairs: usize) {
        let shards = usize::from(self.shards);
        self.pairs[..shards].iter_mut().for_each(|own| own.reserve(pairs / shards + pairs / 16));
        self.route.reserve(pairs);
    }

    #[inline]
    pub fn ask(&mut self, pair: Pair) {
        // Pairs with one second half take turns, as a `Matrix` relies on.
        let offset = pair[1].wrapping_mul(0x9e37_79b1).to_be_bytes()[0];
        let shard = pair[0].to_le_bytes()[0].wrapping_add(offset) & (self.shards - 1);
        self.pairs[usize::from(shard)].push(pair);
        self.route.push(shard);
    }

    /// After [`answer`], the tickets in the order of asking.
    pub fn tickets(&self) -> impl Iterator<Item = Ticket> {
        let mut taken = [0; LARGEST_TEAM];
        self.route.iter().map(move |&shard| {
            let shard = usize::from(shard);
            taken[shard] += 1;
            Ticket(self.pairs[shard][taken[shard] - 1][0])
        })
    }

    pub fn clear(&mut self) {
        self.pairs.iter_mut().for_each(Vec::clear);
        self.route.clear();
    }
}

/// Gives every pair of `batches` a ticket. Equal pairs get equal tickets.
pub(crate) fn answer(shards: &mut [Shard], batches: &mut [Batch], team: Team) -> Result<(), Limit> {
    let mut parts: Vec<Vec<&mut Vec<Pair>>> = shards.iter().map(|_| Vec::new()).collect();
    for batch in batches {
        parts.iter_mut().zip(&mut batch.pairs).for_each(|(part, pairs)| part.push(pairs));
    }
    team.each(shards.iter_mut().zip(parts).enumerate(), |(own, (shard, part))| {
        part.into_iter().try_for_each(|pairs| shard.answer(own, pairs, team))
    })
}
