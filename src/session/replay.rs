//! `replay`: runs a script, and compares what it finds with what was recorded.

use std::rc::Rc;

use super::saved::{self, Results};
use super::{Outcome, Report, Reports, Run, Session, comments, files};
use crate::diagnostic::{Diagnostic, Fault, Place, Source, Span};
use crate::import::{self, Content};
use crate::syntax::{Command, Keyword, Reader, Statement, Word, quoted};

/// How a replay goes on after a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Step,
    Run,
    Leave,
}

/// What an audience sees before a statement runs, or after the last.
pub struct Cue {
    pub comments: Vec<String>,
    pub prompt: &'static str,
    pub statement: Option<String>,
}

#[derive(Default)]
pub struct Replayed {
    pub file: String,
    pub commands: usize,
    pub compared: usize,
    /// The statements that were not run, because they follow from a move that could not be made.
    pub skipped: usize,
    pub differences: Vec<Difference>,
    /// The last line that was run, if the user left the script there.
    pub left_after: Option<usize>,
}

pub struct Difference {
    pub place: Place,
    pub line: usize,
    pub message: String,
}

/// What is no longer as it was in the recorded session.
#[derive(Default)]
struct Lost {
    play: bool,
    query: bool,
}

impl Lost {
    /// Says whether `command` builds on what is lost, and follows what running or skipping it does.
    fn undermines(&mut self, command: &Command) -> bool {
        use Command::*;
        match command {
            Move(..) | Reply(..) | Undo(_) | Redo | Auto(_) | Hint | Position | Log => return self.play,
            Why(None) | States(None) | Stats(None) | Proof { .. } | Strategy { .. } => return self.query,
            Eval(_) => self.query = self.play,
            Play { query: None, .. } => self.play = self.query,
            Play { .. } => *self = Self::default(),
            Simulate(_) | Stop => self.play = false,
            Check(_) | Assert { .. } | Answer { .. } | Why(_) | States(_) | Stats(_) => self.query = false,
            _ => {}
        }
        matches!(command, Eval(_) | Play { .. }) && self.play
    }
}

impl Replayed {
    fn differs(&mut self, place: &Place, message: String) {
        // Counted on from the last, since a long file may differ all the way through.
        let line = self.differences.last().map_or_else(
            || place.line(),
            |last| {
                let between = Span { start: last.place.span.start, end: place.span.start };
                last.line + place.source.slice(between).matches('\n').count()
            },
        );
        self.differences.push(Difference { place: place.clone(), line, message });
    }

    /// A failed assertion or a wrong answer is a difference too, unless it was recorded so.
    fn compare(&mut self, statement: &Statement, found: Results, is_failure: bool) {
        let Statement { keyword, place, .. } = statement;
        let (compared, differences) = (self.compared, self.differences.len());
        for recorded in saved::results_after(place) {
            self.compared += 1;
            let now = match (recorded.ends_with(" wins"), found.verdict, found.ending) {
                _ if found.all().any(|found| found == recorded) => continue,
                (true, _, Some(now)) | (false, Some(now), _) => format!("now `{now}`"),
                (true, _, None) => "the play is not over".to_owned(),
                (false, None, _) => format!("`{}` has no such result", keyword.text()),
            };
            self.differs(place, format!("recorded `{recorded}`, but {now}"));
        }
        let is_asserted = *keyword == Keyword::Assert;
        if is_failure && self.differences.len() == differences && (is_asserted || self.compared == compared) {
            let message = if is_asserted { "the assertion fails" } else { "the answer is wrong" };
            self.differs(place, message.to_owned());
        }
    }
}

impl Session {
    pub(super) fn replay(
        &mut self,
        path: &Word,
        step: bool,
        run: &Run<'_>,
        reports: &mut Reports<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let source = saved::read_at(&*self.host, &files::resolve(path, &run.place.source), path.span)?;
        if let Ok(Content::Models { .. }) = import::import(&source)
            && let Some(Err(_)) = Reader::new(&source).next()
        {
            return Err(Diagnostic::new("this file is a model, not a saved session")
                .at(path.span)
                .help(format!("read it with `load {} as m`", quoted(&path.text))));
        }
        self.replay_source(&source, if step { Pace::Step } else { Pace::Run }, reports).map(Outcome::Replayed)
    }

    pub(super) fn replay_source(
        &mut self,
        source: &Rc<Source>,
        pace: Pace,
        reports: &mut Reports<'_>,
    ) -> Result<Replayed, Diagnostic> {
        let (before, outer) = (self.workspace.clone(), self.replaying);
        self.replaying.get_or_insert(before.settings.limits);
        let result = self.inside(source, |session| session.go_through(source, pace, reports));
        self.replaying = outer;
        // What an audience has watched step by step is not taken back.
        if result.is_err() && (pace == Pace::Run || self.pause.is_none()) {
            self.workspace = before;
        }
        result
    }

    fn go_through(
        &mut self,
        source: &Rc<Source>,
        mut pace: Pace,
        reports: &mut Reports<'_>,
    ) -> Result<Replayed, Diagnostic> {
        let mut replayed = Replayed { file: source.name.clone(), ..Replayed::default() };
        let mut lost = Lost::default();
        let mut statements = Reader::new(source).peekable();
        while let Some(statement) = statements.next().transpose()? {
            self.budget().poll()?;
            if matches!(statement.command, Command::Quit) {
                return Ok(replayed);
            }
            if lost.undermines(&statement.command) {
                replayed.skipped += 1;
                continue;
            }
            lost.play |= !self.replay_statement(&statement, &mut replayed, reports)?;
            // The solver's answers belong to the move before them.
            let is_answered = matches!(
                statements.peek(),
                Some(Ok(Statement { command: Command::Reply(None, ..), .. })) if !lost.play
            );
            if pace == Pace::Step && !is_answered {
                pace = self.pause.map_or(Pace::Run, |pause| pause());
            }
            if pace == Pace::Leave {
                replayed.left_after = Some(statement.place.line());
                return Ok(replayed);
            }
        }
        let closing = comments::closing(source);
        reports(self.cue(&closing, None), &self.workspace.settings);
        self.workspace.record.add_comments(closing);
        Ok(replayed)
    }

    /// Shows, runs and compares one statement. Says whether it was legal.
    fn replay_statement(
        &mut self,
        statement: &Statement,
        replayed: &mut Replayed,
        reports: &mut Reports<'_>,
    ) -> Result<bool, Diagnostic> {
        let Statement { command, keyword, place } = statement;
        let (comments, mut found) = (comments::before(place), (Results::default(), false));
        // A reply is only shown once it turns out not to be the solver's own.
        let is_reply = *keyword == Keyword::Reply;
        let mut reply = is_reply.then(|| self.cue(&[], Some(place)));
        reports(self.cue(&comments, Some(place).filter(|_| !is_reply)), &self.workspace.settings);
        let result = self.run(statement, &mut |report, settings| {
            found = (report.results, report.outcome.is_failure());
            let is_repeat = matches!(&report.outcome, Outcome::Played(view) if view.is_repeat);
            reply.take().filter(|_| !is_repeat).into_iter().for_each(|cue| reports(cue, settings));
            reports(Report { is_replayed: true, ..report }, settings);
        });
        replayed.commands += 1;
        match (result, command) {
            (Ok(()), _) => replayed.compare(statement, found.0, found.1),
            (Err(error), _) if error.fault != Fault::BadInput => return Err(error),
            (Err(error), Command::Move(..) | Command::Reply(..)) => {
                replayed.differs(place, format!("this move cannot be made: {}", error.message));
                return Ok(false);
            }
            // Claims are numbered as the solver's strategy has them, so another may have no such branch.
            (Err(error), Command::Proof { at: Some(_), .. }) if self.workspace.last_query.is_some() => {
                let outcome = Outcome::Remark("This solver's proof has other numbers.");
                reports(
                    Report { warnings: vec![error], ..Report::new(*keyword, outcome) },
                    &self.workspace.settings,
                );
            }
            (Err(error), _) => return Err(error),
        }
        Ok(true)
    }

    fn cue(&self, comments: &[&str], statement: Option<&Place>) -> Report {
        let cue = Cue {
            comments: comments.iter().map(|&comment| comment.to_owned()).collect(),
            prompt: self.workspace.prompt(),
            statement: statement.map(|place| comments::with_trailing(place.text(), place)),
        };
        Report::new(Keyword::Replay, Outcome::Cue(cue))
    }
}
