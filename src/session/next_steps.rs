//! The statements that make sense now, for a front end to offer as buttons.

use super::commands::{Button, ROWS, row};
use super::state::Session;
use crate::outcome::Moment;
use crate::syntax::Keyword;

impl Session {
    pub fn next_steps(&self) -> Vec<Keyword> {
        let workspace = &self.workspace;
        let walk = workspace.activity.as_ref();
        let is_play = walk.is_some_and(|activity| activity.user().is_some());
        let is_decided = workspace.spotlight.as_ref().is_some_and(|spotlight| {
            spotlight.frames.count() == 1 && matches!(spotlight.frames.at(0).moment, Moment::Ending(_))
        });
        let has_query = walk.is_none() && workspace.last_query.is_some();
        let check = workspace.last_check().filter(|_| has_query);
        let applies = |button| match button {
            Button::No => false,
            Button::IfLectureLeft => self.lecture.as_ref().is_some_and(|it| it.left.is_some() && !it.is_over),
            Button::IfLessonWaits => workspace.course.waits_for_reader(),
            Button::InWalk | Button::ToLeaveWalk => walk.is_some(),
            Button::IfHintLeft if walk.is_some() => is_play && !is_decided,
            Button::IfHintLeft => workspace.exercises.current.is_some(),
            Button::IfSolverMayMove => walk.is_some() && !is_decided && workspace.exercises.duel.is_none(),
            Button::AfterQuery => has_query,
            Button::AfterGame => has_query && workspace.last_verdict().is_some_and(|it| it.has_game),
            Button::AfterFailure => has_query && workspace.is_open_to_repair(),
            Button::AfterCheck => check.is_some(),
            Button::AfterFixpoint => check.is_some_and(|it| !it.game.borrow().setup.nnf.fixpoints.is_empty()),
            Button::IfExercises => workspace.course.waiting.is_none() && !workspace.exercises.all.is_empty(),
        };
        let mut offers = Vec::from_iter(ROWS.iter().copied().filter(|&it| applies(row(it).button)));
        offers.sort_by_key(|&it| row(it).button);
        offers
    }
}
