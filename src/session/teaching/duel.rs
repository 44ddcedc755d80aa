//! The exercises that ask the student to win a game.
//!
//! `answer play` starts an ordinary play. Its statements are followed here, and are the answer once it ends.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::outcome::{Outcome, Report};
use crate::player::Player;
use crate::session::commands::{Role, row};
use crate::session::run::Run;
use crate::session::sheet::Duel;
use crate::session::workspace::Workspace;
use crate::syntax::{Answer, Keyword, Statement};
use crate::teaching::{Captured, Exercise, Given, Mistake, Question, Task};

impl Workspace {
    /// A workspace in which the play has begun.
    fn begun(
        &self,
        scope: &Captured,
        question: &Question,
        user: Player,
        run: &mut Run<'_>,
    ) -> Result<(Self, Outcome)> {
        let mut within = self.within(scope);
        let outcome =
            Self::as_statement(question, run, |query, run| within.play(Some(user), Some(query), run))?;
        Ok((within, outcome))
    }

    pub(super) fn set_game(&self, scope: &Captured, question: Question, run: &mut Run<'_>) -> Result<Task> {
        let winner = self.within(scope).ask(&question, run)?;
        run.warnings.clear();
        if matches!(self.begun(scope, &question, winner, run)?.1, Outcome::Played(view) if view.winner().is_some())
        {
            return Err(Diagnostic::new(format!("{winner} wins this game without a choice to make"))
                .at(question.place.span)
                .help("set a game in which the winner can go wrong"));
        }
        Ok(Task::Game(question, winner))
    }

    pub(super) fn start_duel(
        &mut self,
        exercise: &Rc<Exercise>,
        (question, user): (&Question, Player),
        answer: &Answer,
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        if !answer.is_play() {
            return Err(Diagnostic::new("this exercise asks you to win a game")
                .at(answer.span())
                .help("`answer play` starts it"));
        }
        let (mut within, outcome) = self.begun(&exercise.scope, question, user, run)?;
        run.warnings.clear();
        self.activity = within.activity.take();
        self.adopt_query(within);
        self.exercises.current = Some(Rc::clone(&exercise.name));
        let (exercise, place) = (Rc::clone(exercise), run.place.clone());
        self.exercises.duel = Some(Duel { exercise, user, place, moves: Vec::new(), is_overruled: false });
        Ok(outcome)
    }

    /// Notes what `statement` has done to an exercise's play, and adds the mark to `report` if that has ended.
    pub(super) fn follow_duel(&mut self, statement: &Statement, report: &mut Report) {
        let role = row(statement.keyword).role;
        self.exercises.duel.take_if(|_| matches!(role, Role::Plays | Role::Simulates | Role::Stops));
        let (Some(duel), Outcome::Played(view)) = (&mut self.exercises.duel, &report.outcome) else { return };
        if matches!(statement.keyword, Keyword::Undo | Keyword::Redo) {
            duel.moves.push(statement.place.text().to_owned());
        }
        duel.moves.extend(view.script.iter().cloned());
        duel.is_overruled |= statement.keyword == Keyword::Reply && !view.is_repeat;
        let Some(winner) = view.winner().filter(|_| role == Role::Moves) else { return };
        let duel = duel.clone();
        let mistake = match winner == duel.user {
            true => duel.is_overruled.then_some(Mistake::Overruled),
            false => Some(Mistake::Lost),
        };
        let answered = self.conclude(&duel.exercise, &duel.place, Given::Play(duel.moves), mistake);
        report.mark = (!view.is_repeat).then(|| Box::new(answered));
    }
}
