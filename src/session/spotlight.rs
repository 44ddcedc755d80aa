//! Keeps the spotlight on what the statements are about.

use std::path::Path;
use std::rc::Rc;

use super::commands::row;
use super::workspace::Workspace;
use crate::explain::Focus;
use crate::explain::drawing::Options;
use crate::model::Model;
use crate::outcome::{Entry, Finding, Frame, Frames, Moment, Outcome, Spotlight};
use crate::picture::Format;
use crate::syntax::{Command, Drawing, Statement};

type Models = Vec<Rc<dyn Model>>;

fn at_rest(models: Models) -> (Models, Frames) {
    (models, Frames::Listed(vec![Frame::default()]))
}

impl Workspace {
    /// Moves the spotlight to what `statement` has shown, if that can be drawn.
    pub(super) fn follow(&mut self, statement: &Statement, outcome: &Outcome) {
        let Some((models, frames)) = self.shown_by(statement, outcome) else { return };
        let named = |model: Rc<dyn Model>| (self.title_of(&model), model);
        // A replay writes no picture, but the class can still see it.
        let drawn = match &statement.command {
            // Graphviz may be given far more than could be laid out here.
            Command::Draw { what, to } => {
                let all = to.has("all") && Format::of(Path::new(&*to.path.text)) != Some(Format::Dot);
                Some((what.clone(), Options { all, ..Options::of(to) }))
            }
            _ => None,
        };
        self.spotlight =
            Some(Rc::new(Spotlight { models: models.into_iter().map(named).collect(), frames, drawn }));
    }

    fn title_of(&self, model: &Rc<dyn Model>) -> Rc<str> {
        if let Some((name, _)) = self.models.iter().rfind(|(_, named)| named.is(model)) {
            return Rc::clone(name);
        }
        let mut set = self.exercises.all.values().flat_map(|standing| &standing.exercise.scope.models);
        set.find(|(_, named)| named.is(model))
            .map_or("(since replaced)".into(), |(name, _)| format!("{name}, as the sheet has it").into())
    }

    /// `handout` calls the models that it makes up after their exercise, with a number.
    pub fn is_extra_case(&self, model: &str) -> bool {
        model.rsplit_once('_').is_some_and(|(exercise, number)| {
            number.parse::<usize>().is_ok() && self.exercises.all.contains_key(exercise)
        })
    }

    fn shown_by(&self, statement: &Statement, outcome: &Outcome) -> Option<(Models, Frames)> {
        use Outcome::*;
        let called = |name: &str| self.models.get(name).map(|named| Rc::clone(&named.model));
        let frames = match (&statement.command, outcome) {
            (_, Played(view)) => {
                return Some((self.activity.as_ref()?.models(), Frames::of_play(view)));
            }
            (_, Posed(standing)) => {
                let first = standing.exercise.models().take(1);
                return Some(at_rest(first.map(|(_, model)| Rc::clone(model)).collect()));
            }
            // In a handout, the models just before an exercise are made up, and mean nothing to the reader.
            (_, ExerciseDefined(standing))
                if self.spotlight.as_ref()?.models.iter().any(|(name, _)| self.is_extra_case(name)) =>
            {
                let own = standing.exercise.models().filter(|(name, _)| !self.is_extra_case(name));
                return Some(at_rest(own.take(1).map(|(_, model)| Rc::clone(model)).collect()));
            }
            (_, Minimised(minimised)) => return Some(at_rest(vec![called(&minimised.name)?])),
            (_, Defined(entries)) => {
                let model =
                    |entry: &Entry| matches!(entry, Entry::Model(..)).then(|| called(entry.name()))?;
                return Some(at_rest(vec![entries.iter().find_map(model)?]));
            }
            (Command::Show(name) | Command::Draw { what: Drawing::Model(name), .. }, _) => {
                return Some(at_rest(vec![called(&name.text)?]));
            }
            (Command::Draw { .. }, _) => return Some(at_rest(self.last_query.as_ref()?.models())),
            (Command::Stop | Command::Forget(_), _) => {
                let shown = &self.spotlight.as_ref()?.models;
                return Some(at_rest(shown.iter().filter_map(|(name, _)| called(name)).collect()));
            }
            (_, Explained(why)) => Frames::of_run(why, &self.queried_formula()?),
            (_, Stages(stages)) => Frames::Stages(Rc::clone(stages)),
            (_, Compared(compared)) => match &compared.finding {
                Finding::Disagreement(found, _) => Frames::Rounds(Rc::clone(found)),
                _ => self.verdict_frame()?,
            },
            (
                command,
                Checked(_) | Stats(_) | States(_) | Proof(_) | Strategy(_) | Repairs(_) | Answered(_)
                | Example(_),
            ) => self.verdict_frame().filter(|_| row(statement.keyword).role.sets_query(command))?,
            (_, Ran(_) | Listed(_) | Shown(_) | Edit(_) | Forgotten(_) | Hint(_) | Log(_) | Remark(_))
            | (
                _,
                Page(_) | Lessons(_) | ExerciseDefined(_) | Exercises(_) | ExerciseHint(_) | Submitted(_),
            )
            | (_, Repaired(_) | Cue(_) | Paused | SteppedBack | Continued(_) | Replayed(_) | Resumed(_))
            | (_, Wrote { .. } | HandedOut(_) | Settings(..) | Help(_) | Quit) => return None,
        };
        Some((self.last_query.as_ref()?.models(), frames))
    }

    fn queried_formula(&self) -> Option<Focus> {
        let nnf = &self.last_check()?.game.borrow().setup.nnf;
        Some(Focus::on(nnf, nnf.root))
    }

    fn verdict_frame(&self) -> Option<Frames> {
        let verdict = self.last_verdict()?;
        let (focus, moment) = (self.queried_formula(), Moment::Verdict(verdict.winner));
        Some(Frames::Listed(vec![Frame { spots: Vec::new(), focus, moment }]))
    }
}
