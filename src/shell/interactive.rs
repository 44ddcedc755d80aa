//! The shell on a terminal: the banner, the prompt, the history and Ctrl-C.

use std::fs::OpenOptions;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustyline::Editor;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;

use super::console::Console;
use super::editing;
use super::editor::Assistant;
use super::journal::make_private_folder;
use super::keys::configuration;
use super::output::{exit_code, is_colored, is_dumb};
use crate::diagnostic::Diagnostic;
use crate::host::state_folder;
use crate::render::Style;

/// A longer text was pasted, and would only be in the way.
const LONGEST_HISTORY_ENTRY: usize = 16 << 10;

/// A definition as `edit` gave it, and as the user has changed it.
struct Draft {
    original: String,
    text: String,
}

/// What came of a text that was entered.
#[derive(Default)]
struct Entered {
    goes_on: bool,
    has_error: bool,
    to_edit: Option<String>,
}

/// The history file, if there can be one. It exists before it is written, so that every shell appends to it.
fn history_file() -> Option<PathBuf> {
    let folder = state_folder::path()?;
    make_private_folder(&folder).ok()?;
    let path = folder.join("history");
    OpenOptions::new().append(true).create(true).open(&path).ok().map(|_| path)
}

impl Console {
    /// From here on a person is watching, and Ctrl-C ends the work but not the program.
    pub fn attend(&mut self) {
        self.session.wanted.is_interactive = true;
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
            } else if !state_folder::ended_journals().is_empty() {
                screen.prose("`resume` brings back your last session.");
            }
        });
    }

    /// Reads and runs statements until the user leaves, and gives the exit code.
    pub fn converse(&mut self) -> u8 {
        self.attend();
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
        let (mut draft, mut is_on_prompt) = (None::<Draft>, false);
        loop {
            let initial = draft.as_ref().filter(|_| is_on_prompt).map_or("", |draft| &draft.text);
            let read = self.read_statement(&mut editor, initial);
            let was_draft = std::mem::take(&mut is_on_prompt);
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
            let Entered { mut goes_on, has_error, to_edit } = self.enter(&text);
            if was_draft {
                draft = draft.filter(|_| has_error).map(|draft| Draft { text, ..draft });
                is_on_prompt = has_error;
            }
            if let Some(original) = to_edit {
                let kept = draft.take().filter(|draft| draft.original == original);
                let opened = kept.unwrap_or(Draft { text: original.clone(), original });
                match editing::editor_for(&opened.text) {
                    Some(program) => (draft, goes_on) = self.edit_in(&program, opened),
                    None if is_dumb() => self
                        .say(|screen| opened.text.lines().for_each(|line| screen.line((Style::Code, line)))),
                    None => (draft, is_on_prompt) = (Some(opened), true),
                }
            }
            if !goes_on || self.output.is_closed {
                return Ok(());
            }
        }
    }

    /// The assistant has the session meanwhile, to complete words from it.
    fn read_statement(
        &mut self,
        editor: &mut Editor<Assistant, FileHistory>,
        initial: &str,
    ) -> rustyline::Result<String> {
        let prompt = format!("{}> ", self.session.prompt());
        let is_colored = is_colored(self.session.core.workspace.settings.color, &io::stdout());
        editor.set_helper(Some(Assistant::new(std::mem::take(&mut self.session), is_colored)));
        let read = editor.readline_with_initial(&prompt, (initial, ""));
        if let Some(assistant) = editor.helper_mut() {
            std::mem::swap(&mut assistant.session, &mut self.session);
        }
        self.output.interrupt.store(false, Ordering::Relaxed);
        read
    }

    fn enter(&mut self, text: &str) -> Entered {
        let mut entered = Entered::default();
        self.fit_to_terminal();
        let goes_on = self.session.enter(text, |reply| {
            entered.has_error |= reply.is_error();
            entered.to_edit = reply.to_edit().map(str::to_owned).or(entered.to_edit.take());
            self.output.show(&reply);
        });
        Entered { goes_on: goes_on && self.follow_lecture(), ..entered }
    }

    /// Gives the draft back if it is still needed, and says whether the session goes on.
    fn edit_in(&mut self, program: &str, draft: Draft) -> (Option<Draft>, bool) {
        let text = match editing::edited(program, &draft.text) {
            Ok(text) if text.is_empty() => return (None, true),
            Ok(text) => text,
            Err(error) => {
                _ = self.fail("edit", &error);
                return (Some(draft), true);
            }
        };
        let Entered { goes_on, has_error, .. } = self.enter(&text);
        if has_error {
            self.say(|screen| screen.prose("Your text is kept: the same `edit` opens it again."));
        }
        (has_error.then_some(Draft { text, ..draft }), goes_on)
    }
}
