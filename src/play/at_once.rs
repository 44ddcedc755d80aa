//! Picking the step of a repetition at once, where the rules first ask whether to repeat.
//!
//! Those steps follow the two choices in the menu, whose numbers stay as they are. The trail has both turns, and they
//! count as one move of the user's.

use std::ops::RangeInclusive;

use super::choose::numbered;
use super::obstacle::Refusal;
use super::playable::Playable;
use super::walk::Play;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::syntax;

pub(super) struct StepsAtOnce<G: Playable> {
    /// The choice that they stand behind, and where it leads.
    first: G::Choice,
    pub position: G::Position,
    pub steps: Vec<G::Choice>,
}

impl<G: Playable> Play<G> {
    pub(super) fn steps_at_once(&self, budget: &Budget) -> Result<Option<StepsAtOnce<G>>> {
        let way = self.game.way_to_a_step(self.position()).filter(|_| self.trail.loop_start.is_none());
        let Some((first, position)) = way else { return Ok(None) };
        Ok(Some(StepsAtOnce { steps: self.game.choices(&position, budget)?, first, position }))
    }

    /// The user's choices for `written`: one, or one and then a step. Each comes with its number of options.
    pub(super) fn own_choices(
        &self,
        menu: &[G::Choice],
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<Vec<(G::Choice, usize)>, Refusal> {
        let is_own = match written {
            syntax::TypedMove::Number(number) => (1..=menu.len()).contains(number),
            other => matches!(other, syntax::TypedMove::Part(_)),
        };
        let behind = if is_own { None } else { self.steps_at_once(budget)? };
        let Some(StepsAtOnce { first, position, steps }) = behind else {
            return Ok(vec![(self.meant(self.position(), menu, written, budget)?, menu.len())]);
        };
        let step = match written {
            syntax::TypedMove::Number(number) => numbered(&[menu, &steps].concat(), *number)?,
            _ => self.game.meant(&position, written, budget)?,
        };
        Ok(vec![(first, menu.len()), (step, steps.len())])
    }

    /// The turns that the user decided by the move at `turn`.
    pub(super) fn turns_of(&self, turn: usize) -> RangeInclusive<usize> {
        let is_users = |next: &usize| {
            *next < self.trail.turns.len()
                && self.was_decided(*next)
                && self.game.mover(&self.trail.turns[*next].from) == self.user
        };
        turn..=Some(turn + 1)
            .filter(is_users)
            .filter(|next| self.own_turns.binary_search(next).is_err())
            .unwrap_or(turn)
    }
}
