//! The statements that make sense now, for a front end to offer as buttons.

use super::asked::Asked;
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
        let has_query = walk.is_none() && (workspace.last_query.is_some() || workspace.is_comparing());
        let has_fixpoint = |asked: &Asked| !asked.game.borrow().setup.nnf.fixpoints.is_empty();
        let offers = [
            (Keyword::Continue, self.lecture.as_ref().is_some_and(|lecture| lecture.left.is_some())),
            (Keyword::Tutorial, workspace.course.waits_for_reader()),
            (Keyword::Undo, walk.is_some()),
            (Keyword::Redo, walk.is_some()),
            (
                Keyword::Hint,
                if walk.is_some() { is_play && !is_decided } else { workspace.exercises.current.is_some() },
            ),
            (Keyword::Auto, walk.is_some() && !is_decided && workspace.exercises.duel.is_none()),
            (Keyword::Stop, walk.is_some()),
            (Keyword::Why, has_query),
            (Keyword::Play, has_query),
            (Keyword::Proof, has_query),
            (Keyword::States, has_query && !workspace.is_comparing()),
            (Keyword::Stages, has_query && workspace.last_query.as_ref().is_some_and(has_fixpoint)),
            (
                Keyword::Exercise,
                workspace.course.waiting.is_none() && workspace.exercises.names().next().is_some(),
            ),
        ];
        offers.into_iter().filter(|(_, applies)| *applies).map(|(keyword, _)| keyword).collect()
    }
}
