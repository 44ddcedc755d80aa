//! A lecture: a replay that goes forwards and backwards key by key, and can be left and continued.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result, Source};
use crate::outcome::{Bookmark, Outcome, Replayed, Report};
use crate::session::commands::{Role, row};
use crate::session::dependencies::Dependencies;
use crate::session::lecture::{Lecture, Replay, Step, Stop};
use crate::session::run::Reports;
use crate::session::settings::Settings;
use crate::session::state::Session;
use crate::session::workspace::Workspace;
use crate::syntax::{Command, Keyword, Reader, Statement};

/// Going back to a script leaves these settings as the user has changed them.
const LOOKS: [&str; 3] = ["color", "ascii", "timing"];

impl Session {
    /// How far the lecture has got, if one waits for a key.
    pub fn bookmark(&self) -> Option<Bookmark> {
        let Lecture { stops, statements, is_posed, .. } =
            self.lecture.as_ref().filter(|it| it.left.is_none())?;
        Some(Bookmark { shown: stops.len(), total: stops.len().max(*statements), is_posed: *is_posed })
    }

    /// The number of the last statement shown, if there is a lecture to go back in. One that is over is not
    /// offered any more once the user has gone on to other work.
    pub fn slide(&self) -> Option<usize> {
        let Lecture { stops, left, is_over, .. } = self.lecture.as_ref()?;
        let has_detour =
            left.as_ref().is_some_and(|left| left.record.length() < self.workspace.record.length());
        (!(*is_over && has_detour)).then_some(stops.len())
    }

    pub(super) fn start_lecture(&mut self, replay: Replay, reports: &mut Reports<'_>) -> Result<Outcome> {
        let is = |wanted: fn(&Command) -> bool| {
            move |read: &Result<Statement, _>| !read.as_ref().is_ok_and(|it| wanted(&it.command))
        };
        let statements = (replay.reader.clone())
            .take_while(is(|command| matches!(command, Command::Quit)))
            .filter(is(|command| matches!(command, Command::Reply(None, ..))))
            .count();
        self.lecture = Some(Lecture {
            replay,
            stops: Vec::new(),
            statements,
            is_posed: false,
            left: None,
            is_over: false,
        });
        self.step(Step::Next, reports).map(|()| Outcome::Paused)
    }

    /// An error leaves the lecture for the prompt, and `continue` goes on after the statement that had it.
    pub fn step(&mut self, step: Step, reports: &mut Reports<'_>) -> Result<()> {
        if step == Step::Back {
            self.return_to_lecture();
        }
        let Some(mut lecture) = self.lecture.take_if(|lecture| lecture.left.is_none()) else { return Ok(()) };
        let goes_on = match step {
            Step::Next => self.step_on(&mut lecture, reports),
            Step::Back => self.step_back(&mut lecture, reports).map(|()| true),
            Step::Rest => self
                .answer_posed(&mut lecture, reports)
                .and_then(|()| self.replay_rest(&mut lecture.replay, reports))
                .map(|()| false),
            Step::Leave => Ok(true),
        };
        let mut found = None;
        if step == Step::Leave || goes_on.is_err() {
            lecture.left = Some(self.workspace.clone());
            let line = lecture.replay.last.as_ref().map_or(0, |last| last.line());
            found = Some(Replayed { left_after: Some(line), ..lecture.replay.found.clone() });
        }
        if matches!(goes_on, Ok(false)) {
            (lecture.left, lecture.is_over) = (Some(self.workspace.clone()), true);
            found = Some(lecture.replay.found.clone());
        }
        self.lecture = Some(lecture).filter(|lecture| !(lecture.is_over && lecture.stops.is_empty()));
        if let Some(found) = found {
            reports(Report::new(Keyword::Replay, Outcome::Replayed(found)), &self.workspace.settings);
        }
        goes_on.map(drop)
    }

    /// The lecture waits for keys again, and going back in it will not lose what was done since it was left.
    fn return_to_lecture(&mut self) {
        let Some(lecture) = &mut self.lecture else { return };
        let has_detour =
            lecture.left.take().is_some_and(|it| it.record.length() < self.workspace.record.length());
        lecture.stops.iter_mut().for_each(|stop| stop.is_before_detour |= has_detour);
    }

    /// Says whether there was anything left to show.
    fn step_on(&mut self, lecture: &mut Lecture, reports: &mut Reports<'_>) -> Result<bool> {
        if lecture.is_posed {
            return self.answer_posed(lecture, reports).map(|()| true);
        }
        let mut ahead = lecture.replay.clone();
        let next = self.next_to_replay(&mut ahead).inspect_err(|_| lecture.replay = ahead.clone())?;
        let Some(statement) = next else {
            return self.replay_rest(&mut lecture.replay, reports).map(|()| false);
        };
        let role = row(statement.keyword).role;
        let is_question = statement.keyword != Keyword::Draw && !role.defines() && role != Role::Sets;
        let (replay, workspace) = (lecture.replay.clone(), self.workspace.clone());
        lecture.stops.push(Stop { replay, workspace, is_question, is_before_detour: false });
        lecture.is_posed = true;
        self.announce(&statement, reports);
        if !is_question {
            self.answer_posed(lecture, reports)?;
        }
        Ok(true)
    }

    fn answer_posed(&mut self, lecture: &mut Lecture, reports: &mut Reports<'_>) -> Result<()> {
        if std::mem::take(&mut lecture.is_posed)
            && let Some(statement) = self.next_to_replay(&mut lecture.replay)?
        {
            self.replay_with_replies(&mut lecture.replay, &statement, reports)?;
        }
        Ok(())
    }

    /// From an answer to its statement alone, from a statement to the answer before it, and from the end
    /// to the last answer that a key has shown.
    fn step_back(&mut self, lecture: &mut Lecture, reports: &mut Reports<'_>) -> Result<()> {
        let is_at_answer = !lecture.is_posed && lecture.stops.last().is_some_and(|stop| stop.is_question);
        // At the start there is nothing before, so the same is shown again.
        let was_over = std::mem::take(&mut lecture.is_over);
        let is_at_answer = !was_over && (is_at_answer || lecture.stops.len() < 2);
        lecture.stops.truncate(lecture.stops.len() - usize::from(!is_at_answer && !was_over));
        let Some(Stop { replay, workspace, is_before_detour, .. }) = lecture.stops.pop() else {
            return Ok(());
        };
        if is_before_detour {
            self.restore(&workspace)?;
        } else {
            self.workspace = workspace;
            self.rewrite_journal();
        }
        (lecture.replay, lecture.is_posed) = (replay, false);
        reports(Report::new(Keyword::Replay, Outcome::SteppedBack), &self.workspace.settings);
        self.step_on(lecture, reports)?;
        if is_at_answer { Ok(()) } else { self.answer_posed(lecture, reports) }
    }

    pub fn continue_lecture(&mut self, reports: &mut Reports<'_>) -> Result<Outcome> {
        let Some(left) = self.lecture.as_ref().and_then(|lecture| lecture.left.clone()) else {
            return Err(Diagnostic::new("there is no script to continue")
                .help("this goes back to a `replay \"FILE\" step` that you have left with `q`"));
        };
        if self.lecture.as_ref().is_some_and(|lecture| lecture.is_over) {
            return self.step(Step::Back, reports).map(|()| Outcome::Paused);
        }
        let before = self.workspace.clone();
        let restored = self.restore(&left).inspect_err(|_| self.workspace = before)?;
        let has_detour = self.workspace.record.length() > left.record.length();
        self.return_to_lecture();
        if let Some(lecture) = self.lecture.as_mut().filter(|lecture| lecture.is_posed) {
            lecture.is_posed = false;
            lecture.stops.pop();
        }
        reports(Report::new(Keyword::Continue, Outcome::Continued(restored)), &self.workspace.settings);
        if has_detour && self.workspace.activity.is_some() {
            // The last menu on the screen may be that of moves which have just been taken back.
            Reader::new(&Source::new("<session>", "position"))
                .try_for_each(|read| self.run(&read?, reports))?;
        }
        self.step(Step::Next, reports).map(|()| Outcome::Paused)
    }

    /// Makes the session behave as `earlier` did, and gives the names that it has defined again for that.
    /// It runs statements, so that nothing done since is lost, and a saved session still replays.
    fn restore(&mut self, earlier: &Workspace) -> Result<Vec<Rc<str>>> {
        if self.workspace.record.length() == earlier.record.length() {
            return Ok(Vec::new());
        }
        // A limit that was chosen differs from the default, even if the two are the same number.
        let as_set = |settings: &Settings| {
            let is_default = |name| name == "max-process-states" && !settings.limits.bounds_finite_processes;
            let spelt = |(name, value)| (name, if is_default(name) { "default".to_owned() } else { value });
            Vec::from_iter(settings.values().into_iter().map(spelt))
        };
        for ((name, then), (_, now)) in
            as_set(&earlier.settings).into_iter().zip(as_set(&self.workspace.settings))
        {
            if then != now && !LOOKS.contains(&name) {
                self.run_quietly(&format!("set {name} {then}"))?;
            }
        }
        let dependencies = Dependencies::of(&earlier.record);
        let changed = dependencies.changed_in(&self.workspace.record);
        dependencies
            .restoring(&changed)
            .into_iter()
            .try_for_each(|script| self.run_quietly(&script.text()))?;
        if earlier.activity.is_none() && self.workspace.activity.is_some() {
            self.run_quietly("stop")?;
        }
        Ok(changed)
    }
}
