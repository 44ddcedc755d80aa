//! Marks a student's file against the exercises of a session.
//!
//! Only the file's definitions, answers and moves are run, in a copy of the workspace that has no solution by
//! name. So it can change neither the exercises nor the limits, and reaches no other file and no other student.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::pieces::{FileStatement, entries, read_answers};
use super::secrets::Secrets;
use crate::diagnostic::{Diagnostic, Fault, Result, Source};
use crate::outcome::{Outcome, Report};
use crate::session::commands::{Role, row};
use crate::session::footprint::Defined;
use crate::session::record::Record;
use crate::session::sheet::Exercises;
use crate::session::state::Session;
use crate::syntax::{Command, Keyword, Statement, Word};
use crate::teaching::{Answered, Exercise, Given, Mark, Marks, Mistake, Standing, Task};

/// How many faults outside the answers are reported.
const MOST_REMARKS: usize = 20;

impl Session {
    /// Makes a session that has run a sheet ready to mark, and gives its exercises.
    pub fn start_marking(&mut self) -> Result<Vec<Rc<Exercise>>> {
        let workspace = &mut self.workspace;
        let exercises = Vec::from_iter(workspace.exercises.all.values().map(|it| Rc::clone(&it.exercise)));
        if exercises.is_empty() {
            return Err(Diagnostic::new("the sheet has no exercise")
                .help("the sheet comes first: `fhml mark SHEET ANSWERS`"));
        }
        let secrets = Secrets::of(workspace);
        for Defined { kind, name } in &secrets.definitions {
            match kind {
                Keyword::Formula => workspace.formulas.forget(name),
                _ => _ = workspace.models.shift_remove(name),
            }
        }
        let all = exercises.iter().map(|it| (Rc::clone(&it.name), Standing::new(Rc::clone(it)))).collect();
        workspace.exercises = Exercises { all, ..Exercises::default() };
        (workspace.activity, workspace.course) = Default::default();
        Ok(exercises)
    }

    /// It fails only if the file cannot be read at all, or the user interrupts.
    pub fn mark(&mut self, file: &Path) -> Result<Marks> {
        let answers = read_answers(&*self.host, file)?;
        let sheet = self.workspace.clone();
        let marks = Marker::new(self).mark(&answers);
        self.workspace = sheet;
        marks
    }
}

struct Marker<'a> {
    session: &'a mut Session,
    marks: Marks,
    /// The time that each exercise has taken, and last that of all the definitions.
    spent: Vec<Duration>,
    needs_models: bool,
}

impl<'a> Marker<'a> {
    fn new(session: &'a mut Session) -> Self {
        let marks =
            Marks::unanswered(session.workspace.exercises.all.values().map(|it| Rc::clone(&it.exercise)));
        let needs_models = marks.marks.iter().any(|(exercise, _)| matches!(exercise.task, Task::Model(_)));
        Self { session, spent: vec![Duration::ZERO; marks.marks.len() + 1], marks, needs_models }
    }

    fn mark(mut self, answers: &Source) -> Result<Marks> {
        // Only the last answer counts, so a first reading finds it, and the others cost nothing.
        let mut last = vec![None; self.marks.marks.len()];
        for (number, entry) in entries(answers).enumerate() {
            self.session.budget().poll()?;
            self.answered_by(&entry).into_iter().flatten().for_each(|index| last[index] = Some(number));
        }
        self.session.workspace.exercises.current = None;
        for (number, entry) in entries(answers).enumerate() {
            self.session.budget().poll()?;
            match self.answered_by(&entry) {
                Ok(Some(index)) if last[index] == Some(number) || self.is_game(index) => {
                    self.session.workspace.exercises.duel.take_if(|_| entry.read.is_err());
                    self.run(entry.read, Some(index))?;
                }
                Ok(Some(_)) => {}
                Ok(None) => {
                    let (keyword, subject) = (entry.keyword, entry.subject.clone());
                    let revision = self.session.workspace.revision;
                    self.run_other(entry)?;
                    if let Some(name) = subject.filter(|_| self.session.workspace.revision == revision) {
                        self.forget_old_meaning(keyword, &name.text);
                    }
                }
                Err(error) => self.run(entry.read.and_then(|it| Err(error.during(&it.place))), None)?,
            }
        }
        Ok(self.marks)
    }

    /// After a faulty definition, an answer that uses its name must be an error, and not be judged by an older one.
    fn forget_old_meaning(&mut self, keyword: Option<Keyword>, name: &str) {
        let workspace = &mut self.session.workspace;
        match keyword.map(|it| row(it).role) {
            Some(Role::WritesModel) => _ = workspace.models.shift_remove(name),
            Some(Role::WritesFormula) => workspace.formulas.forget(name),
            _ => {}
        }
    }

    fn is_game(&self, index: usize) -> bool {
        matches!(self.marks.marks[index].0.task, Task::Game(..))
    }

    /// The exercise that `entry` answers, if it is an answer. It follows which exercise is the current one.
    fn answered_by(&mut self, entry: &FileStatement) -> Result<Option<usize>> {
        let exercises = &mut self.session.workspace.exercises;
        let found = match (&entry.read, entry.keyword) {
            (read, Some(Keyword::Answer)) => {
                // A faulty answer that starts with an exercise's name has most likely lost its colon.
                let is_name =
                    |it: &&Word| entry.has_colon || read.is_err() && exercises.all.contains_key(&it.text);
                exercises.find(entry.subject.as_ref().filter(is_name)).map(Some)
            }
            (Ok(Statement { command: Command::PoseExercise(Some(name)), .. }), _) => {
                exercises.find(Some(name)).map(Some)
            }
            (Err(_), Some(Keyword::Exercise)) => Ok(None),
            _ => return Ok(None),
        };
        // Whatever goes wrong here, a later answer must not land on an earlier exercise.
        let index = found.as_ref().ok().copied().flatten();
        exercises.current = index.map(|index| Rc::clone(&self.marks.marks[index].0.name));
        Ok(found?.filter(|_| entry.keyword == Some(Keyword::Answer)))
    }

    /// Runs a statement other than an answer, if it bears on the answers.
    fn run_other(&mut self, entry: FileStatement) -> Result<()> {
        let exercises = &self.session.workspace.exercises;
        let duel = exercises.duel.as_ref().and_then(|duel| exercises.all.get_index_of(&duel.exercise.name));
        let read = if duel.is_some() { self.session.understood(entry.read) } else { entry.read };
        let Ok(Statement { command, keyword, place }) = &read else { return self.run(read, None) };
        if let Command::Forget(names) = command {
            // It may be of a model that was not worth reading, which is no fault.
            names.iter().for_each(|name| _ = self.session.workspace.forget(std::slice::from_ref(name)));
            return Ok(());
        }
        match (keyword, row(*keyword).role) {
            (Keyword::Load | Keyword::Replay | Keyword::Set, _) => {
                let message = format!("`{}` is not run in a file of answers", keyword.text());
                self.run(Err(Diagnostic::new(message).during(place)), None)
            }
            (_, Role::WritesModel) if !self.needs_models => Ok(()),
            (Keyword::Exercise, _) => Ok(()),
            (_, role) if role.defines() => self.run(read, None),
            (_, Role::Moves) if duel.is_some() => self.run(read, duel),
            (_, Role::Plays | Role::Simulates | Role::Stops) => {
                self.session.workspace.exercises.duel = None;
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Runs a statement, and credits what comes of it to the exercise at `index`, or else to the file.
    fn run(&mut self, read: Result<Statement>, index: Option<usize>) -> Result<()> {
        match (read.and_then(|statement| self.run_in_time(&statement, index)), index) {
            (Err(error), _) if error.fault == Fault::Interrupted => return Err(error),
            (_, Some(index)) if self.marks.marks[index].1.is_right() => {}
            (Ok(Some(mark)), Some(index)) => self.marks.marks[index].1 = mark,
            (Err(error), Some(index)) => {
                let name = &self.marks.marks[index].0.name;
                self.session.workspace.exercises.duel.take_if(|duel| duel.exercise.name == *name);
                self.marks.marks[index].1 = Mark::Error(error);
            }
            (Err(error), None) if self.marks.remarks.len() < MOST_REMARKS => self.marks.remarks.push(error),
            _ => {}
        }
        Ok(())
    }

    /// All the statements of one answer share its time limit, and so do all the definitions.
    fn run_in_time(&mut self, statement: &Statement, index: Option<usize>) -> Result<Option<Mark>> {
        let (session, spent) = (&mut *self.session, &mut self.spent[index.unwrap_or(self.marks.marks.len())]);
        if let Some(timeout) = session.workspace.settings.limits.timeout.filter(|timeout| *spent > *timeout) {
            let message =
                format!("this is not run: the time limit of {} s is used up", timeout.as_secs_f64());
            return Err(Diagnostic::limit(message).during(&statement.place));
        }
        let (started, mut last) = (session.host.now(), None);
        let result = session.run_without_comments(statement, &mut |report, _| last = Some(report));
        *spent += session.host.now().saturating_sub(started);
        session.workspace.record = Record::default();
        Ok(result.map(|()| last)?.and_then(|report| mark_in(report, session)))
    }
}

fn mark_in(report: Report, session: &Session) -> Option<Mark> {
    let answered = match (report.outcome, report.mark) {
        (Outcome::Answered(answered), _) => answered,
        (_, Some(answered)) => *answered,
        _ if report.keyword == Keyword::Answer => {
            let duel = session.workspace.exercises.duel.as_ref()?;
            let (exercise, place) = (Rc::clone(&duel.exercise), duel.place.clone());
            let (given, mistake) = (Given::Play(Vec::new()), Some(Mistake::Unfinished));
            Answered { exercise, place, given, mistake, hint: None, reach: None, next: None }
        }
        _ => return None,
    };
    Some(Mark::Answered(Box::new(answered), report.warnings))
}
