//! Who wins from a played position, and how soon.
//!
//! A check stops as soon as it has its verdict, so away from the main play the solved game may lack the
//! quickest way to win. Before the solver moves or advises there, it builds on until that way is known.

use super::played::{Choice, Move, Position};
use super::solved::Game;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::player::Player;

/// How a play ends if both sides do their best.
pub struct Outlook {
    pub winner: Player,
    /// The steps of the model within which the winner can force an end, if they can.
    pub steps: Option<u32>,
    /// If not, a limit was met, and there may be a quicker way.
    pub is_exact: bool,
}

impl Game {
    /// Makes the advice at `position` the best that there is, as far as the limits allow.
    pub fn settle(&mut self, position: &Position, budget: &Budget) -> Result<()> {
        if position.is_between_solved_moves() {
            self.make_exact(position, budget)?;
        }
        Ok(())
    }

    /// Says whether that could be done within the limits.
    fn make_exact(&mut self, position: &Position, budget: &Budget) -> Result<bool> {
        loop {
            let vertex = self.locate(position, budget)?;
            if self.has_exact_advice(vertex, budget)? {
                return Ok(true);
            }
            if !self.look_further(budget)? {
                return Ok(false);
            }
        }
    }

    /// The outlook at `position`, where `played` is the advised move.
    pub fn outlook(&mut self, position: &Position, played: &Move, budget: &Budget) -> Result<Outlook> {
        let is_exact = self.make_exact(position, budget)? & self.make_exact(&played.next, budget)?;
        let own_step = u32::from(matches!(played.choice, Choice::Step(_)));
        let steps = self.steps_left(&played.next, budget)?.map(|steps| steps + own_step);
        Ok(Outlook { winner: self.winner_at(&played.next, budget)?, steps, is_exact })
    }
}
