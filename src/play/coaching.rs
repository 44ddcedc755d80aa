//! Advice to the user in a play: the best move, and the move that threw a win away.

use super::playable::Playable;
use super::view::{Deed, Regret};
use super::walk::Play;
use crate::diagnostic::{Diagnostic, Fault, Result};
use crate::explain::Turn;
use crate::game::Outlook;
use crate::limits::Budget;

pub enum Hint {
    Move(Box<Advice>),
    /// The play is over.
    TooLate {
        can_undo: bool,
    },
}

pub struct Advice {
    /// The move's number in the menu.
    pub number: usize,
    pub deed: Deed,
    /// Whether the position is a win for the user.
    pub wins: bool,
    pub outlook: Outlook,
    /// The earlier move because of which this play is lost even so: the way to win leads back to its position.
    pub detour: Option<Regret>,
}

impl<G: Playable> Play<G> {
    /// `None` if there are no players.
    pub fn hint(&self, budget: &Budget) -> Result<Option<Hint>> {
        let (at, menu) = (self.position(), self.choices(budget)?);
        if menu.is_empty() {
            return Ok(self.user.map(|_| Hint::TooLate { can_undo: self.can_undo() }));
        }
        let best = self.game.advice(at, &menu, budget)?;
        let Some(outlook) = self.game.outlook(at, &menu[best], budget)? else { return Ok(None) };
        let wins = Some(outlook.winner) == self.user;
        let detour = match wins.then(|| self.detour(budget)) {
            Some(Err(error)) if error.fault == Fault::Limit => None,
            detour => detour.transpose()?.flatten(),
        };
        let deed = self.narrated(self.trail.turns.len(), &menu[best], budget)?;
        Ok(Some(Hint::Move(Box::new(Advice { number: best + 1, deed, wins, outlook, detour }))))
    }

    /// A play ends when a position recurs, so a move that only lost time can spoil a position that is won.
    /// This finds out by playing on with the best moves.
    fn detour(&self, budget: &Budget) -> Result<Option<Regret>> {
        let mut own_turns = self.own_turns.iter().rev().flat_map(|&turn| self.turns_of(turn));
        if own_turns.try_fold(true, |all, turn| Ok::<_, Diagnostic>(all && self.was_best(turn, budget)?))? {
            return Ok(None);
        }
        let mut rest = self.clone();
        rest.make_best(usize::MAX, budget)?;
        if rest.game.situation(&rest.trail, true, budget).winner() == self.user {
            return Ok(None);
        }
        let regret = rest.regret(rest.trail.loop_start.unwrap_or(0), budget)?;
        let moves = self.own_turns.len();
        Ok(regret
            .filter(|regret| regret.number <= moves)
            .map(|regret| Regret { undo: moves + 1 - regret.number, ..regret }))
    }

    /// Whether the move at `turn` was the advised one.
    fn was_best(&self, turn: usize, budget: &Budget) -> Result<bool> {
        let Turn { from, choice, .. } = &self.trail.turns[turn];
        let menu = self.game.choices(from, budget)?;
        Ok(self.game.are_alike(from, choice, &menu[self.game.advice(from, &menu, budget)?]))
    }

    /// The user's first move, from turn `from` on, that threw a win away.
    pub(super) fn regret(&self, from: usize, budget: &Budget) -> Result<Option<Regret>> {
        let is_won = |turns| {
            Ok::<_, Diagnostic>(self.game.winner(self.trail.position_after(turns), budget)? == self.user)
        };
        let moves = self.own_turns.iter().enumerate().filter(|(_, turn)| **turn >= from);
        for (earlier, turn) in
            moves.flat_map(|(earlier, &turn)| self.turns_of(turn).map(move |turn| (earlier, turn)))
        {
            if !is_won(turn)? {
                continue;
            }
            let is_by_loop = is_won(turn + 1)?;
            let is_on_loop = self.trail.loop_start.is_some_and(|start| start <= turn);
            if !is_by_loop || is_on_loop && !self.was_best(turn, budget)? {
                let (number, undo) = (earlier + 1, self.own_turns.len() - earlier);
                let deed = self.narrated(turn, &self.trail.turns[turn].choice, budget)?;
                return Ok(Some(Regret { number, deed, undo, is_by_loop }));
            }
        }
        Ok(None)
    }
}
