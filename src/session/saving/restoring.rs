//! Brings a session back from its journal without a word: its statements, and then its place.

use std::path::Path;
use std::rc::Rc;

use serde_json::{Value, from_value};

use super::journal::{FILE, LECTURE, ORIGIN, PLACE};
use super::place::{Moments, moments_of};
use crate::diagnostic::{Diagnostic, Fault, Place, Result, Source};
use crate::outcome::{Replayed, Results};
use crate::session::commands::row;
use crate::session::loaded::LoadedFile;
use crate::session::state::Session;
use crate::syntax::{Command, Keyword, Reader, Statement, comments, saved};
use crate::words::{listed, shortened};

/// What has come of a journal.
pub struct Restored {
    pub replayed: Replayed,
    /// The statements that have not run, each with its error.
    missing: Vec<(String, Diagnostic)>,
}

impl Restored {
    pub fn was_interrupted(&self) -> bool {
        self.missing.iter().any(|(_, error)| error.fault == Fault::Interrupted)
    }

    /// Says exactly what is missing, if anything is.
    pub fn warning(&self) -> Option<Diagnostic> {
        let (_, first) = self.missing.first()?;
        let reason = if first.fault == Fault::Interrupted { "it takes too long" } else { &first.message };
        let missing = self.missing.iter().map(|(text, _)| format!("`{}`", shortened(text, 60)));
        let warning = Diagnostic::new(format!("a part of the session has not come back: {reason}"));
        Some(warning.help(format!("these have not run: {}", listed(missing, "and"))))
    }
}

/// Whether the statement changes nothing but which query is the last.
fn only_asks(statement: &Statement) -> bool {
    use Keyword::*;
    matches!(statement.keyword, Check | Assert | Stats | States | Stages | Proof | Strategy | Draw | Export)
}

/// For each statement, whether the session would be the same without it, in the end and at each of `moments`.
fn needless(statements: &[Result<Statement>], moments: &[usize]) -> Vec<bool> {
    let mut is_query_read = true;
    let mut needless = vec![false; statements.len()];
    for (index, statement) in statements.iter().enumerate().rev() {
        is_query_read |= moments.contains(&(index + 1));
        let Ok(statement) = statement else { continue };
        let (role, command) = (row(statement.keyword).role, &statement.command);
        needless[index] = only_asks(statement) && !is_query_read;
        // An answer may be marked without a query, and a search may find nothing, and leave the last one as it was.
        if role.sets_query(command)
            && !matches!(statement.keyword, Keyword::Answer | Keyword::Example | Keyword::Separate)
        {
            is_query_read = false;
        } else if command.reads_query() && !needless[index] {
            is_query_read = true;
        }
    }
    needless
}

/// The note of some `kind` that comes last among `lines`.
fn last_note<'a>(lines: impl DoubleEndedIterator<Item = &'a str>, kind: &str) -> Value {
    lines.rev().find_map(|line| serde_json::from_str(saved::note(line, kind)?).ok()).unwrap_or_default()
}

/// The note of some `kind` between a statement and the one before it.
fn note_above(statement: &Place, kind: &str) -> Value {
    let above = statement.source.text[..statement.span.start as usize].lines().rev();
    let notes = Vec::from_iter(above.take_while(|line| line.is_empty() || line.starts_with("//")));
    last_note(notes.into_iter(), kind)
}

/// `text`, read as if it stood where its `origin` says, so that errors and runs point there and not into the journal.
fn as_first_read(text: String, origin: Value) -> Option<Statement> {
    let name = origin[0].as_str().unwrap_or("<input>").to_owned();
    let (first_line, path) = (origin[1].as_u64().unwrap_or(1) as usize, origin[2].as_str().map(Into::into));
    Reader::new(&Rc::new(Source { name, text, path, first_line })).next()?.ok()
}

impl Session {
    /// A statement that fails stays in the record, so `save` loses nothing. Unless it `is_thorough`, it solves no
    /// query that nothing builds on.
    pub fn restore_journal(&mut self, journal: Rc<Source>, is_thorough: bool) -> Result<Restored> {
        let journal = saved::unless_newer(journal)?;
        let statements = Vec::from_iter(Reader::new(&journal));
        let place = last_note(journal.text.lines(), PLACE);
        let (wanted, mut moments) = (moments_of(&place), Moments::new());
        let needless = needless(&statements, &wanted);
        let (mut replay, mut missing) = (self.begin_replay(Rc::clone(&journal)), Vec::new());
        let outer = self.replaying.replace(replay.limits);
        let course = std::mem::take(&mut self.workspace.course);
        let mut loaded = 0;
        for (index, read) in statements.iter().enumerate() {
            moments.extend(wanted.contains(&index).then(|| (index, self.workspace.clone())));
            replay.found.commands += 1;
            let statement = match read {
                _ if index < loaded => continue,
                Ok(statement) => statement,
                Err(error) => {
                    missing.push((error.place().map_or(String::new(), |it| first_line(&it)), error.clone()));
                    continue;
                }
            };
            let result = match self.load_again(statement) {
                Some(result) => result.map(|count| loaded = index + count),
                None if needless[index] && !is_thorough => {
                    self.keep_unrun(statement);
                    Ok(())
                }
                None => self.run_again(statement).map(|(found, is_failure)| {
                    replay.compare(statement, &found, is_failure);
                }),
            };
            missing.extend(result.err().map(|error| (first_line(&statement.place), error)));
            if is_thorough && missing.last().is_some_and(|(_, error)| error.fault == Fault::Interrupted) {
                break;
            }
        }
        moments.insert(statements.len(), self.workspace.clone());
        (self.replaying, self.workspace.course) = (outer, course);
        self.workspace.record.add_comments(comments::closing(&journal));
        self.take_place(&place, &last_note(journal.text.lines(), LECTURE), &moments);
        Ok(Restored { replayed: replay.found, missing })
    }

    /// Gives what it has found, and whether that is a failure.
    fn run_again(&mut self, statement: &Statement) -> Result<(Results, bool)> {
        let Statement { command, keyword, place } = statement;
        let own = as_first_read(comments::with_trailing(place.text(), place), note_above(place, ORIGIN));
        let (record, mut found) = (self.workspace.record.clone(), Default::default());
        self.workspace.record.add_comments(comments::before(place));
        let result = self.run_without_comments(own.as_ref().unwrap_or(statement), &mut |report, _| {
            found = (report.results, report.outcome.is_failure());
        });
        if result.is_err() {
            // What follows must not be taken to be about an earlier query.
            self.workspace.last_query.take_if(|_| row(*keyword).role.sets_query(command));
            self.workspace.record = record;
            self.keep_unrun(statement);
        }
        result.map(|()| found)
    }

    /// Loads the file that `statement` and the next few were written out from, if it is as it was, and gives how
    /// many they are. If it is not, they stand in for it, unless it was too large to be written out.
    fn load_again(&mut self, statement: &Statement) -> Option<Result<usize>> {
        let (text, path, digest, count): (String, String, u64, usize) =
            from_value(note_above(&statement.place, FILE)).ok()?;
        let is_too_large = statement.keyword == Keyword::Load;
        let file = LoadedFile { items: 0..0, statement: text.clone(), path, digest, is_too_large };
        let mut load = as_first_read(text, Value::Null)?;
        let Command::Load { path, .. } = &mut load.command else { return None };
        let mut paths = [Rc::clone(&path.text), file.path.as_str().into()].into_iter();
        let before = self.workspace.clone();
        let result = match paths.find(|path| file.is_at(&*self.host, Path::new(&**path))) {
            Some(found) => {
                path.text = found;
                let above = comments::before(&statement.place).into_iter();
                self.workspace
                    .record
                    .add_comments(above.take_while(|line| !line.starts_with("// Loaded from ")));
                self.run_without_comments(&load, &mut |_, _| {})
            }
            None => {
                Err(Diagnostic::new(format!("`{}` is gone, or has changed since it was loaded", file.path)))
            }
        };
        if result.is_err() {
            self.workspace = before;
            is_too_large.then_some(())?;
            let start = self.workspace.record.length();
            self.keep_unrun(statement);
            self.workspace.loaded.push(LoadedFile { items: start..self.workspace.record.length(), ..file });
        }
        Some(result.map(|()| count))
    }

    fn keep_unrun(&mut self, statement: &Statement) {
        self.workspace.record.add_comments(comments::before(&statement.place));
        self.workspace.keep_unrun(statement);
    }
}

fn first_line(place: &Place) -> String {
    let (before, inside, after) = place.line_parts();
    [before, inside, after].concat()
}
