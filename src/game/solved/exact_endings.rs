//! Finds out where a winner's way to end the play is the quickest that there is, and builds on where it is not.
//!
//! What is built gives an upper bound on the steps. Counting every open vertex as an end gives a lower one.
//! Where the two agree the ending is exact, and the strategy there never changes again.

use super::game::Game;
use super::known_endings::{Exactness, KnownEndings};
use crate::diagnostic::{Fault, Result};
use crate::limits::Budget;
use crate::player::Player;
use crate::solve::{Arena, Endings, Vertex};

impl Game {
    /// Changes whenever the strategy at a decided position may have.
    pub fn strategy_edition(&self) -> (u32, u32) {
        (self.generation, self.exactness.improvements)
    }

    /// Whether the ending of the decided `vertex` is exact, and so is that of its best move.
    pub(in crate::game) fn has_exact_advice(&mut self, vertex: Vertex, budget: &Budget) -> Result<bool> {
        if vertex < Arena::FIRST {
            return Ok(true);
        }
        let (best, exactness) = (self.best_edge(vertex, budget)?.vertex(), &self.exactness);
        Ok(exactness.of(vertex) && exactness.of(best)
            || self.arena.successors(vertex).all(|next| exactness.of(next)))
    }

    /// Makes more endings exact, and says whether the limits allowed that. Vertices must be found again.
    pub(in crate::game) fn look_further(&mut self, budget: &Budget) -> Result<bool> {
        // The move is still to be made afterwards, so the search must not use up what the command may spend.
        let budget = &mut budget.renewed();
        budget.limits.max_process_states = budget.limits.max_process_states.div_ceil(10);
        budget.limits.timeout = budget.limits.timeout.map(|timeout| timeout / 4);
        let has_grown = self.exactness.compared_at != (self.arena.positions(), self.arena.moves());
        let progress = match self.exactness.has_met_limit {
            true => return Ok(false),
            false if has_grown => self.compare_bounds(budget),
            false if self.is_shortest == Some(false) => return Ok(false),
            false => self.build_further(budget).and_then(|()| self.compare_bounds(budget)),
        };
        match progress {
            Err(error) if error.fault == Fault::Limit => self.exactness.has_met_limit = true,
            progress => progress?,
        }
        Ok(true)
    }

    fn compare_bounds(&mut self, budget: &Budget) -> Result<()> {
        let Self { arena, solution, .. } = &*self;
        let is_known = arena.tabulate(|vertex| solution.winner(vertex).is_some());
        let mut known = KnownEndings { endings: Endings::new(arena, solution, budget)?, is_known };
        let mut is_exact = known.is_known.clone();
        if !arena.is_complete() || is_exact.contains(&false) {
            for player in Player::BOTH {
                let lower = Endings::lower_bounds(arena, player, budget)?;
                let won = arena.vertices().filter(|&vertex| solution.winner(vertex) == Some(player));
                won.for_each(|vertex| is_exact[vertex] = known.endings.steps[vertex] == lower[vertex]);
            }
        }
        // A move that is as good as any stays, or a play could be led round a loop by two strategies in turn.
        let mut is_improved = false;
        for (earlier, vertex) in
            self.endings.iter().flat_map(|earlier| arena.vertices().map(move |at| (earlier, at)))
        {
            match earlier.steps(vertex) {
                Some(steps) if steps == known.endings.steps[vertex] => {
                    known.learn(vertex, steps, earlier.endings.choices[vertex])
                }
                steps => is_improved |= steps.is_some(),
            }
        }
        let (compared_at, improvements) =
            ((arena.positions(), arena.moves()), self.exactness.improvements + u32::from(is_improved));
        self.exactness = Exactness { is_exact, compared_at, improvements, has_met_limit: false };
        self.endings = Some(known);
        Ok(())
    }
}
