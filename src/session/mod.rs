//! Runs statements. Each gives a typed [`Report`] or a diagnostic, and one that fails changes nothing.

mod asking;
pub mod comments;
mod defining;
mod exercises;
mod explaining;
pub mod files;
pub mod help;
mod journal;
mod lesson;
mod marking;
mod outcome;
mod playing;
mod record;
mod replay;
pub mod saved;
mod settings;
mod tutorial;
mod vocabulary;

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

use indexmap::IndexMap;

pub use exercises::{Answered, Case, Exercises, Mistake, Standing};
pub use journal::{Journal, Resumed};
pub use marking::{Mark, Marks};
pub use outcome::*;
use playing::{Action, Activity};
pub use record::Record;
pub use replay::{Cue, Difference, Pace, Replayed};
pub use settings::{Color, Settings};
pub use tutorial::{Block, Chapter, Course, CourseProgress, Ending, Page};

use crate::diagnostic::{Diagnostic, Place, Source};
use crate::explain::Proof;
use crate::game::Game;
use crate::host::{Host, Native};
use crate::limits::{Budget, Limits, with_deep_stack};
use crate::logic::Library;
use crate::model::Model;
use crate::syntax::{Command, Statement};

/// Receives the reports of a statement: several if it runs a script.
pub type Reports<'a> = dyn FnMut(Report, &Settings) + 'a;

pub struct Session {
    pub workspace: Workspace,
    pub host: Rc<dyn Host>,
    /// The scripts that are being run, outermost first.
    running: Vec<PathBuf>,
    /// How a replay waits for its audience, if it can have one.
    pub pause: Option<fn() -> Pace>,
    /// During a replay, the limits that were in force when it began.
    replaying: Option<Limits>,
    journal: Option<Journal>,
}

/// All that statements change. It is cheap to copy, which is how a failed script is taken back.
#[derive(Clone, Default)]
pub struct Workspace {
    pub models: IndexMap<Rc<str>, NamedModel>,
    pub formulas: Library,
    pub exercises: Exercises,
    pub course: Course,
    pub settings: Settings,
    pub record: Record,
    /// Counts definitions, so that a repeated query can be known to mean the same.
    revision: u64,
    last_query: Option<Asked>,
    activity: Option<Activity>,
}

#[derive(Clone)]
pub struct NamedModel {
    pub model: Rc<dyn Model>,
    /// The other tool's file that it was read from.
    pub file: Option<Rc<Source>>,
}

/// A query with its solved game, which later commands share and extend.
#[derive(Clone)]
struct Asked {
    game: Rc<RefCell<Game>>,
    /// `m |= f`, as written.
    title: String,
    /// The workspace's revision, if `title` is a query that can be asked again.
    revision: Option<u64>,
    file: Option<Rc<Source>>,
    /// As far as it has been unfolded.
    proof: Rc<RefCell<Option<Proof>>>,
}

/// What the parts of one statement share.
struct Run<'a> {
    place: &'a Place,
    budget: Budget,
    warnings: Vec<Diagnostic>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            workspace: Workspace::default(),
            host: Rc::new(Native),
            running: Vec::new(),
            pause: None,
            replaying: None,
            journal: None,
        }
    }
}

impl Session {
    pub fn run(&mut self, statement: &Statement, reports: &mut Reports<'_>) -> Result<(), Diagnostic> {
        self.workspace.record.add_comments(comments::before(&statement.place));
        self.run_without_comments(statement, reports)
    }

    fn run_without_comments(
        &mut self,
        statement: &Statement,
        reports: &mut Reports<'_>,
    ) -> Result<(), Diagnostic> {
        let started = Instant::now();
        let Statement { command, keyword, place } = statement;
        let mut run = Run { place, budget: self.budget(), warnings: Vec::new() };
        let outcome = with_deep_stack(|| self.dispatch(command, &mut run, reports));
        let outcome = outcome.map_err(|error| error.during(place))?;
        let results = self.workspace.results(*keyword, &outcome);
        self.workspace.record.add(statement, &outcome, results);
        let (warnings, elapsed) = (run.warnings, started.elapsed());
        let mut report = Report { warnings, elapsed, results, ..Report::new(*keyword, outcome) };
        self.respond(&mut report);
        reports(report, &self.workspace.settings);
        Ok(())
    }

    fn budget(&self) -> Budget {
        let set = self.workspace.settings.limits;
        // A recorded limit suited another solver and another machine, so it may only allow more.
        let limits = self.replaying.map_or(set, |own| Limits {
            max_positions: own.max_positions.max(set.max_positions),
            max_process_states: own.max_process_states.max(set.max_process_states),
            timeout: own.timeout,
        });
        Budget::new(limits, Rc::clone(&self.host))
    }

    fn dispatch(
        &mut self,
        command: &Command,
        run: &mut Run<'_>,
        reports: &mut Reports<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let workspace = &mut self.workspace;
        match command {
            Command::Draw { .. } | Command::Export(_) | Command::Save { .. } | Command::Resume
                if self.replaying.is_some() =>
            {
                Ok(Outcome::Remark("This is not run: a replay changes no file."))
            }

            Command::Fra { name, items } => workspace.define_fra(name, items),
            Command::Automaton { name, items } => workspace.define_automaton(name, items),
            Command::Process { name, items } => workspace.define_process(name, items, run),
            Command::Formula { name, parameters, body } => {
                workspace.define_formula(name, parameters, body, &run.place.source)
            }
            Command::Load { path, names } => self.load(path, names, run, reports),
            Command::Show(name) => workspace.show(name),
            Command::ShowNnf(formula) => workspace.show_negation_free(formula, run),
            Command::List => Ok(Outcome::Listed(workspace.entries())),

            Command::Check(query) => workspace.check(query, None, run),
            Command::Assert { query, holds } => workspace.check(query, Some(*holds), run),
            Command::Stats(query) => workspace.stats(query.as_ref(), run),
            Command::Why(query) => workspace.why(query.as_ref(), run),
            Command::Proof { at, depth } => workspace.proof(*at, *depth, run),
            Command::Strategy { at } => workspace.strategy(at.as_ref(), run),
            Command::States(query) => workspace.states(query.as_ref(), run),
            Command::Draw { what, path } => workspace.draw(what, path, run),
            Command::Export(path) => workspace.export(path, run),

            Command::Play { side, query } => workspace.play(*side, query.as_ref(), run),
            Command::Simulate(subject) => workspace.simulate(subject, run),
            Command::Move(choice, span) => workspace.act(Action::Move(choice, *span), run),
            Command::Reply(at, choice, span) => workspace.act(Action::Reply(*at, choice, *span), run),
            Command::Auto(times) => workspace.act(Action::Auto(times.unwrap_or(1)), run),
            Command::Undo(times) => workspace.act(Action::Undo(times.unwrap_or(1)), run),
            Command::Redo => workspace.act(Action::Redo, run),
            Command::Position => workspace.act(Action::Position, run),
            Command::Hint => workspace.hint(run),
            Command::Log => workspace.log(),
            Command::Stop => Ok(workspace.stop()),
            Command::Eval(formula) => workspace.eval(formula, run),

            Command::Tutorial(lesson) => self.tutorial(*lesson),
            Command::ListLessons => Ok(workspace.course.contents()),
            Command::Exercise { name, text, items } => workspace.define_exercise(name, text, items, run),
            Command::PoseExercise(name) => workspace.pose(name.as_ref()),
            Command::Answer { exercise, formula } => workspace.answer(exercise.as_ref(), formula, run),

            Command::Save { path, force } => workspace.save(path, *force, run),
            Command::Replay { path, step } => self.replay(path, *step, run, reports),
            Command::Resume => self.resume(run),

            Command::Set(words) => workspace.settings.set(words),
            Command::Help(words) => help::help(words),
            Command::Quit => Ok(Outcome::Quit),
        }
    }
}
