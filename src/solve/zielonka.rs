//! Zielonka's algorithm, with strategies for both players.
//!
//! It recurses once per rank, never per vertex. A subgame that needs many rounds is split into its
//! strongly connected components, which keeps long chains linear.

use std::cell::OnceCell;

use super::attractor::Solver;
use super::components::{Numbering, sort_bottom_up};
use super::{Arena, PerVertex, Solution, Vertex, sink};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::player::Player;

const ROUNDS_BEFORE_SPLITTING: usize = 2;
/// Bounds the recursion that splitting adds.
const MOST_NESTED_SPLITS: usize = 16;

/// Decides what can be decided. In a partly built arena it looks only for the wins of `claimants`.
pub fn solve(arena: &Arena, claimants: &[Player], budget: &Budget) -> Result<Solution> {
    if arena.is_complete() && !arena.attacker_has_a_chance() {
        let mut winners = arena.tabulate(|_| Some(Player::Defender));
        winners[sink(Player::Attacker)] = Some(Player::Attacker);
        return Ok(Solution { winners, strategy: arena.tabulate(|vertex| arena.edges(vertex)[0].vertex()) });
    }
    budget.room_to_solve(arena.positions(), arena.moves())?;
    let predecessors = OnceCell::new();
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

impl Solver<'_> {
    /// With a claimant, open vertices count as lost, and only the claimant's wins are reported.
    fn run(mut self, claimant: Option<Player>) -> Result<Solution> {
        let arena = self.arena;
        let all = Arena::FIRST.until(arena.end());
        self.attracted.reserve(arena.end().index());
        for player in Player::BOTH {
            if claimant == Some(player.opponent()) {
                self.attracted.extend(all.clone().filter(|&vertex| arena.is_open(vertex)));
            }
            self.attracted.extend(arena.sink_is_entered(player).then_some(sink(player)));
            if !self.attracted.is_empty() {
                self.attract(player, 1)?;
                self.levels.iter_mut().for_each(|level| *level = if *level == 1 { 0 } else { *level });
                self.attracted.clear();
            }
            (self.levels[sink(player)], self.winners[sink(player)]) = (0, player);
        }
        let mut game = Vec::with_capacity(all.len());
        game.extend(all.filter(|&vertex| self.levels[vertex] > 0));
        self.solve(&mut game, 1, 0)?;
        let winner = |winner| claimant.is_none_or(|claimant| claimant == winner).then_some(winner);
        Ok(Solution {
            winners: PerVertex(self.winners.0.into_iter().map(winner).collect()),
            strategy: self.strategy,
        })
    }

    /// Gives `player` the vertices of `game` with a rank of `floor` or more, where any move within it will do.
    fn stay_inside(&mut self, game: &[Vertex], player: Player, floor: u16, depth: u16) {
        for &vertex in game.iter().filter(|&&vertex| self.arena.rank(vertex) >= floor) {
            self.winners[vertex] = player;
            if self.arena.owner(vertex) == player {
                let inside = self.arena.successors(vertex).find(|&to| self.levels[to] >= depth);
                self.strategy[vertex] = inside.expect("a subgame has no dead ends");
            }
        }
    }

    fn solve(&mut self, mut game: &mut [Vertex], depth: u16, splits: usize) -> Result<()> {
        let arena = self.arena;
        for round in 0.. {
            let highest = highest_ranks(arena, game);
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
                self.attracted
                    .extend(game[..rest].iter().filter(|&&vertex| self.winners[vertex] == opponent));
                let has_grown = self.attract(opponent, depth)?;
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
    fn solve_components(&mut self, game: &mut [Vertex], depth: u16, splits: usize) -> Result<()> {
        let arena = self.arena;
        self.allow_counting();
        let subgame = &mut Subgame { levels: &self.levels, numbers: &mut self.escapes, depth };
        let sizes = sort_bottom_up(arena, game, subgame, self.budget)?;
        self.levels.set_all(game, depth - 1);
        let mut later = game;
        for size in sizes {
            let component;
            (component, later) = later.split_at_mut(size as usize);
            self.reset(component, depth + 1);
            let mut exits = [Vec::new(), Vec::new()];
            for &vertex in component.iter() {
                let owner = arena.owner(vertex);
                let is_won = |to| self.levels[to] == depth && self.winners[to] == owner;
                if let Some(exit) = arena.successors(vertex).find(|&to| is_won(to)) {
                    self.strategy[vertex] = exit;
                    exits[owner as usize].push(vertex);
                } else if size == 1 && arena.successors(vertex).all(|to| to != vertex) {
                    exits[owner.opponent() as usize].push(vertex);
                }
            }
            // Both players' exits are claimed first, so that neither attractor takes the other's.
            for (player, exits) in Player::BOTH.into_iter().zip(&exits) {
                for &exit in exits {
                    (self.levels[exit], self.winners[exit]) = (depth + 1, player);
                }
            }
            for (player, exits) in Player::BOTH.into_iter().zip(exits) {
                self.attracted.splice(.., exits);
                self.attract_backwards(player, depth + 1)?;
            }
            let rest = self.remove_attracted(component, depth + 1);
            self.solve(rest, depth + 1, splits)?;
            self.levels.set_all(component, depth);
        }
        Ok(())
    }
}

/// The highest rank in `game` that favours each player.
fn highest_ranks(arena: &Arena, game: &[Vertex]) -> [Option<u16>; 2] {
    // Each is one more than the rank, or zero if there is none.
    let (mut even, mut odd) = (0, 0);
    for rank in game.iter().map(|&vertex| u32::from(arena.rank(vertex))) {
        (even, odd) = (even.max((rank + 1) * (1 - rank % 2)), odd.max((rank + 1) * (rank % 2)));
    }
    [even, odd].map(|above: u32| above.checked_sub(1).map(|rank| rank as u16))
}

struct Subgame<'a> {
    levels: &'a PerVertex<u16>,
    numbers: &'a mut PerVertex<u32>,
    depth: u16,
}

impl Numbering for Subgame<'_> {
    fn number(&mut self, vertex: Vertex) -> Option<&mut u32> {
        (self.levels[vertex] >= self.depth).then(|| &mut self.numbers[vertex])
    }
}
