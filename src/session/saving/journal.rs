//! The journal, in which the host keeps a session as it goes, and `resume`, which reads one.
//!
//! A journal is a saved session with notes, which `replay` passes over:
//!
//! ```text
//! //@ from ["door.fhml",3,"door.fhml"]
//! automaton door { initial shut }
//! //@ place {"progress":{...},"waits":["reader"],"exercise":null,"lecture":null}
//! //=
//! ```

use std::io;
use std::path::Path;
use std::rc::Rc;

use serde_json::{Value, json};

use super::place::script_json;
use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::host::Host;
use crate::outcome::{Entry, Outcome, Resumed};
use crate::play::Action;
use crate::session::files;
use crate::session::loaded::LoadedFile;
use crate::session::record::{self, Defined, Item, Script};
use crate::session::run::Run;
use crate::session::state::{Extent, Session};
use crate::syntax::{Command, Statement, saved};
use crate::words::listed;

/// The kinds of note: the text, line and path that the next definition was read from, unless it was typed alone;
pub const ORIGIN: &str = "from";
/// the file that the next statements were written out from;
pub const FILE: &str = "file";
/// the script of a lecture; and the place that the session is at. Of these two, the last note counts.
pub const LECTURE: &str = "lecture";
pub const PLACE: &str = "place";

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

fn add_note(text: &mut String, kind: &str, note: &Value) {
    *text += &format!("{} {kind} {note}\n", saved::NOTE_MARK);
}

/// The line of `place`, counted on from an `earlier` one if that can be done, since a script may be long.
fn line_after(earlier: Option<(&Place, usize)>, place: &Place) -> usize {
    let earlier = earlier.filter(|(it, _)| Rc::ptr_eq(&it.source, &place.source) && it.span <= place.span);
    earlier.map_or_else(
        || place.line(),
        |(it, line)| {
            line + place.source.text[it.span.start as usize..place.span.start as usize].matches('\n').count()
        },
    )
}

impl Session {
    /// Nothing is written until the user adds to a session with something in it, so a short visit hides nothing.
    pub fn start_journal(&mut self) {
        if self.journal.extent == Extent::Unwanted {
            (self.journal.extent, self.journal.place) =
                (Extent::Due(self.workspace.record.length()), self.place());
        }
    }

    /// For a front end that brings its session back by itself, and so wants every change.
    pub fn keep_whole_journal(&mut self) {
        self.journal.is_eager = true;
    }

    /// For when the record has become shorter.
    pub(super) fn rewrite_journal(&mut self) {
        if matches!(self.journal.extent, Extent::Has(_) | Extent::Due(_)) {
            self.journal.extent = Extent::Due(0);
        }
    }

    /// If `statement` has loaded another tool's file, into the record's items from number `first` on, notes that.
    pub(in crate::session) fn note_load(&mut self, statement: &Statement, outcome: &Outcome, first: usize) {
        let (Command::Load { path, .. }, Outcome::Defined(_)) = (&statement.command, outcome) else { return };
        if self.is_attended || self.journal.is_eager {
            let path = files::resolve(&*self.host, &path.text, &statement.place.source);
            let items = first..self.workspace.record.length();
            self.workspace.loaded.extend(LoadedFile::at(&*self.host, &path, statement.place.text(), items));
        }
    }

    /// Brings the journal up to date. If that fails it gives up, so that the user is told only once.
    pub fn write_journal(&mut self) -> Result<()> {
        let (Extent::Due(seen) | Extent::Has(seen)) = self.journal.extent else { return Ok(()) };
        let (workspace, length, place) = (&self.workspace, self.workspace.record.length(), self.place());
        let is_empty = workspace.models.is_empty() && workspace.formulas.iter().next().is_none();
        let written = match self.journal.extent {
            _ if seen == length && place == self.journal.place => return Ok(()),
            Extent::Has(_) => self.write_from(Some(seen), &place).or_else(|_| self.write_from(None, &place)),
            _ if is_empty && self.lecture.is_none() && !self.journal.is_eager => return Ok(()),
            _ => self.write_from(None, &place),
        };
        self.journal.extent = if written.is_ok() { Extent::Has(length) } else { Extent::Failed };
        self.journal.place = place;
        self.journal.lecture = self.lecture.as_ref().map(|lecture| Rc::clone(&lecture.replay.source));
        written.map_err(|error| {
            Diagnostic::new(format!("cannot keep a journal: {error}"))
                .help("what you do from here on cannot be brought back; use `save \"FILE\"`")
        })
    }

    /// Adds the items from number `first` on, or else writes the whole journal.
    fn write_from(&self, first: Option<usize>, place: &Value) -> io::Result<()> {
        let mut text = if first.is_some() { String::new() } else { saved::first_line() };
        self.write_items(first.unwrap_or(0), &mut text);
        let known = self.journal.lecture.as_ref().filter(|_| first.is_some());
        let script = self.lecture.as_ref().map(|lecture| &lecture.replay.source);
        if let Some(script) = script.filter(|script| known.is_none_or(|known| !Rc::ptr_eq(known, script))) {
            add_note(&mut text, LECTURE, &script_json(script));
        }
        if first.is_none() || *place != self.journal.place {
            add_note(&mut text, PLACE, place);
        }
        text.pop();
        self.host.write_journal(&(text + SEAL), first.is_none())
    }

    fn write_items(&self, first: usize, text: &mut String) {
        let (record, mut earlier) = (&self.workspace.record, None);
        let is_statement = |item: &&Item| matches!(item, Item::Statement(..));
        let mut loaded = self.workspace.loaded.iter().skip_while(|file| file.items.start < first).peekable();
        let mut unwritten = 0..0;
        for (index, item) in (first..).zip(record.items(first)) {
            if unwritten.contains(&index) {
                continue;
            }
            if let Some(file) = loaded.next_if(|file| is_statement(&item) && file.items.contains(&index)) {
                let count = record.items(index).take(file.items.end - index).filter(is_statement).count();
                add_note(text, FILE, &json!([file.statement, file.path, file.digest, count]));
                if file.is_too_large && count == 1 {
                    *text += &format!("{}\n", file.statement);
                    unwritten = file.items.clone();
                    continue;
                }
            }
            match item {
                Item::Statement(Script::Typed(place), footprint) if !footprint.defined.is_empty() => {
                    let line = line_after(earlier, place);
                    earlier = Some((place, line));
                    if (&*place.source.name, line) != ("<input>", 1) {
                        let path = place.source.path.as_ref().map(|path| path.to_string_lossy());
                        add_note(text, ORIGIN, &json!([place.source.name, line, path]));
                    }
                }
                _ => {}
            }
            record::write([item], text);
        }
    }

    pub fn resume(&mut self, force: bool, run: &mut Run<'_>) -> Result<Outcome> {
        if let Some(lecture) = self.lecture.as_ref().filter(|lecture| !force && !lecture.is_over) {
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
        let (before, lecture) = (self.workspace.clone(), self.lecture.clone());
        let restored = self.restore_journal(Rc::clone(&source), true)?;
        if restored.was_interrupted() {
            (self.workspace, self.lecture) = (before, lecture);
            return Err(Diagnostic::interrupted());
        }
        let entries = self.workspace.entries();
        if let Some(replaced) = replaced(&before.entries(), &entries) {
            // A script cannot be asked, and goes on as it always has.
            if self.is_attended && !force {
                (self.workspace, self.lecture) = (before, lecture);
                return Err(Diagnostic::new(format!("the earlier session would replace {replaced}")).help(
                    "`resume force` replaces it all the same; `save NAME \"FILE\"` keeps a definition first",
                ));
            }
            let warning = Diagnostic::new(format!("the earlier session has replaced {replaced}"));
            run.warnings.push(warning.help("`save \"FILE\"` still writes what you had defined"));
        }
        // The user is at the prompt, and keys that were meant for it must not steer a lecture.
        self.lecture.iter_mut().for_each(|lecture| _ = lecture.left.get_or_insert(self.workspace.clone()));
        let (missing, replayed) = (restored.warning(), restored.replayed);
        let is_whole = missing.is_none() && replayed.differences.is_empty();
        run.warnings.extend(missing);
        run.budget = self.budget();
        let view = match self.workspace.act(Action::Position, run) {
            Ok(Outcome::Played(view)) => Some(view),
            _ => None,
        };
        // Within a script the record may yet be taken back.
        if self.running.is_empty() {
            run.warnings.extend(self.write_journal().err());
            // The session lives on in this shell's journal, so the next `resume` is of another one.
            if matches!(self.journal.extent, Extent::Has(_)) && is_whole {
                source.path.iter().for_each(|path| run.host.drop_journal(path));
            }
        }
        let subject = Box::new(self.subject());
        Ok(Outcome::Resumed(Resumed { replayed, age, entries, view, subject }))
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
