//! Feeds statements to a session from scripts and pipes, and decides whether to go on after each.

use std::io;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use super::output::Output;
use crate::import::Lines;
use crate::session::{Session, Settings};
use crate::syntax::{Command, Diagnostic, Keyword, LineFeed, Reader, Source, Statement};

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
}

impl Console {
    pub fn new(settings: Settings, json: bool) -> Self {
        let mut session = Session::default();
        session.workspace.settings = settings;
        Self { output: Output::new(json, Arc::clone(&session.watch.interrupt)), session }
    }

    pub fn fail(&mut self, command: &str, error: &Diagnostic) -> Flow {
        self.output.error(command, error, &self.session.workspace.settings);
        Flow::Break(if self.output.is_closed { Halt::Quit } else { Halt::Error })
    }

    pub fn execute(&mut self, read: Result<Statement, Diagnostic>) -> Flow {
        let statement = match read {
            Ok(statement) => statement,
            Err(error) => return self.fail(error.command.map_or("", Keyword::text), &error),
        };
        match self.session.run(&statement, &mut |report, settings| self.output.report(&report, settings)) {
            Err(error) => self.fail(statement.keyword.text(), &error),
            Ok(()) if self.output.is_closed || matches!(statement.command, Command::Quit) => {
                Flow::Break(Halt::Quit)
            }
            Ok(()) => Flow::Continue(()),
        }
    }

    pub fn run_source(&mut self, source: &Rc<Source>) -> Flow {
        Reader::new(source).try_for_each(|read| self.execute(read))
    }

    /// Runs each statement of standard input as soon as its line is complete.
    pub fn run_pipe(&mut self) -> Flow {
        let mut feed = LineFeed::new("<stdin>");
        for line in Lines::new("<stdin>", io::stdin().lock()) {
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
