//! An attractor by sweeps, each of which looks at the moves of every candidate once.
//!
//! A sweep reads the arena in order. All that it reads out of order is two bits for each vertex, and those stay in
//! the cache.

use std::hint::select_unpredictable;
use std::iter::successors;

use super::arena::Arena;
use super::vertex::Vertex;
use crate::player::Player;

/// A stretch is the vertices whose bits are in one word.
const STRETCH: usize = u64::BITS as usize;
const NO_MOVE: Vertex = Vertex(u32::MAX);

pub struct Sweeper<'a> {
    arena: &'a Arena,
    player: Player,
    /// For each stretch, its candidates and its attracted vertices. The first vertex has the highest bit.
    sets: Vec<[u64; 2]>,
    /// The move that was found for each bit of the last stretch.
    choices: [Vertex; STRETCH],
}

impl<'a> Sweeper<'a> {
    /// The vertices whose level is `depth` are attracted already, and those above it are the candidates.
    pub fn new(arena: &'a Arena, player: Player, levels: &[u16], depth: u16) -> Self {
        let sets = |levels| [word_of(levels, |level| level > depth), word_of(levels, |level| level == depth)];
        Self { arena, player, sets: levels.chunks(STRETCH).map(sets).collect(), choices: [NO_MOVE; STRETCH] }
    }

    /// Moves mostly lead to later vertices, so an attractor spreads furthest from the end.
    pub fn stretches(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        (0..self.sets.len()).rev()
    }

    pub fn candidates(&self) -> usize {
        self.sets.iter().map(|[candidates, _]| candidates.count_ones() as usize).sum()
    }

    /// Attracts what it can of `stretch`, and gives those vertices, each with its move if it is the player's.
    #[inline]
    pub fn sweep(&mut self, stretch: usize) -> impl Iterator<Item = (Vertex, Vertex)> {
        let (arena, player, sets, choices) = (self.arena, self.player, &mut self.sets[..], &mut self.choices);
        let vertex_at = move |bit: usize| Vertex((stretch * STRETCH + STRETCH - 1 - bit) as u32);
        let [candidates, attracted] = sets[stretch];
        let mut found = 0;
        for bit in bits(candidates) {
            // The player looks for a move to an attracted vertex, and the opponent for one to a candidate.
            let (chooses, edges) = (arena.owner(vertex_at(bit)) == player, arena.edges(vertex_at(bit)));
            let is_wanted = |to: &Vertex| {
                (sets[to.index() / STRETCH][usize::from(chooses)] << (to.index() % STRETCH)).cast_signed() < 0
            };
            let choice = edges.iter().map(|edge| edge.vertex()).find(is_wanted).unwrap_or(NO_MOVE);
            found |= u64::from(chooses == (choice != NO_MOVE)) << bit;
            sets[stretch] = [candidates ^ found, attracted ^ found];
            choices[bit] = select_unpredictable(chooses, choice, vertex_at(bit));
        }
        bits(found).map(move |bit| (vertex_at(bit), choices[bit]))
    }
}

/// The bits that are set in `word`, from the lowest.
#[inline]
fn bits(word: u64) -> impl Iterator<Item = usize> {
    let rests = successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// A bit for each of the `levels` of a stretch.
#[inline]
fn word_of(levels: &[u16], is_in: impl Fn(u16) -> bool) -> u64 {
    levels.iter().fold(0, |word, &level| word << 1 | u64::from(is_in(level))) << (STRETCH - levels.len())
}
