//! Nested subgames of one arena, and the attractors that carve them out.

use std::cell::OnceCell;

use super::predecessors::Predecessors;
use super::{Arena, PerVertex, Vertex};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::player::Player;
use crate::prefetch::{retain_without_branches, touch};

/// A game that fits the cache is often done in a few sweeps, which cost less than reversing its edges.
const MOST_MOVES_TO_SWEEP: usize = 1 << 17;
const MOST_SWEEPS: usize = 6;

/// An attractor takes this many vertices at a time, stage by stage, so that their cache misses overlap.
const BATCH: usize = 64;

/// All that an attractor needs of a vertex, in one cache line.
#[derive(Clone, Copy)]
pub struct Mark {
    /// The subgame at depth d of the recursion is the vertices of level d or more.
    pub level: u16,
    pub owner: Player,
    pub winner: Player,
    /// The successors not yet attracted; 0 until they are counted.
    pub escapes: u32,
}

pub struct Solver<'a> {
    pub arena: &'a Arena,
    pub budget: &'a Budget,
    pub marks: PerVertex<Mark>,
    pub strategy: PerVertex<Vertex>,
    /// An attractor's seeds, and then all its vertices.
    pub attracted: Vec<Vertex>,
    predecessors: &'a OnceCell<Predecessors>,
    /// The moves into one batch of attracted vertices, and the ones whose sources have yet to count their escapes.
    moves: Vec<(Vertex, Vertex)>,
    uncounted: Vec<(Vertex, Vertex)>,
}

impl<'a> Solver<'a> {
    pub fn new(arena: &'a Arena, predecessors: &'a OnceCell<Predecessors>, budget: &'a Budget) -> Self {
        let mark =
            |vertex| Mark { level: 2, owner: arena.owner(vertex), winner: Player::Defender, escapes: 0 };
        let (marks, strategy) = (arena.tabulate(mark), arena.tabulate(|vertex| vertex));
        Self {
            arena,
            predecessors,
            budget,
            marks,
            strategy,
            attracted: Vec::new(),
            moves: Vec::new(),
            uncounted: Vec::new(),
        }
    }

    /// Makes every vertex of `game` a candidate for an attractor at `depth`.
    pub fn reset(&mut self, game: &[Vertex], depth: u16) {
        for &vertex in game {
            let mark = &mut self.marks[vertex];
            (mark.level, mark.escapes) = (depth + 1, 0);
        }
    }

    /// Extends `self.attracted` to all the candidates in `game` from which `player` can force a visit to it.
    pub fn attract(&mut self, game: &[Vertex], player: Player, depth: u16) -> Result<(), Diagnostic> {
        for &seed in &self.attracted {
            (self.marks[seed].level, self.marks[seed].winner) = (depth, player);
        }
        let may_sweep = self.predecessors.get().is_none() && self.arena.moves() <= MOST_MOVES_TO_SWEEP;
        if self.attracted.is_empty()
            || may_sweep && (0..MOST_SWEEPS).any(|_| !self.sweep(game, player, depth))
        {
            return Ok(());
        }
        self.attract_backwards(player, depth)
    }

    /// Attracts by looking at each candidate's successors once, and says whether that found any.
    fn sweep(&mut self, game: &[Vertex], player: Player, depth: u16) -> bool {
        let Self { arena, marks, strategy, attracted, .. } = self;
        let before = attracted.len();
        for &vertex in game.iter().rev() {
            let mark = marks[vertex];
            if mark.level <= depth {
                continue;
            }
            let mut successors = arena.successors(vertex);
            let choice = match mark.owner == player {
                true => successors.find(|&to| marks[to].level == depth),
                false => successors.all(|to| marks[to].level <= depth).then_some(vertex),
            };
            if let Some(choice) = choice {
                (marks[vertex], strategy[vertex]) = (Mark { level: depth, winner: player, ..mark }, choice);
                attracted.push(vertex);
            }
        }
        attracted.len() > before
    }

    /// Attracts along the reversed edges, in linear time, from vertices that are marked already.
    pub fn attract_backwards(&mut self, player: Player, depth: u16) -> Result<(), Diagnostic> {
        let Self { arena, predecessors, marks, strategy, attracted, moves, uncounted, .. } = self;
        let predecessors = predecessors.get_or_init(|| Predecessors::new(arena));
        let mut next = 0;
        while next < attracted.len() {
            let targets = &attracted[next..attracted.len().min(next + BATCH)];
            next += targets.len();
            moves.clear();
            touch(targets.iter().map(|&target| predecessors.first_word(target)));
            for &target in targets {
                self.budget.tick()?;
                moves.extend(predecessors.of(target).iter().map(|edge| (edge.vertex(), target)));
            }
            retain_without_branches(moves, |(vertex, _)| marks[vertex].level > depth);
            uncounted.clone_from(moves);
            retain_without_branches(uncounted, |(vertex, _)| {
                (marks[vertex].escapes == 0) & (marks[vertex].owner != player)
            });
            touch(uncounted.iter().map(|&(vertex, _)| arena.edges(vertex)[0].vertex().0));
            for &(vertex, _) in uncounted.iter() {
                let escapes = arena.successors(vertex).filter(|&to| marks[to].level >= depth).count();
                marks[vertex].escapes = escapes as u32;
            }
            for &(vertex, target) in moves.iter() {
                let mark = &mut marks[vertex];
                if mark.level > depth && (mark.owner == player || mark.escapes == 1) {
                    (mark.level, mark.winner, strategy[vertex]) = (depth, player, target);
                    attracted.push(vertex);
                }
                mark.escapes = mark.escapes.saturating_sub(1);
            }
        }
        Ok(())
    }

    /// Moves the attracted vertices to the end of `game`, and returns how many others there are.
    pub fn partition(&mut self, game: &mut [Vertex], depth: u16) -> usize {
        let mut kept = 0;
        for index in 0..game.len() {
            if self.marks[game[index]].level > depth {
                game.swap(kept, index);
                kept += 1;
            }
        }
        self.attracted.clear();
        kept
    }

    /// Takes the attracted vertices out of the subgame for good.
    pub fn remove_attracted<'g>(&mut self, game: &'g mut [Vertex], depth: u16) -> &'g mut [Vertex] {
        let kept = self.partition(game, depth);
        let (rest, removed) = game.split_at_mut(kept);
        removed.iter().for_each(|&vertex| self.marks[vertex].level = depth - 1);
        rest
    }
}
