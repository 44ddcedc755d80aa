//! Zielonka's algorithm, with strategies for both players.
//!
//! It recurses once per rank, never per vertex. A subgame that needs many rounds is split into its
//! strongly connected components, which keeps long chains linear.

use super::components::{Numbering, sort_bottom_up};
use super::predecessors::Predecessors;
use super::{Arena, Solution, Vertex, sink};
use crate::limits::Budget;
use crate::player::Player;
use crate::prefetch::{retain_without_branches, touch};
use crate::syntax::Diagnostic;

const ROUNDS_BEFORE_SPLITTING: usize = 2;
/// Bounds the recursion that splitting adds.
const MOST_NESTED_SPLITS: usize = 16;

/// An attractor takes this many vertices at a time, stage by stage, so that their cache misses overlap.
const BATCH: usize = 64;

/// Decides what can be decided. In a partly built arena it looks only for the wins of `claimants`.
pub fn solve(arena: &Arena, claimants: &[Player], budget: &Budget) -> Result<Solution, Diagnostic> {
    if arena.is_complete() && !arena.attacker_has_a_chance() {
        let mut winners = vec![Some(Player::Defender); arena.end() as usize];
        winners[sink(Player::Attacker) as usize] = Some(Player::Attacker);
        return Ok(Solution {
            winners,
            strategy: (0..arena.end()).map(|vertex| arena.edges(vertex)[0].vertex()).collect(),
        });
    }
    let predecessors = Predecessors::new(arena);
    if arena.is_complete() {
        return Solver::new(arena, &predecessors, budget).run(None);
    }
    let mut solution = Solution::default();
    for &claimant in claimants {
        solution.absorb(Solver::new(arena, &predecessors, budget).run(Some(claimant))?);
    }
    Player::BOTH.into_iter().for_each(|player| solution.decide(sink(player), player, sink(player)));
    Ok(solution)
}

/// All that an attractor needs of a vertex, in one cache line.
#[derive(Clone, Copy)]
struct Mark {
    /// The subgame at depth d of the recursion is the vertices of level d or more.
    level: u16,
    owner: Player,
    winner: Player,
    /// The successors not yet attracted; 0 until they are counted.
    escapes: u32,
}

struct Solver<'a> {
    arena: &'a Arena,
    predecessors: &'a Predecessors,
    budget: &'a Budget,
    marks: Vec<Mark>,
    strategy: Vec<Vertex>,
    /// An attractor's seeds, and then all its vertices.
    attracted: Vec<Vertex>,
    /// The moves into one batch of those, and the ones whose sources have yet to count their escapes.
    moves: Vec<(Vertex, Vertex)>,
    uncounted: Vec<(Vertex, Vertex)>,
}

impl<'a> Solver<'a> {
    fn new(arena: &'a Arena, predecessors: &'a Predecessors, budget: &'a Budget) -> Self {
        let mark =
            |vertex| Mark { level: 2, owner: arena.owner(vertex), winner: Player::Defender, escapes: 0 };
        let (marks, strategy) = ((0..arena.end()).map(mark).collect(), (0..arena.end()).collect());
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

    /// With a claimant, open vertices count as lost, and only the claimant's wins are reported.
    fn run(mut self, claimant: Option<Player>) -> Result<Solution, Diagnostic> {
        let arena = self.arena;
        let mut vertices: Vec<Vertex> = (0..arena.end()).collect();
        let mut game = &mut vertices[..];
        for player in Player::BOTH {
            self.attracted.push(sink(player));
            if claimant == Some(player.opponent()) {
                self.attracted.extend((0..arena.end()).filter(|&vertex| arena.is_open(vertex)));
            }
            self.attract(player, 1)?;
            game = self.remove_attracted(game, 1);
        }
        self.solve(game, 1, 0)?;
        let winner = |mark: &Mark| {
            Some(mark.winner).filter(|&winner| claimant.is_none_or(|claimant| claimant == winner))
        };
        Ok(Solution { winners: self.marks.iter().map(winner).collect(), strategy: self.strategy })
    }

    /// Makes every vertex of `game` a candidate for an attractor at `depth`.
    fn reset(&mut self, game: &[Vertex], depth: u16) {
        for &vertex in game {
            let mark = &mut self.marks[vertex as usize];
            (mark.level, mark.escapes) = (depth + 1, 0);
        }
    }

    /// Extends `self.attracted` to all the candidates from which `player` can force a visit to it.
    fn attract(&mut self, player: Player, depth: u16) -> Result<(), Diagnostic> {
        let Self { arena, predecessors, marks, strategy, attracted, moves, uncounted, .. } = self;
        for &seed in attracted.iter() {
            (marks[seed as usize].level, marks[seed as usize].winner) = (depth, player);
        }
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
            retain_without_branches(moves, |(vertex, _)| marks[vertex as usize].level > depth);
            uncounted.clone_from(moves);
            retain_without_branches(uncounted, |(vertex, _)| {
                (marks[vertex as usize].escapes == 0) & (marks[vertex as usize].owner != player)
            });
            touch(uncounted.iter().map(|&(vertex, _)| arena.edges(vertex)[0].vertex()));
            for &(vertex, _) in uncounted.iter() {
                let escapes =
                    arena.successors(vertex).filter(|&to| marks[to as usize].level >= depth).count();
                marks[vertex as usize].escapes = escapes as u32;
            }
            for &(vertex, target) in moves.iter() {
                let mark = &mut marks[vertex as usize];
                if mark.level > depth && (mark.owner == player || mark.escapes == 1) {
                    (mark.level, mark.winner, strategy[vertex as usize]) = (depth, player, target);
                    attracted.push(vertex);
                }
                mark.escapes = mark.escapes.saturating_sub(1);
            }
        }
        Ok(())
    }

    /// Moves the attracted vertices to the end of `game`, and returns how many others there are.
    fn partition(&mut self, game: &mut [Vertex], depth: u16) -> usize {
        let mut kept = 0;
        for index in 0..game.len() {
            if self.marks[game[index] as usize].level > depth {
                game.swap(kept, index);
                kept += 1;
            }
        }
        self.attracted.clear();
        kept
    }

    /// Takes the attracted vertices out of the subgame for good.
    fn remove_attracted<'g>(&mut self, game: &'g mut [Vertex], depth: u16) -> &'g mut [Vertex] {
        let kept = self.partition(game, depth);
        let (rest, removed) = game.split_at_mut(kept);
        removed.iter().for_each(|&vertex| self.marks[vertex as usize].level = depth - 1);
        rest
    }

    /// Gives `player` the vertices of `game` with a rank of `floor` or more, where any move within it will do.
    fn stay_inside(&mut self, game: &[Vertex], player: Player, floor: u16, depth: u16) {
        for &vertex in game.iter().filter(|&&vertex| self.arena.rank(vertex) >= floor) {
            self.marks[vertex as usize].winner = player;
            if self.marks[vertex as usize].owner == player {
                let inside = self.arena.successors(vertex).find(|&to| self.marks[to as usize].level >= depth);
                self.strategy[vertex as usize] = inside.expect("a subgame has no dead ends");
            }
        }
    }

    fn solve(&mut self, mut game: &mut [Vertex], depth: u16, splits: usize) -> Result<(), Diagnostic> {
        let arena = self.arena;
        for round in 0.. {
            let mut highest = [None; 2];
            for &vertex in game.iter() {
                let rank = arena.rank(vertex);
                let highest = &mut highest[Player::of_rank(rank) as usize];
                *highest = Some(rank).max(*highest);
            }
            let Some(top) = highest[0].max(highest[1]) else { break };
            let (player, opponent) = (Player::of_rank(top), Player::of_rank(top).opponent());
            let floor = highest[opponent as usize].map_or(0, |rank| rank + 1);
            self.reset(game, depth);
            if floor > 0 {
                if round == ROUNDS_BEFORE_SPLITTING && splits < MOST_NESTED_SPLITS {
                    return self.solve_components(game, depth, splits + 1);
                }
                self.attracted.extend(game.iter().filter(|&&vertex| arena.rank(vertex) >= floor));
                self.attract(player, depth)?;
                let rest = self.partition(game, depth);
                self.solve(&mut game[..rest], depth + 1, splits)?;

                self.reset(game, depth);
                self.attracted.extend(
                    game[..rest].iter().filter(|&&vertex| self.marks[vertex as usize].winner == opponent),
                );
                let lost = self.attracted.len();
                self.attract(opponent, depth)?;
                let has_grown = self.attracted.len() > lost;
                game = self.remove_attracted(game, depth);
                if has_grown {
                    continue;
                }
            }
            self.stay_inside(game, player, floor, depth);
            break;
        }
        Ok(())
    }

    /// Solves `game` bottom-up. Vertices that are done are at `depth`, and the current component is above.
    fn solve_components(&mut self, game: &mut [Vertex], depth: u16, splits: usize) -> Result<(), Diagnostic> {
        let arena = self.arena;
        let sizes = sort_bottom_up(arena, game, &mut Subgame { marks: &mut self.marks, depth }, self.budget)?;
        game.iter().for_each(|&vertex| self.marks[vertex as usize].level = depth - 1);
        let mut later = game;
        for size in sizes {
            let component;
            (component, later) = later.split_at_mut(size as usize);
            self.reset(component, depth + 1);
            let mut exits = [Vec::new(), Vec::new()];
            for &vertex in component.iter() {
                let owner = arena.owner(vertex);
                let is_won = |mark: Mark| mark.level == depth && mark.winner == owner;
                if let Some(exit) = arena.successors(vertex).find(|&to| is_won(self.marks[to as usize])) {
                    self.strategy[vertex as usize] = exit;
                    exits[owner as usize].push(vertex);
                } else if size == 1 && arena.successors(vertex).all(|to| to != vertex) {
                    exits[owner.opponent() as usize].push(vertex);
                }
            }
            // Both players' exits are claimed first, so that neither attractor takes the other's.
            exits.iter().flatten().for_each(|&vertex| self.marks[vertex as usize].level = depth + 1);
            for (player, exits) in Player::BOTH.into_iter().zip(exits) {
                self.attracted.splice(.., exits);
                self.attract(player, depth + 1)?;
            }
            let rest = self.remove_attracted(component, depth + 1);
            self.solve(rest, depth + 1, splits)?;
            component.iter().for_each(|&vertex| self.marks[vertex as usize].level = depth);
        }
        Ok(())
    }
}

struct Subgame<'a> {
    marks: &'a mut [Mark],
    depth: u16,
}

impl Numbering for Subgame<'_> {
    fn number(&mut self, vertex: Vertex) -> Option<&mut u32> {
        let mark = &mut self.marks[vertex as usize];
        (mark.level >= self.depth).then_some(&mut mark.escapes)
    }
}
