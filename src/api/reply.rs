//! What a statement had to say.

use std::fmt;

use super::markup::Line;
use super::problem::Problem;
use crate::diagnostic::{Diagnostic, Fault};
use crate::outcome::{Outcome, Patient, Remark, Report};
use crate::player::Player;
use crate::render::{self, Look, Severity, json};
use crate::session::{Color, Settings};
use crate::syntax::Keyword;

/// The forms of a reply that are worth making.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub text: bool,
    pub json: bool,
    pub width: usize,
    /// A person is reading, and may like to be told what to try next.
    pub is_interactive: bool,
    /// It is for the page, which wraps prose itself and has a picture beside it.
    pub is_page: bool,
}

impl Wanted {
    pub const FOR_A_PROGRAM: Self =
        Self { text: true, json: true, width: 80, is_interactive: false, is_page: false };

    pub fn look(self, settings: &Settings) -> Look {
        Look {
            width: self.width,
            ascii: settings.ascii,
            timing: settings.timing,
            is_interactive: self.is_interactive,
        }
    }
}

/// What one statement had to say. It displays as in the shell, without colour.
#[derive(Clone, Debug, Default)]
pub struct Reply {
    holds: Option<bool>,
    passed: Option<bool>,
    complaints: Vec<Line>,
    lines: Vec<Line>,
    json: String,
    to_edit: Option<String>,
    problems: Vec<Problem>,
    is_turn: bool,
    pub(crate) fault: Option<Fault>,
    /// It failed an `assert` or the like, and no replay has taken that upon itself.
    pub(crate) is_failure: bool,
    pub(crate) color: Color,
    pub(super) topic: Option<String>,
    /// What a repair has made `to_edit` from.
    pub(super) unrepaired: Option<String>,
    pub(super) is_definition: bool,
    pub(super) is_help: bool,
}

impl Reply {
    pub(crate) fn new(report: &Report, settings: &Settings, wanted: Wanted) -> Self {
        let verdict = match &report.outcome {
            Outcome::Checked(verdict) => Some(verdict),
            Outcome::Repaired(made) => Some(&made.verdict),
            Outcome::Compared(compared) if report.keyword == Keyword::Compare => Some(&compared.verdict),
            _ => None,
        };
        let mut reply = Self {
            holds: verdict.map(|verdict| verdict.winner == Player::Defender),
            passed: matches!(report.keyword, Keyword::Assert | Keyword::Answer | Keyword::Replay)
                .then(|| !report.outcome.is_failure()),
            to_edit: match &report.outcome {
                Outcome::Edit(text) => Some(text.clone()),
                Outcome::Repaired(made) if wanted.is_page && made.offer.of != Patient::Query => {
                    Some(made.offer.statement.clone())
                }
                _ => None,
            },
            unrepaired: match &report.outcome {
                Outcome::Repaired(made) => Some(made.offer.old_statement.clone()),
                _ => None,
            },
            is_turn: report.keyword == Keyword::Stop
                || matches!(&report.outcome, Outcome::Played(view) if !view.is_repeat),
            is_failure: report.outcome.is_failure() && !report.is_replayed,
            topic: report.topic.clone(),
            is_definition: matches!(report.outcome, Outcome::Defined(_) | Outcome::ExerciseDefined(_)),
            is_help: report.keyword == Keyword::Help,
            ..Self::warning(&report.warnings, settings, wanted)
        };
        let look = match report.outcome {
            // The page shows the picture, and takes a step back off its log.
            Outcome::Remark(Remark::NotDrawnInReplay) | Outcome::SteppedBack if wanted.is_page => None,
            Outcome::Cue(_) if wanted.is_page => Some(Look { width: usize::MAX, ..wanted.look(settings) }),
            _ => wanted.text.then(|| wanted.look(settings)),
        };
        reply.lines = look.map(|look| Line::all_of(&render::report(report, look))).unwrap_or_default();
        if wanted.json && !report.is_cue() {
            reply.json = json::line(&json::report(report, settings.timing));
        }
        reply
    }

    pub(crate) fn warning(warnings: &[Diagnostic], settings: &Settings, wanted: Wanted) -> Self {
        let lines =
            |warning| Line::all_of(&render::diagnostic(warning, Severity::Warning, wanted.look(settings)));
        Self {
            complaints: warnings.iter().flat_map(lines).collect(),
            problems: warnings.iter().filter_map(|warning| Problem::of(warning, false)).collect(),
            color: settings.color,
            ..Self::default()
        }
    }

    /// `command` is the statement's first word, as far as it could be read.
    pub(crate) fn error(command: &str, error: &Diagnostic, settings: &Settings, wanted: Wanted) -> Self {
        Self {
            complaints: Line::all_of(&render::diagnostic(error, Severity::Error, wanted.look(settings))),
            json: json::line(&json::error(command, error)),
            fault: Some(error.fault),
            problems: Problem::of(error, true).into_iter().collect(),
            color: settings.color,
            ..Self::default()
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

    /// The object that `fhml --json` prints for the statement. It is empty for what is only there for people
    /// to read, such as a script's comments.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// Whether the statement was bad input, met a limit or was interrupted.
    pub fn is_error(&self) -> bool {
        self.fault.is_some()
    }

    /// Its error or its warnings, with their places underlined.
    pub fn complaints(&self) -> &[Line] {
        &self.complaints
    }

    /// The same as data, for those that have a place.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether a play or a simulation is shown anew or has been left, so that earlier menus are out of date.
    pub fn is_turn(&self) -> bool {
        self.is_turn
    }

    /// Its answer.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// For `edit`, the text that the user wants to change and enter again.
    pub fn to_edit(&self) -> Option<&str> {
        self.to_edit.as_deref()
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.complaints.iter().chain(&self.lines).try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// Bad input, or a limit that was met. It displays as in the shell, with its place underlined.
#[derive(Clone, Debug)]
pub struct Error {
    is_limit: bool,
    text: String,
}

impl Error {
    pub(crate) fn new(error: &Diagnostic, settings: &Settings) -> Self {
        Self {
            is_limit: error.fault == Fault::Limit,
            text: render::diagnostic(error, Severity::Error, Wanted::FOR_A_PROGRAM.look(settings)).text(),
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
