//! Writes replies to the standard streams, and keeps the exit code that they add up to.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::paint;
use super::progress::Meter;
use crate::api::{Line, Reply};
use crate::diagnostic::Fault;
use crate::session::Color;

pub struct Output {
    pub json: bool,
    /// The highest exit code met.
    pub code: u8,
    /// Nobody is reading any more, so there is no point in going on.
    pub is_closed: bool,
    pub meter: Rc<Meter>,
    pub interrupt: Arc<AtomicBool>,
}

pub fn exit_code(fault: Fault) -> u8 {
    match fault {
        Fault::BadInput => 2,
        Fault::Limit | Fault::Interrupted => 3,
    }
}

/// Whether the terminal obeys no escape sequences.
pub fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// Whether what goes to `stream` is to be coloured.
pub fn is_colored(color: Color, stream: &impl IsTerminal) -> bool {
    let is_wanted = || std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && !is_dumb();
    color == Color::Always || color == Color::Auto && stream.is_terminal() && is_wanted()
}

impl Output {
    pub fn new(json: bool) -> Self {
        Self { json, code: 0, is_closed: false, meter: Rc::default(), interrupt: Arc::default() }
    }

    pub fn show(&mut self, reply: &Reply) {
        self.code = self.code.max(reply.fault.map_or(reply.is_failure.into(), exit_code));
        if self.json {
            return self.write(Some(reply.json().to_owned()).filter(|json| !json.is_empty()));
        }
        self.complain(reply.complaints(), reply.color);
        self.print(reply.lines(), reply.color);
    }

    pub fn print(&mut self, lines: &[Line], color: Color) {
        self.write(paint::lines(lines, is_colored(color, &io::stdout())));
    }

    fn complain(&self, lines: &[Line], color: Color) {
        if !lines.is_empty() {
            self.meter.erase();
            let text: String =
                paint::lines(lines, is_colored(color, &io::stderr())).map(|line| line + "\n").collect();
            // With the error stream gone there is nowhere left to complain.
            _ = io::stderr().write_all(text.as_bytes());
        }
    }

    pub fn write(&mut self, lines: impl IntoIterator<Item = String>) {
        self.meter.erase();
        let mut out = BufWriter::new(io::stdout().lock());
        let mut wanted =
            lines.into_iter().take_while(|_| self.json || !self.interrupt.load(Ordering::Relaxed));
        if let Err(error) = wanted.try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush()) {
            if error.kind() != io::ErrorKind::BrokenPipe && !self.is_closed {
                _ = writeln!(io::stderr(), "error: cannot write the output: {}", error.kind());
                self.code = self.code.max(exit_code(Fault::BadInput));
            }
            self.is_closed = true;
        }
    }
}
