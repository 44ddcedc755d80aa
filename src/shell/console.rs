//! Feeds statements to a session from scripts and pipes, and decides whether to go on after each.

use std::io;
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::course;
use super::output::Output;
use super::pause::pause;
use crate::diagnostic::{Diagnostic, Source};
use crate::import::{self, Content, Lines};
use crate::render::{Screen, transcript};
use crate::session::{Outcome, Record, Session, Settings, comments, saved};
use crate::syntax::{Command, LineFeed, Reader, Statement, quoted};

/// Why no more input is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Quit,
    Error,
}

pub type Flow = ControlFlow<Halt>;

pub struct Console {
    pub session: Session,
    pub output: Output,
    /// The user has left a replay, to go on by hand.
    pub wants_prompt: bool,
}

/// A text from the keyboard or the command line, whose lines may end in any way.
pub fn typed(name: &str, text: &str) -> Rc<Source> {
    Source::new(name, import::with_plain_line_ends(text.to_owned()))
}

impl Console {
    pub fn new(settings: Settings, json: bool) -> Self {
        let mut session = Session::default();
        session.workspace.record = Record::starting_with(&settings);
        session.workspace.settings = settings;
        session.pause = (!json).then_some(pause);
        let output = Output::new(json, Arc::default());
        let meter = Rc::clone(&output.meter);
        session.host = Rc::new(super::host::Terminal { interrupt: Arc::clone(&output.interrupt), meter });
        Self { session, output, wants_prompt: false }
    }

    /// Shows what `write` puts on an empty screen.
    pub fn say(&mut self, write: impl FnOnce(&mut Screen)) {
        let settings = &self.session.workspace.settings;
        let mut screen = Screen::new(self.output.look(settings));
        write(&mut screen);
        self.output.show(&screen, settings);
    }

    pub fn is_interrupted(&self) -> bool {
        self.output.interrupt.load(Ordering::Relaxed)
    }

    pub fn fail(&mut self, command: &str, error: &Diagnostic) -> Flow {
        self.output.error(command, error, &self.session.workspace.settings);
        Flow::Break(if self.output.is_closed { Halt::Quit } else { Halt::Error })
    }

    pub fn execute(&mut self, read: Result<Statement, Diagnostic>) -> Flow {
        let statement = match read {
            Ok(statement) => statement,
            Err(error) => return self.fail(error.command.unwrap_or_default(), &error),
        };
        let ran = course::keeping_progress(&mut self.session, &statement, |session| {
            session.run(&statement, &mut |report, settings| {
                self.wants_prompt |=
                    matches!(&report.outcome, Outcome::Replayed(it) if it.left_after.is_some());
                self.output.report(&report, settings);
            })
        });
        match ran {
            Err(error) => self.fail(statement.keyword.text(), &error),
            Ok(()) if self.output.is_closed || matches!(statement.command, Command::Quit) => {
                Flow::Break(Halt::Quit)
            }
            Ok(()) if self.is_interrupted() => {
                self.fail(statement.keyword.text(), &Diagnostic::interrupted())
            }
            Ok(()) => Flow::Continue(()),
        }
    }

    pub fn run_file(&mut self, path: &Path) -> Flow {
        match saved::read(&*self.session.host, path).and_then(as_script) {
            Ok(source) => self.run_source(&source),
            Err(error) => self.fail("load", &error),
        }
    }

    /// Runs a script. A person who is watching sees its comments and statements too.
    pub fn run_source(&mut self, source: &Rc<Source>) -> Flow {
        let is_watched = self.output.is_interactive;
        for read in Reader::new(source) {
            if let (true, Ok(Statement { place, .. })) = (is_watched, &read) {
                let prompt = self.session.workspace.prompt();
                self.say(|screen| {
                    transcript::narration(screen, &comments::before(place));
                    transcript::typed(screen, prompt, &comments::with_trailing(place.text(), place));
                });
            }
            self.execute(read)?;
        }
        let closing = comments::closing(source);
        if is_watched {
            self.say(|screen| transcript::narration(screen, &closing));
        }
        self.session.workspace.record.add_comments(closing);
        Flow::Continue(())
    }

    pub fn replay(&mut self, file: &Path, step: bool) -> Flow {
        let statement =
            format!("replay {} {}", quoted(&file.to_string_lossy()), if step { "step" } else { "" });
        self.run_source(&Source::new("<command line>", statement))
    }

    /// Runs each statement of standard input as soon as its line is complete.
    pub fn run_pipe(&mut self) -> Flow {
        let mut feed = LineFeed::new("<stdin>");
        for line in Lines::new("<stdin>", io::stdin().lock()) {
            if let (true, Ok(line)) = (feed.is_idle(), &line) {
                self.session.workspace.record.add_comments(comments::of_line(line));
            }
            let reads = line.map_or_else(|error| vec![Err(error)], |line| feed.push(&line));
            reads.into_iter().try_for_each(|read| self.execute_piped(read))?;
        }
        feed.finish().into_iter().try_for_each(|read| self.execute_piped(read))
    }

    /// A program that drives the shell by JSON hears of an error and goes on.
    fn execute_piped(&mut self, read: Result<Statement, Diagnostic>) -> Flow {
        match self.execute(read) {
            Flow::Break(Halt::Error) if self.output.json => Flow::Continue(()),
            flow => flow,
        }
    }
}

/// Refuses another tool's file, which is loaded and not run.
fn as_script(source: Rc<Source>) -> Result<Rc<Source>, Diagnostic> {
    let starts_badly = || matches!(Reader::new(&source).next(), Some(Err(_)));
    let name = &source.name;
    let (what, help) = match import::import(&source) {
        Ok(Content::Models { .. }) if starts_badly() => {
            ("model", format!("m`, or run `fhml check {name} FORMULA`"))
        }
        // A mistyped command alone reads as a formula.
        Ok(Content::Formula(_)) if !name.ends_with(".fhml") && starts_badly() => {
            ("formula", format!("f`, or run `fhml check MODEL {name}`"))
        }
        _ => return Ok(source),
    };
    Err(Diagnostic::new(format!("`{name}` is a {what}, not a script"))
        .help(format!("in the shell, write `load {} as {help}", quoted(name))))
}
