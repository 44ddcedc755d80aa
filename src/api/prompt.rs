//! A session as a person drives it, through a front end such as the terminal or the page.

use super::markup::Piece;
use super::reply::Reply;
use super::session::{Flow, Halt, Session};
use crate::diagnostic::Source;
use crate::import::with_plain_line_ends;
use crate::limits::with_deep_stack;
use crate::outcome::{Outcome, Remark, Report};
use crate::render::{replay, transcript};
use crate::session::Step;
use crate::syntax::{Keyword, Reader, is_in_braces, quoted, unfinished};

/// What a front end needs.
///
/// ```
/// let mut session = fhml::Session::new();
/// let typed = "automaton door { initial shut; shut -- open --> ajar";
/// assert!(fhml::Session::missing(typed).is_some());
/// session.enter(&format!("{typed} }}"), |_| {});
///
/// assert_eq!(session.complete("check d"), (6, vec!["door ".to_owned()]));
///
/// let mut pieces = Vec::new();
/// session.enter("check door |= <open> true", |reply| pieces.extend_from_slice(reply.lines()[0].pieces()));
/// assert_eq!((pieces[0].text(), pieces[0].meaning()), ("holds", "defender"));
/// ```
impl Session {
    /// Runs what a person has entered: a statement, the many of a paste, or an empty line, which turns a lesson's
    /// page. Each reply goes to `show` at once. An error is a reply too, and the statements after it still run.
    ///
    /// It returns `false` after `quit`.
    pub fn enter(&mut self, typed: &str, mut show: impl FnMut(Reply)) -> bool {
        self.attend();
        self.step(Step::Leave, &mut show);
        let course = &self.core.workspace.course;
        if typed.trim().is_empty() && course.waits_for_task() {
            let report = Report::new(Keyword::Tutorial, Outcome::Remark(Remark::LessonWaits));
            show(Reply::new(&report, &self.core.workspace.settings, self.wanted));
        }
        let typed = if typed.trim().is_empty() && course.waits_for_reader() { "tutorial" } else { typed };
        let source = Source::new("<input>", with_plain_line_ends(typed.to_owned()));
        let source = with_deep_stack(|| self.core.as_answer(&source)).unwrap_or(source);
        self.typed_ahead = Some((source.clone(), Reader::new(&source)));
        with_deep_stack(|| self.run_typed_ahead(&mut show))
    }

    /// While `replay "FILE" step` waits for a key, a line that shows the keys and how far the script has got.
    pub fn stepping(&self) -> Option<String> {
        self.core.bookmark().map(|bookmark| replay::keys(bookmark, self.core.workspace.settings.ascii))
    }

    /// Does what a key asks while [`Self::stepping`], and nothing otherwise, but that [`Step::Back`] also leads back
    /// into a script that has been left or has ended. It returns as [`Self::enter`] does.
    pub fn step(&mut self, step: Step, mut show: impl FnMut(Reply)) -> bool {
        if step == Step::Back || self.core.slide().is_some() {
            self.attend_to_keys();
        }
        with_deep_stack(|| {
            _ = self.attempt(Keyword::Replay.text(), &mut show, |core, reports| core.step(step, reports));
            self.write_journal(&mut show);
            self.run_typed_ahead(&mut show)
        })
    }

    /// From here on a person is there, and what they do is kept in the journal.
    pub(super) fn attend(&mut self) {
        self.attend_to_keys();
        self.typed_ahead = None;
    }

    fn attend_to_keys(&mut self) {
        (self.core.is_attended, self.wanted.is_interactive) = (true, true);
        self.core.start_journal();
    }

    fn run_typed_ahead(&mut self, show: &mut dyn FnMut(Reply)) -> bool {
        while self.core.bookmark().is_none()
            && let Some((source, mut reader)) = self.typed_ahead.take()
        {
            let flow = reader.next().map(|read| self.execute(read, show));
            if flow.is_none() {
                self.core.close_script(&source, false, &mut |_, _| {});
            }
            self.write_journal(show);
            match flow {
                Some(Flow::Break(Halt::Quit)) => return false,
                Some(_) if !self.core.host.is_interrupted() => self.typed_ahead = Some((source, reader)),
                _ => {}
            }
        }
        true
    }

    pub(super) fn write_journal(&mut self, show: &mut dyn FnMut(Reply)) {
        if let Err(warning) = self.core.write_journal() {
            show(Reply::warning(&[warning], &self.core.workspace.settings, self.wanted));
        }
    }

    /// The word to prompt with: `fhml`, the user's side in a play, or `simulate`.
    pub fn prompt(&self) -> &'static str {
        self.core.workspace.prompt()
    }

    /// Statements that make sense now, such as `why` after a check and `undo` in a play.
    pub fn offers(&self) -> Vec<&'static str> {
        self.core.next_steps().into_iter().map(Keyword::text).collect()
    }

    /// Whether a page of the tutorial waits.
    pub fn is_in_lesson(&self) -> bool {
        self.core.workspace.course.waiting.is_some()
    }

    /// Lays out the replies of [`Self::enter`] and [`Self::step`] for about this many columns.
    pub fn set_width(&mut self, columns: usize) {
        self.wanted.width = columns.clamp(40, 120);
    }

    /// What `typed` lacks, if it ends in the middle of a statement; `None` if it is ready to be entered.
    pub fn missing(typed: &str) -> Option<String> {
        with_deep_stack(|| unfinished(typed)).map(|error| error.message.clone())
    }

    /// Whether Enter after `typed` only starts a new line. Empty lines give up on a statement that is
    /// [missing](Self::missing) something, and so show what that is: one does, but a block may have two.
    pub fn wants_more(typed: &str) -> bool {
        let empty_lines = typed.rsplit('\n').take_while(|line| line.trim().is_empty()).count();
        empty_lines < if is_in_braces(typed) { 3 } else { 1 } && Self::missing(typed).is_some()
    }

    /// `text` as a statement spells it, such as a file's name after `load`.
    pub fn quoted(text: &str) -> String {
        quoted(text)
    }

    /// The byte at which the last word of `typed` starts, and what may take its place.
    pub fn complete(&self, typed: &str) -> (usize, Vec<String>) {
        with_deep_stack(|| self.core.complete(typed))
    }

    /// `script`, cut into pieces by meaning.
    pub fn highlight(script: &str) -> Vec<Piece> {
        transcript::highlighted(script).into_iter().map(|(style, text)| Piece::new(style, text)).collect()
    }
}
