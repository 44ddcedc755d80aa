//! How a play of `why` has ended, if it ends inside one of the prelude's properties.

use super::fair_run::{Meeting, meetings};
use super::starving::{Starving, starving};
use crate::diagnostic::Diagnostic;
use crate::explain::game_trail::GameTrail;
use crate::game::{Position, Setup};
use crate::limits::Budget;
use crate::logic::Property;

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
        setup: &Setup,
        trail: &GameTrail,
        deciding: &Position,
        budget: &Budget,
    ) -> Result<Option<Self>, Diagnostic> {
        let Some(property) = setup.nnf.property_at(deciding.node) else { return Ok(None) };
        let (mut story, round) = (Self { property, meetings: Vec::new(), starving: None }, trail.loop_start);
        if let Some(start) = round.filter(|_| story.property.takes_fairness()) {
            story.starving = starving(setup, &trail.turns[start..], &story.property, budget)?;
            if !story.property.assumptions.is_empty() {
                story.meetings = meetings(setup, trail, &story.property, budget)?;
            }
        }
        Ok(Some(story))
    }
}
