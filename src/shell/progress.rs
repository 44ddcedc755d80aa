//! One line on a terminal's error stream that shows how far long work has come.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use crate::host::Progress;
use crate::words::count;

/// Work that is over sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);
/// What the terminal adds to the line when the work is stopped.
const ECHO: &str = "^C";

#[derive(Default)]
pub struct Meter {
    drawn: Cell<Option<Instant>>,
    /// The columns that are in use. Spaces erase them, which even a dumb terminal can do.
    width: Cell<usize>,
}

impl Meter {
    pub fn show(&self, progress: Progress) {
        if progress.elapsed < PATIENCE || self.drawn.get().is_some_and(|drawn| drawn.elapsed() < REDRAW) {
            return;
        }
        self.drawn.set(Some(Instant::now()));
        let built = match progress.positions {
            0 => String::new(),
            positions => format!("{}, ", count(positions, "position")),
        };
        self.draw(format!("working: {built}{:.1} s (Ctrl-C stops)", progress.elapsed.as_secs_f64()));
    }

    /// Shows how many of a class's files have been marked.
    pub fn count(&self, marked: usize, files: usize) {
        self.draw(format!("marked {marked} of {} (Ctrl-C stops)", count(files, "file")));
    }

    fn draw(&self, mut line: String) {
        if !io::stderr().is_terminal() {
            return;
        }
        let columns = terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| width.0);
        // A line that wrapped could not be erased.
        line.truncate(usize::from(columns).saturating_sub(1 + ECHO.len()));
        let width = self.width.get().max(line.len());
        self.width.set(width);
        _ = io::stderr().write_all(format!("\r{line:width$}").as_bytes());
    }

    pub fn erase(&self) {
        let width = self.width.take();
        if width > 0 {
            _ = io::stderr().write_all(format!("\r{}\r", " ".repeat(width + ECHO.len())).as_bytes());
        }
    }
}
