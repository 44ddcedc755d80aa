//! How a play of `why` has ended, if it ends inside one of the prelude's properties.

use super::fair_run::{Meeting, meetings};
use super::starving::{Starving, starving};
use crate::diagnostic::Result;
use crate::explain::game_trail::GameTrail;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::logic::Property;
use crate::player::Player;

#[derive(Clone)]
pub struct PropertyStory {
    pub property: Property,
    /// For a fair loop, one for each assumption.
    pub meetings: Vec<Meeting>,
    pub starving: Option<Starving>,
}

impl PropertyStory {
    /// `deciding` is the position of the part that decides the play.
    pub fn of(
        game: &mut Game,
        trail: &GameTrail,
        deciding: &Position,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let Some(property) = game.setup.nnf.property_at(deciding.node) else { return Ok(None) };
        let (mut story, round) = (Self { property, meetings: Vec::new(), starving: None }, trail.loop_start);
        if let Some(start) = round.filter(|_| story.property.takes_fairness()) {
            // Where the loop is what makes the query hold, nobody wants it left out.
            if game.winner() == Player::Attacker {
                story.starving = starving(game, &trail.turns[start..], &story.property, budget)?;
            }
            if !story.property.assumptions.is_empty() {
                story.meetings = meetings(&game.setup, trail, &story.property, budget)?;
            }
        }
        Ok(Some(story))
    }
}

/// Where the loser could claim the goal of `eventually` in vain, the move that goes on with the run instead. That the
/// run never reaches the goal is the story, and not that one of its states lacks it.
pub fn going_on(game: &Game, position: &Position) -> Option<usize> {
    let is_losers = game.setup.kind(position).owner() == Some(game.winner().opponent());
    (is_losers && game.setup.nnf.offers_the_goal(position.node)).then_some(1)
}
