//! The program on a pseudo-terminal, for tests that type as a person does.

use std::path::Path;
use std::process::Command;

use rexpect::process::{Signal, WaitStatus};
use rexpect::session::{PtySession, spawn_command};

use crate::support::program;

/// Only there to end a test that would hang.
const PATIENCE_MS: u64 = 120_000;
/// The line editor asks for bracketed paste each time that it is ready for keys.
const READY: &str = "\x1b[?2004h";

/// A slow machine shows the line of progress where a quick one does not. Spaces then erase it.
fn without_progress(shown: &str) -> String {
    let mut is_drawn = false;
    let is_kept = |piece: &&str| {
        let is_eraser = is_drawn && piece.trim_matches(' ').is_empty();
        is_drawn = piece.starts_with("working: ");
        !is_drawn && !is_eraser
    };
    shown.split('\r').filter(is_kept).collect()
}

pub struct Terminal(PtySession);

impl Terminal {
    pub fn start(folder: &Path, arguments: &[&str]) -> Self {
        let mut command = program(folder);
        command.args(arguments).env("TERM", "xterm").env("NO_COLOR", "1");
        Self::of(command)
    }

    pub fn of(command: Command) -> Self {
        Self(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    /// A shell that is at its first prompt.
    pub fn shell(folder: &Path) -> Self {
        let mut terminal = Self::start(folder, &[]);
        terminal.prompt();
        terminal
    }

    pub fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits for `text`, and gives what came before it.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        without_progress(&self.0.exp_string(text).unwrap_or_else(|error| panic!("{error}")))
    }

    /// Waits for the next prompt, and gives all that is shown up to its end.
    #[track_caller]
    pub fn prompt(&mut self) -> String {
        self.expect(READY) + &self.expect("> ") + "> "
    }

    /// Types `keys` and Enter, and gives what is shown in answer, with the next prompt.
    #[track_caller]
    pub fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.expect("\x1b[?2004l");
        self.prompt()
    }

    pub fn paste(&mut self, text: &str) -> String {
        self.enter(&format!("\x1b[200~{text}\x1b[201~"))
    }

    /// Waits for the program to end, and gives its exit code.
    pub fn code(mut self) -> i32 {
        self.0.exp_eof().unwrap();
        match self.0.process().wait().unwrap() {
            WaitStatus::Exited(_, code) => code,
            status => panic!("{status:?}"),
        }
    }

    pub fn kill(mut self) {
        self.0.process_mut().kill(Signal::SIGKILL).unwrap();
    }
}
