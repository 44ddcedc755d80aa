//! The library's public face. Whatever is exported here must keep working, so there is little of it.

use std::fmt;

use crate::diagnostic::{Diagnostic, Fault, Source};
use crate::limits::with_deep_stack;
use crate::player::Player;
use crate::render::{self, Look, Severity, json};
use crate::session::{self, Outcome, Report, Settings, comments};
use crate::syntax::{Command, Keyword, Reader};

/// The models, formulas and settings of one shell, without the terminal.
#[derive(Default)]
pub struct Session(session::Session);

impl Session {
    /// A session in which nothing is defined.
    pub fn new() -> Self {
        Self::default()
    }

    /// A session that reaches the world only through `host`.
    pub fn with_host(host: impl crate::host::Host + 'static) -> Self {
        let mut session = Self::default();
        session.0.host = std::rc::Rc::new(host);
        session
    }

    /// Runs the statements of `script` and returns a reply for each.
    ///
    /// A failed `assert` is a reply like any other; see [`Reply::passed`].
    ///
    /// # Errors
    ///
    /// Stops at the first statement that is bad input or meets a limit. That statement changes nothing,
    /// and those before it stay in effect.
    pub fn run(&mut self, script: &str) -> Result<Vec<Reply>, Error> {
        let source = Source::new("<script>", crate::import::with_plain_line_ends(script.to_owned()));
        let mut replies = Vec::new();
        with_deep_stack(|| {
            for statement in Reader::new(&source) {
                let statement = statement?;
                self.0.run(&statement, &mut |report, settings| {
                    replies.extend((!report.is_cue()).then(|| Reply::new(&report, settings)));
                })?;
                if matches!(statement.command, Command::Quit) {
                    return Ok(replies);
                }
            }
            self.0.workspace.record.add_comments(comments::closing(&source));
            Ok(replies)
        })
        .map_err(|error| Error::new(&error, &self.0.workspace.settings))
    }
}

fn look(settings: &Settings) -> Look {
    Look { width: 80, ascii: settings.ascii, timing: settings.timing, is_interactive: false }
}

/// What one statement had to say. It displays as in the shell, at 80 columns and without colour.
#[derive(Clone, Debug)]
pub struct Reply {
    holds: Option<bool>,
    passed: Option<bool>,
    text: String,
    json: String,
}

impl Reply {
    fn new(report: &Report, settings: &Settings) -> Self {
        let verdict = if let Outcome::Checked(verdict) = &report.outcome { Some(verdict) } else { None };
        let warnings = report
            .warnings
            .iter()
            .map(|warning| render::diagnostic(warning, Severity::Warning, look(settings)));
        Self {
            holds: verdict.map(|verdict| verdict.winner == Player::Defender),
            passed: matches!(report.keyword, Keyword::Assert | Keyword::Answer | Keyword::Replay)
                .then(|| !report.outcome.is_failure()),
            text: warnings
                .chain([render::report(report, look(settings))])
                .map(|screen| screen.text())
                .collect(),
            json: json::line(&json::report(report, settings.timing)),
        }
    }

    /// For `check`, `assert` and `eval`, whether the formula holds.
    pub fn holds(&self) -> Option<bool> {
        self.holds
    }

    /// For `assert`, whether the verdict was the one asserted; for `answer`, whether it was right; for
    /// `replay`, whether nothing differs.
    pub fn passed(&self) -> Option<bool> {
        self.passed
    }

    /// The object that `fhml --json` prints for the statement.
    pub fn json(&self) -> &str {
        &self.json
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Bad input, or a limit that was met. It displays as in the shell, with its place underlined.
#[derive(Clone, Debug)]
pub struct Error {
    is_limit: bool,
    text: String,
}

impl Error {
    fn new(error: &Diagnostic, settings: &Settings) -> Self {
        Self {
            is_limit: error.fault == Fault::Limit,
            text: render::diagnostic(error, Severity::Error, look(settings)).text(),
        }
    }

    /// Whether the input was sound, but too much for a limit.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text.trim_end())
    }
}

impl std::error::Error for Error {}
