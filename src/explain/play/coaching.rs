//! Advice to the user in a play: the best move, and the move that threw a win away.

use super::Play;
use crate::diagnostic::Diagnostic;
use crate::explain::narrate;
use crate::game::{Choice, Game, Move};
use crate::limits::Budget;
use crate::words::{count, ordinal};

pub struct Hint {
    pub number: usize,
    pub text: String,
    pub reason: String,
}

impl Play {
    pub fn can_undo(&self) -> bool {
        !self.own_turns.is_empty()
    }

    /// `None` if the play is over.
    pub fn hint(&self, budget: &Budget) -> Result<Option<Hint>, Diagnostic> {
        let (game, position) = (&mut *self.game.borrow_mut(), &self.trail.position);
        let moves = self.trail.moves(game, budget)?;
        if moves.is_empty() {
            return Ok(None);
        }
        let best = game.advice(position, &moves, budget)?;
        let Move { choice, next } = &moves[best];
        let steps =
            game.steps_left(next, budget)?.map(|steps| steps + u32::from(matches!(choice, Choice::Step(_))));
        let reason = match (game.winner_at(position, budget)? == self.user, steps) {
            (true, Some(0)) => "It wins without another step of the model.".to_owned(),
            (true, Some(steps)) => format!("It wins: you can force an end within {} of the model.", count(steps, "step")),
            (true, None) => "It keeps the win: the solver can make the play go on for ever, but only round loops that you win.".to_owned(),
            (false, Some(0)) => "No move wins here, and none holds out for even one more step of the model.".to_owned(),
            (false, Some(steps)) => format!("No move wins here. This one holds out longest: {} of the model.", count(steps, "step")),
            (false, None) => "No move wins here. This one avoids a dead end, but the solver wins every loop that it allows.".to_owned(),
        };
        Ok(Some(Hint {
            number: best + 1,
            text: narrate::deed(&game.setup, position, choice, true).unwrap_or_default(),
            reason,
        }))
    }

    /// Tells of the user's move, from turn `from` on, that threw a win away.
    pub(super) fn regret(
        &self,
        game: &mut Game,
        from: usize,
        budget: &Budget,
    ) -> Result<Option<String>, Diagnostic> {
        for (earlier, &index) in self.own_turns.iter().enumerate().filter(|(_, index)| **index >= from) {
            let (before, after) = (self.trail.position_after(index), self.trail.position_after(index + 1));
            if game.winner_at(before, budget)? != self.user {
                continue;
            }
            let is_lost = game.winner_at(after, budget)? != self.user;
            if !is_lost && self.trail.loop_start.is_none_or(|start| index < start) {
                continue;
            }
            let moves = game.setup.moves(before, budget)?;
            let best = &moves[game.advice(before, &moves, budget)?];
            if is_lost || game.fingerprint(&best.next) != game.fingerprint(after) {
                let deed = |choice| narrate::deed(&game.setup, before, choice, true).unwrap_or_default();
                let fault = if is_lost {
                    "threw the win away"
                } else {
                    "threw the win away, by going round a loop instead of making progress"
                };
                let back = match self.own_turns.len() - earlier {
                    1 => "undo".to_owned(),
                    moves => format!("undo {moves}"),
                };
                let chosen = deed(&self.trail.turns[index].choice);
                return Ok(Some(format!(
                    "Your {} move, to {chosen}, {fault}. `{back}` goes back there, and `hint` shows a move that wins.",
                    ordinal(earlier + 1)
                )));
            }
        }
        Ok(None)
    }
}
