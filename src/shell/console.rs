//! Feeds statements to a session from scripts and pipes, and decides whether to go on after each.

use std::io;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::host::Terminal;
use super::keys::{clear_screen, read_step};
use super::output::Output;
use crate::api::{Flow, Halt, Line, Reply, Session};
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::import::{self, Content, Lines};
use crate::render::Screen;
use crate::session::{Settings, Step, read_script};
use crate::syntax::{LineFeed, Reader, Statement, comments, quoted};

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
        let output = Output::new(json);
        let (interrupt, meter) = (Arc::clone(&output.interrupt), Rc::clone(&output.meter));
        let mut session = Session::with_host(Terminal { interrupt, meter, journal: Default::default() });
        session.core.workspace.start_with(settings);
        (session.wanted.text, session.wanted.json) = (!json, json);
        let mut console = Self { session, output, wants_prompt: false };
        console.fit_to_terminal();
        console
    }

    pub fn fit_to_terminal(&mut self) {
        self.session
            .set_width(terminal_size::terminal_size_of(io::stdout()).map_or(80, |(width, _)| width.0.into()));
    }

    /// Shows what `write` puts on an empty screen.
    pub fn say(&mut self, write: impl FnOnce(&mut Screen)) {
        let settings = &self.session.core.workspace.settings;
        let mut screen = Screen::new(self.session.wanted.look(settings));
        write(&mut screen);
        self.output.print(&Line::all_of(&screen), settings.color);
    }

    pub fn warn(&mut self, warnings: &[Diagnostic]) {
        let settings = &self.session.core.workspace.settings;
        self.output.show(&Reply::warning(warnings, settings, self.session.wanted));
    }

    pub fn fail(&mut self, command: &str, error: &Diagnostic) -> Flow {
        self.session.attempt(command, &mut |reply| self.output.show(&reply), |_, _| Err(error.clone()))
    }

    pub fn is_interrupted(&self) -> bool {
        self.output.interrupt.load(Ordering::Relaxed)
    }

    /// Reads any file but a session of a newer format.
    pub fn read(&self, path: &Path) -> Result<Rc<Source>> {
        read_script(&*self.session.core.host, path)
    }

    fn execute(&mut self, read: Result<Statement>) -> Flow {
        let flow = self.session.execute(read, &mut |reply| self.output.show(&reply));
        self.follow_lecture();
        if self.output.is_closed { Flow::Break(Halt::Quit) } else { flow }
    }

    /// Passes on keys for as long as a lecture waits for them. Says whether the session goes on.
    pub fn follow_lecture(&mut self) -> bool {
        let mut goes_on = true;
        while let Some(keys) = self.session.stepping() {
            let step = read_step(&keys).unwrap_or(Step::Leave);
            self.fit_to_terminal();
            self.wants_prompt |= step == Step::Leave;
            if step == Step::Back {
                clear_screen();
            }
            goes_on = self.session.step(step, |reply| {
                self.wants_prompt |= reply.is_error();
                self.output.show(&reply);
            });
        }
        goes_on
    }

    pub fn run_file(&mut self, path: &Path) -> Flow {
        match self.read(path).and_then(as_script) {
            Ok(source) => self.run_source(&source),
            Err(error) => self.fail("load", &error),
        }
    }

    /// Runs a script. A person who is watching sees its comments and statements too.
    pub fn run_source(&mut self, source: &Rc<Source>) -> Flow {
        let wanted = self.session.wanted;
        for read in Reader::new(source) {
            let (core, read) = (&self.session.core, self.session.core.understood(read));
            if let (true, Ok(statement)) = (wanted.is_interactive, &read) {
                let cue = core.cue(&comments::before(&statement.place), Some(statement));
                self.output.show(&Reply::new(&cue, &core.workspace.settings, wanted));
            }
            self.execute(read)?;
        }
        self.session.core.close_script(source, wanted.is_interactive, &mut |cue, settings| {
            self.output.show(&Reply::new(&cue, settings, wanted));
        });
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
                self.session.core.workspace.record.add_comments(comments::of_line(line));
            }
            let reads = line.map_or_else(|error| vec![Err(error)], |line| feed.push(&line));
            reads.into_iter().try_for_each(|read| self.execute_piped(read))?;
        }
        feed.finish().into_iter().try_for_each(|read| self.execute_piped(read))
    }

    /// A program that drives the shell by JSON hears of an error and goes on.
    fn execute_piped(&mut self, read: Result<Statement>) -> Flow {
        match self.execute(read) {
            Flow::Break(Halt::Error) if self.output.json => Flow::Continue(()),
            flow => flow,
        }
    }
}

/// Refuses another tool's file, which is loaded and not run.
fn as_script(source: Rc<Source>) -> Result<Rc<Source>> {
    let starts_badly = || matches!(Reader::new(&source).next(), Some(Err(_)));
    let name = &source.name;
    let (what, help) = match import::import(&source) {
        Ok(Content::Models { .. }) if starts_badly() => {
            ("model", format!("m`, or run `fhml check {name} FORMULA`"))
        }
        // A mistyped command alone reads as a formula.
        Ok(Content::Formula { .. }) if !name.ends_with(".fhml") && starts_badly() => {
            ("formula", format!("f`, or run `fhml check MODEL {name}`"))
        }
        Ok(Content::Caal(_)) => return Ok(Source::new("<command line>", format!("load {}", quoted(name)))),
        _ => return Ok(source),
    };
    Err(Diagnostic::new(format!("`{name}` is a {what}, not a script"))
        .help(format!("in the shell, write `load {} as {help}", quoted(name))))
}
