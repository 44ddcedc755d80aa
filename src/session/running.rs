//! The one path that every statement takes, typed or in a script.

use std::rc::Rc;

use super::commands::{InReplay, row};
use super::files::{self, Acquaintance};
use super::run::{Reports, Run};
use super::state::Session;
use super::workspace::Workspace;
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::limits::{MAX_LOAD_DEPTH, with_deep_stack};
use crate::outcome::{Cue, Outcome, Remark, Report};
use crate::syntax::{Command, Keyword, Reader, Statement, TypedMove, comments};
use crate::teaching::conceal;

impl Session {
    pub fn run(&mut self, statement: &Statement, reports: &mut Reports<'_>) -> Result<()> {
        self.workspace.record.add_comments(comments::before(&statement.place));
        self.run_without_comments(statement, reports)
    }

    pub(super) fn run_without_comments(
        &mut self,
        statement: &Statement,
        reports: &mut Reports<'_>,
    ) -> Result<()> {
        let Statement { command, keyword, place } = statement;
        let host = Rc::clone(&self.host);
        let started = host.now();
        let mut run =
            Run { place, host: &*host, budget: self.budget(), is_page: self.is_page, warnings: Vec::new() };
        self.workspace.just_defined.clear();
        let before = self.workspace.bearings();
        if command.reads_query() {
            run.warnings.extend(self.workspace.outdated_query());
        }
        let outcome = match row(*keyword).in_replay {
            InReplay::Skipped if self.replaying.is_some() => Outcome::Remark(match keyword {
                Keyword::Draw => Remark::NotDrawnInReplay,
                _ => Remark::NotRunInReplay,
            }),
            _ => with_deep_stack(|| self.dispatch(command, &mut run, reports))
                .map_err(|it| it.during(place))?,
        };
        // Its offers have not been held to this assertion.
        self.workspace.last_repairs.take_if(|_| *keyword == Keyword::Assert && !outcome.is_failure());
        let results = self.workspace.results(*keyword, &outcome);
        let recorded = self.workspace.record.length();
        self.workspace.add_to_record(statement, &outcome, &results, &before);
        self.note_load(statement, &outcome, recorded);
        // What is not recorded changes nothing, not even the picture, or a restored session would differ.
        if self.workspace.record.length() > recorded {
            self.workspace.follow_topic(statement, &outcome);
        }
        let warnings = run.warnings.into_iter().map(|warning| warning.within(&place.source)).collect();
        let elapsed = host.now().saturating_sub(started);
        let mut report = Report { warnings, elapsed, results, ..Report::new(*keyword, outcome) };
        report.points_to_repair = *keyword == Keyword::Why && self.workspace.is_open_to_repair();
        self.respond(statement, &mut report);
        report.topic = self.is_page.then(|| self.workspace.topic());
        reports(report, &self.workspace.settings);
        Ok(())
    }

    /// Runs statements on the user's behalf. They are recorded, but not shown.
    pub(super) fn run_quietly(&mut self, text: &str) -> Result<()> {
        Reader::new(&Source::new("<session>", text)).try_for_each(|read| self.run(&read?, &mut |_, _| {}))
    }

    /// In a play or a simulation, what is no command may be a move without its `move`.
    pub fn understood(&self, read: Result<Statement>) -> Result<Statement> {
        if let Some(model) = self.workspace.walked_model()
            && let Some(step) = Reader::command_as_move(&read)
            && matches!(&step.command, Command::Move(TypedMove::Step { tag: Some(tag), .. }, _) if model.alphabet().find(&tag.text).is_some())
        {
            return Ok(step);
        }
        read.or_else(|error| {
            let Some((model, statement)) = self.workspace.walked_model().zip(Reader::bare_move(&error))
            else {
                return Err(error);
            };
            match &statement.command {
                // A word alone that the model does not know is more likely a command gone wrong.
                Command::Move(TypedMove::Step { tag: Some(tag), names, target: None }, _)
                    if names.is_empty() && model.alphabet().find(&tag.text).is_none() =>
                {
                    Err(error)
                }
                _ => Ok(statement),
            }
        })
    }

    /// What is typed is no statement, but would answer the current exercise: then that `answer`.
    pub fn as_answer(&self, typed: &Rc<Source>) -> Option<Rc<Source>> {
        let Workspace { exercises, activity: None, .. } = &self.workspace else { return None };
        exercises.current.as_ref()?;
        Reader::new(typed).next()?.err().filter(|error| error.command.is_none())?;
        // A word alone is more likely a command gone wrong, unless Tab would offer it as an answer.
        let word = Some(typed.text.trim()).filter(|text| text.chars().all(char::is_alphanumeric));
        let is_known = |word| self.complete("answer ").1.iter().any(|known| known.trim() == word);
        let answer = Source::new(&typed.name, format!("answer {}", typed.text.trim_start()));
        let is_whole = matches!(Vec::from_iter(Reader::new(&answer))[..], [Ok(_)]);
        (is_whole && word.is_none_or(is_known)).then_some(answer)
    }

    /// Runs a script up to its end, its `quit` or its first error.
    pub(super) fn run_script(&mut self, source: &Rc<Source>, reports: &mut Reports<'_>) -> Result<()> {
        for read in Reader::new(source) {
            let statement = self.budget().poll().and(self.understood(read))?;
            if matches!(statement.command, Command::Quit) {
                return Ok(());
            }
            self.run(&statement, reports)?;
        }
        self.close_script(source, false, reports);
        Ok(())
    }

    /// After a script's last statement, keeps its closing comments, and shows them if it `is_watched`.
    pub fn close_script(&mut self, source: &Source, is_watched: bool, reports: &mut Reports<'_>) {
        let closing = comments::closing(source);
        if is_watched {
            reports(self.cue(&closing, None), &self.workspace.settings);
        }
        self.workspace.record.add_comments(closing);
        source
            .path
            .iter()
            .for_each(|path| self.known_files.note(&*self.host, path, &source.text, Acquaintance::Ran));
    }

    /// Shows comments and a statement as if someone were talking and typing.
    pub fn cue(&self, comments: &[&str], statement: Option<&Statement>) -> Report {
        let cue = Cue {
            comments: comments.iter().map(|&comment| comment.to_owned()).collect(),
            prompt: self.workspace.prompt(),
            statement: statement.map(|it| comments::with_trailing(&conceal::public_text(it), &it.place)),
        };
        Report::new(Keyword::Replay, Outcome::Cue(cue))
    }

    /// Does `work`, which runs the script `source`, unless scripts would then run each other without end.
    pub(super) fn inside<T>(
        &mut self,
        source: &Source,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let path = source.path.as_ref().map(|path| files::identity(&*self.host, path)).unwrap_or_default();
        if self.running.contains(&path) {
            let error = Diagnostic::new(format!("`{}` loads itself, so it would never end", source.name));
            return Err(error.help("remove this line, or move what the scripts share to a file of its own"));
        }
        if self.running.len() == MAX_LOAD_DEPTH {
            return Err(Diagnostic::limit(format!(
                "scripts load each other more than {MAX_LOAD_DEPTH} deep, which is the limit"
            )));
        }
        self.running.push(path);
        let result = work(self);
        self.running.pop();
        result
    }
}
