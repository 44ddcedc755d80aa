//! Writes reports and diagnostics to the standard streams, and keeps the exit code that they add up to.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::paint;
use super::progress::Meter;
use crate::diagnostic::{Diagnostic, Fault};
use crate::render::{self, Look, Screen, Severity, json};
use crate::session::{Color, Report, Settings};

pub struct Output {
    pub json: bool,
    pub is_interactive: bool,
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
    pub fn new(json: bool, interrupt: Arc<AtomicBool>) -> Self {
        Self { json, is_interactive: false, code: 0, is_closed: false, meter: Rc::default(), interrupt }
    }

    pub fn look(&self, settings: &Settings) -> Look {
        let columns = terminal_size::terminal_size_of(io::stdout()).map_or(80, |(width, _)| width.0.into());
        Look {
            width: usize::clamp(columns, 40, 120),
            ascii: settings.ascii,
            timing: settings.timing,
            is_interactive: self.is_interactive,
        }
    }

    pub fn report(&mut self, report: &Report, settings: &Settings) {
        if report.outcome.is_failure() && !report.is_replayed {
            self.code = self.code.max(1);
        }
        if self.json {
            return self
                .write((!report.is_cue()).then(|| json::line(&json::report(report, settings.timing))));
        }
        report.warnings.iter().for_each(|warning| self.complain(warning, Severity::Warning, settings));
        self.show(&render::report(report, self.look(settings)), settings);
    }

    pub fn error(&mut self, command: &str, error: &Diagnostic, settings: &Settings) {
        self.code = self.code.max(exit_code(error.fault));
        if self.json {
            self.write([json::line(&json::error(command, error))]);
        } else {
            self.complain(error, Severity::Error, settings);
        }
    }

    pub fn show(&mut self, screen: &Screen, settings: &Settings) {
        self.write(paint::lines(screen, is_colored(settings.color, &io::stdout())));
    }

    pub fn complain(&self, diagnostic: &Diagnostic, severity: Severity, settings: &Settings) {
        self.meter.erase();
        let screen = render::diagnostic(diagnostic, severity, self.look(settings));
        let text: String = paint::lines(&screen, is_colored(settings.color, &io::stderr()))
            .map(|line| line + "\n")
            .collect();
        // With the error stream gone there is nowhere left to complain.
        _ = io::stderr().write_all(text.as_bytes());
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
