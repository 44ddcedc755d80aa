//! The shell on a terminal: the banner, the prompt, the history and Ctrl-C.

use std::fs::OpenOptions;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};

use super::complete::Known;
use super::console::{Console, Flow, Halt, typed};
use super::editor::Assistant;
use super::output::{exit_code, is_colored};
use crate::diagnostic::Diagnostic;
use crate::render::{Severity, Style};
use crate::session::{Journal, comments, files};
use crate::syntax::Reader;

const HISTORY_ENTRIES: usize = 2000;
/// A longer text was pasted, and would only be in the way.
const LONGEST_HISTORY_ENTRY: usize = 16 << 10;

pub fn configuration() -> rustyline::Result<Config> {
    let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
    Ok(Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        // The assistant decides, so that `set color` takes effect at once.
        .color_mode(ColorMode::Forced)
        .behavior(behavior)
        .build())
}

/// The history file, if there can be one. It exists before it is written, so that every shell appends to it.
fn history_file() -> Option<PathBuf> {
    let folder = files::state_folder()?;
    files::make_private_folder(&folder).ok()?;
    let path = folder.join("history");
    OpenOptions::new().append(true).create(true).open(&path).ok().map(|_| path)
}

impl Console {
    /// From here on a person is watching, and Ctrl-C ends the work but not the program.
    pub fn attend(&mut self) {
        self.output.is_interactive = true;
        let interrupt = Arc::clone(&self.output.interrupt);
        // Without the handler Ctrl-C ends the program, which is no reason not to start.
        _ = ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed));
    }

    /// `is_bare` if there is nothing to run first.
    pub fn welcome(&mut self, is_bare: bool) {
        self.say(|screen| {
            screen.line([
                (Style::Strong, concat!("fhml ", env!("CARGO_PKG_VERSION"))),
                (Style::Plain, ": Fresh Hennessy-Milner logic with recursion"),
            ]);
            screen.prose("`help` lists the commands, `tutorial` teaches them, and Ctrl-D leaves.");
            if !is_bare {
                screen.line([(Style::Plain, "")]);
            } else if Journal::can_resume() {
                screen.prose("`resume` brings back your last session.");
            }
        });
    }

    /// Reads and runs statements until the user leaves, and gives the exit code.
    pub fn converse(&mut self) -> u8 {
        self.attend();
        self.session.start_journal();
        let Err(error) = self.prompt_until_done() else { return 0 };
        let error = Diagnostic::new(format!("cannot use the terminal: {error}"));
        _ = self.fail("", &error);
        exit_code(error.fault)
    }

    fn prompt_until_done(&mut self) -> rustyline::Result<()> {
        let mut editor: Editor<Assistant, FileHistory> = Editor::with_config(configuration()?)?;
        let history = history_file();
        // A shell without its history is still a shell.
        _ = history.as_ref().map(|path| editor.load_history(path));
        loop {
            let workspace = &self.session.workspace;
            let is_colored = is_colored(workspace.settings.color, &io::stdout());
            editor.set_helper(Some(Assistant::new(Known::of(workspace), is_colored)));
            let read = editor.readline(&format!("{}> ", workspace.prompt()));
            self.output.interrupt.store(false, Ordering::Relaxed);
            let text = match read {
                Ok(text) => text,
                Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => continue,
                Err(ReadlineError::Eof) => return Ok(()),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    _ = self
                        .fail("", &Diagnostic::new("that was not UTF-8").help("set the terminal to UTF-8"));
                    continue;
                }
                Err(error) => return Err(error),
            };
            if text.len() <= LONGEST_HISTORY_ENTRY && editor.add_history_entry(text.trim_end())? {
                _ = history.as_ref().map(|path| editor.append_history(path));
            }
            if self.run_typed(&text) == Flow::Break(Halt::Quit) {
                return Ok(());
            }
        }
    }

    /// Runs what was typed, or the many statements of a paste. Only Ctrl-C and `quit` cut it short.
    fn run_typed(&mut self, text: &str) -> Flow {
        let text = if text.trim().is_empty() { self.enter_alone() } else { text };
        let source = typed("<input>", text);
        for read in Reader::new(&source) {
            let flow = self.execute(read);
            self.write_journal();
            match flow {
                Flow::Break(Halt::Error) if !self.is_interrupted() => {}
                flow => flow?,
            }
        }
        self.session.workspace.record.add_comments(comments::closing(&source));
        self.write_journal();
        Flow::Continue(())
    }

    fn write_journal(&mut self) {
        if let Err(warning) = self.session.write_journal() {
            self.output.complain(&warning, Severity::Warning, &self.session.workspace.settings);
        }
    }
}
