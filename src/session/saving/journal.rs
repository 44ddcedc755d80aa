//! The journal, in which the host keeps a session as it goes, and `resume`, which reads one.

use std::io;
use std::path::Path;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Source};
use crate::host::Host;
use crate::outcome::{Entry, Outcome, Resumed};
use crate::play::Action;
use crate::session::record::{self, Defined};
use crate::session::run::Run;
use crate::session::state::{Journal, Session};
use crate::syntax::saved;
use crate::words::listed;

/// Ends each write. What follows the last one was cut short, and might mean something else as it stands.
const SEAL: &str = "\n//=\n";

/// A journal up to its last seal, if it has one.
fn sealed(host: &dyn Host, path: &Path) -> Option<Rc<Source>> {
    let mut text = String::from_utf8_lossy(&host.read(path, u32::MAX.into()).ok()?).into_owned();
    text.truncate(text.rfind(SEAL)? + SEAL.len());
    Some(Rc::new(Source {
        name: path.display().to_string(),
        text,
        path: Some(path.to_owned()),
        first_line: 1,
    }))
}

impl Session {
    /// Nothing is written until the user adds to a session with something in it, so a short visit hides nothing.
    pub fn start_journal(&mut self) {
        if self.journal == Journal::Unwanted {
            self.journal = Journal::Due(self.workspace.record.length());
        }
    }

    /// For when the record has become shorter.
    pub(super) fn rewrite_journal(&mut self) {
        if let Journal::Has(_) = self.journal {
            self.journal = Journal::Due(0);
        }
    }

    /// Brings the journal up to date. If that fails it gives up, so that the user is told only once.
    pub fn write_journal(&mut self) -> Result<(), Diagnostic> {
        let (workspace, length) = (&self.workspace, self.workspace.record.length());
        let is_empty = workspace.models.is_empty() && workspace.formulas.iter().next().is_none();
        let written = match self.journal {
            Journal::Due(seen) if seen < length && !is_empty => self.write_from(None),
            Journal::Has(seen) if seen < length => {
                self.write_from(Some(seen)).or_else(|_| self.write_from(None))
            }
            _ => return Ok(()),
        };
        self.journal = if written.is_ok() { Journal::Has(length) } else { Journal::Failed };
        written.map_err(|error| {
            Diagnostic::new(format!("cannot keep a journal: {error}"))
                .help("what you do from here on cannot be brought back; use `save \"FILE\"`")
        })
    }

    /// Adds the items from number `first` on, or else writes the whole journal.
    fn write_from(&self, first: Option<usize>) -> io::Result<()> {
        let mut text = if first.is_some() { String::new() } else { saved::first_line() };
        record::write(self.workspace.record.items(first.unwrap_or(0)), &mut text);
        text.pop();
        self.host.write_journal(&(text + SEAL), first.is_none())
    }

    pub fn resume(&mut self, force: bool, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        if let Some(lecture) = self.lecture.as_ref().filter(|_| !force) {
            return Err(Diagnostic::new("`resume` is for the session of an earlier shell").help(format!(
                "`continue` goes back to {}; `resume force` brings in the earlier session all the same",
                lecture.replay.source.name
            )));
        }
        let mut journals = run.host.ended_journals().into_iter();
        let (source, age) =
            journals.find_map(|(path, age)| Some((sealed(run.host, &path)?, age))).ok_or_else(|| {
                Diagnostic::new("there is no session to resume")
                    .help("this brings back a shell that has ended; for a saved file, use `replay \"FILE\"`")
            })?;
        let (before, source) = (self.workspace.clone(), saved::unless_newer(source)?);
        let replayed = self.replay_whole(Rc::clone(&source), &mut |_, _| {})?;
        let entries = self.workspace.entries();
        if let Some(replaced) = replaced(&before.entries(), &entries) {
            // A script cannot be asked, and goes on as it always has.
            if self.is_attended && !force {
                self.workspace = before;
                return Err(Diagnostic::new(format!("the earlier session would replace {replaced}")).help(
                    "`resume force` replaces it all the same; `save NAME \"FILE\"` keeps a definition first",
                ));
            }
            let warning = Diagnostic::new(format!("the earlier session has replaced {replaced}"));
            run.warnings.push(warning.help("`save \"FILE\"` still writes what you had defined"));
        }
        run.budget = self.budget();
        let view = match self.workspace.act(Action::Position, run) {
            Ok(Outcome::Played(view)) => Some(view),
            _ => None,
        };
        // Within a script the record may yet be taken back.
        if self.running.is_empty() {
            run.warnings.extend(self.write_journal().err());
            // The session lives on in this shell's journal, so the next `resume` is of another one.
            if matches!(self.journal, Journal::Has(_)) && replayed.differences.is_empty() {
                source.path.iter().for_each(|path| run.host.drop_journal(path));
            }
        }
        Ok(Outcome::Resumed(Resumed { replayed, age, entries, view }))
    }
}

/// The names of `before` that have another meaning, or none, in `after`.
fn replaced(before: &[Entry], after: &[Entry]) -> Option<String> {
    let is_kept = |old: &&Entry| {
        after.iter().any(|new| Defined::of(new) == Defined::of(old) && new.script() == old.script())
    };
    let names =
        Vec::from_iter(before.iter().filter(|old| !is_kept(old)).map(|old| format!("`{}`", old.name())));
    (!names.is_empty()).then(|| listed(names, "and"))
}
