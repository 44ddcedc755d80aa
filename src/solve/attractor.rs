//! Nested subgames of one arena, and the attractors that carve them out.
//!
//! An attractor first sweeps over its candidates. That reads the arena in order, and in most games it is done
//! for less than reversing the edges would cost. If it is not, the edges are reversed, once and for all.

use std::cell::OnceCell;
use std::hint::select_unpredictable;

use super::arena::Arena;
use super::predecessors::Predecessors;
use super::sweep::Sweeper;
use super::vertex::{PerVertex, Vertex};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::player::Player;

/// One attractor's sweeps may look at this many vertices for each of the arena's.
const SWEEPS_OF_THE_ARENA: usize = 6;
/// Sweeping begins with a pass over the whole arena, however small the subgame is, so only so many attractors do it.
const MOST_SWEEPING_ATTRACTORS: usize = 64;

pub struct Solver<'a> {
    pub arena: &'a Arena,
    pub budget: &'a Budget,
    /// The subgame at depth d of the recursion is the vertices of level d or more.
    pub levels: PerVertex<u16>,
    pub winners: PerVertex<Player>,
    pub strategy: PerVertex<Vertex>,
    /// The successors not yet attracted; 0 until they are counted. Empty while attractors only sweep.
    pub escapes: PerVertex<u32>,
    /// An attractor's seeds, and then what it finds.
    pub attracted: Vec<Vertex>,
    predecessors: &'a OnceCell<Predecessors>,
    sweeping_attractors: usize,
}

impl<'a> Solver<'a> {
    pub fn new(arena: &'a Arena, predecessors: &'a OnceCell<Predecessors>, budget: &'a Budget) -> Self {
        Self {
            arena,
            predecessors,
            budget,
            levels: arena.tabulate(|_| 2),
            winners: arena.tabulate(|_| Player::Defender),
            strategy: arena.tabulate(|vertex| vertex),
            escapes: PerVertex::default(),
            attracted: Vec::new(),
            sweeping_attractors: 0,
        }
    }

    /// Makes every vertex of `game` a candidate for an attractor at `depth`.
    pub fn reset(&mut self, game: &[Vertex], depth: u16) {
        self.levels.set_all(game, depth + 1);
        if !self.escapes.is_empty() {
            self.escapes.set_all(game, 0);
        }
    }

    /// Makes room to count escapes.
    pub fn allow_counting(&mut self) {
        self.escapes.resize(self.levels.len(), 0);
    }

    /// Lowers to `depth` the seeds in `self.attracted`, and all the candidates from which `player` can force a visit
    /// to them. Says whether there were such candidates.
    pub fn attract(&mut self, player: Player, depth: u16) -> Result<bool> {
        self.levels.set_all(&self.attracted, depth);
        self.winners.set_all(&self.attracted, player);
        let seeds = self.attracted.len();
        if seeds == 0 {
            return Ok(false);
        }
        if self.predecessors.get().is_none() && self.sweeping_attractors < MOST_SWEEPING_ATTRACTORS {
            self.sweeping_attractors += 1;
            if let Some(has_grown) = self.sweep_out(player, depth)? {
                return Ok(has_grown);
            }
            self.attracted.clear();
            self.attracted.extend(self.arena.vertices().filter(|&vertex| self.levels[vertex] == depth));
        }
        self.attract_backwards(player, depth).map(|()| self.attracted.len() > seeds)
    }

    /// Sweeps until that attracts no more, and says whether it attracted any; `None` if it gave up.
    fn sweep_out(&mut self, player: Player, depth: u16) -> Result<Option<bool>> {
        let mut sweeper = Sweeper::new(self.arena, player, &self.levels, depth);
        let (mut allowance, at_first) = (SWEEPS_OF_THE_ARENA * self.levels.len(), sweeper.candidates());
        let mut candidates = at_first;
        while let Some(rest) = allowance.checked_sub(candidates + sweeper.stretches().len()) {
            let before = candidates;
            for stretch in sweeper.stretches() {
                self.budget.tick()?;
                for (vertex, choice) in sweeper.sweep(stretch) {
                    (self.levels[vertex], self.winners[vertex], self.strategy[vertex]) =
                        (depth, player, choice);
                    candidates -= 1;
                }
            }
            if candidates == before {
                return Ok(Some(candidates < at_first));
            }
            allowance = rest;
        }
        Ok(None)
    }

    /// Attracts along the reversed edges, in linear time, from vertices that are marked already.
    pub fn attract_backwards(&mut self, player: Player, depth: u16) -> Result<()> {
        self.allow_counting();
        let Self { arena, predecessors, levels, winners, escapes, strategy, attracted, .. } = self;
        let predecessors = predecessors.get_or_init(|| Predecessors::new(arena));
        let mut next = 0;
        while let Some(&target) = attracted.get(next) {
            self.budget.tick()?;
            next += 1;
            for vertex in predecessors.of(target).iter().map(|edge| edge.vertex()) {
                if levels[vertex] <= depth {
                    continue;
                }
                if arena.owner(vertex) != player && escapes[vertex] == 0 {
                    escapes[vertex] =
                        arena.successors(vertex).filter(|&to| levels[to] >= depth).count() as u32;
                }
                if arena.owner(vertex) == player || escapes[vertex] == 1 {
                    (levels[vertex], winners[vertex], strategy[vertex]) = (depth, player, target);
                    attracted.push(vertex);
                } else {
                    escapes[vertex] -= 1;
                }
            }
        }
        Ok(())
    }

    /// Moves the attracted vertices to the end of `game`, and returns how many others there are.
    pub fn partition(&mut self, game: &mut [Vertex], depth: u16) -> usize {
        let (mut kept, levels) = (0, self.levels.as_slice());
        for index in 0..game.len() {
            let is_kept = levels[game[index].index()] > depth;
            game.swap(select_unpredictable(is_kept, kept, index), index);
            kept += usize::from(is_kept);
        }
        self.attracted.clear();
        kept
    }

    /// Takes the attracted vertices out of the subgame for good.
    pub fn remove_attracted<'g>(&mut self, game: &'g mut [Vertex], depth: u16) -> &'g mut [Vertex] {
        let kept = self.partition(game, depth);
        let (rest, removed) = game.split_at_mut(kept);
        self.levels.set_all(removed, depth - 1);
        rest
    }
}
