//! The journal, in which a shell keeps its session on the disk as it goes, and `resume`, which reads one.
//!
//! Each shell has a file of its own and holds a lock on it, which the system lets go however the shell ends.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, SystemTime};

use super::replay::{Pace, Replayed};
use super::{Action, Entry, Outcome, Record, Run, Session, files, saved};
use crate::diagnostic::{Diagnostic, Source};
use crate::explain::View;

/// How many journals are kept, besides those of other running shells.
const KEPT: usize = 20;
/// Ends each write. What follows the last one was cut short, and might mean something else as it stands.
const SEAL: &str = "\n//=\n";

pub struct Journal {
    file: Option<File>,
    /// The length of the record when it was last written, or else when the user came to the prompt.
    seen: usize,
}

pub struct Resumed {
    pub replayed: Replayed,
    pub age: Duration,
    pub entries: Vec<Entry>,
    /// The play or simulation that was going on.
    pub view: Option<Box<View>>,
}

fn folder() -> Option<PathBuf> {
    Some(files::state_folder()?.join("journals"))
}

/// The journals that no shell is writing, latest first, each with the time of its last command.
fn ended() -> impl Iterator<Item = (SystemTime, PathBuf)> {
    let entries = folder().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut journals = Vec::from_iter(entries.filter_map(|entry| {
        let metadata = entry.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() > 0)?;
        Some((metadata.modified().ok()?, entry.path()))
            .filter(|(_, path)| path.extension() == Some("fhml".as_ref()))
    }));
    journals.sort();
    journals
        .into_iter()
        .rev()
        .filter(|(_, path)| File::open(path).is_ok_and(|file| file.try_lock_shared().is_ok()))
}

/// A journal up to its last seal, if it has one.
fn sealed(path: &Path) -> Option<Rc<Source>> {
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(u32::MAX.into()).read_to_end(&mut bytes).ok()?;
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    text.truncate(text.rfind(SEAL)? + SEAL.len());
    Some(Rc::new(Source {
        name: path.display().to_string(),
        text,
        path: Some(path.to_owned()),
        first_line: 1,
    }))
}

impl Journal {
    pub fn can_resume() -> bool {
        ended().next().is_some()
    }

    fn create() -> io::Result<File> {
        let folder = folder().ok_or(io::ErrorKind::NotFound)?;
        files::make_private_folder(&folder)?;
        ended().skip(KEPT - 1).for_each(|(_, path)| _ = fs::remove_file(path));
        let (file, _) = tempfile::Builder::new().prefix("").suffix(".fhml").tempfile_in(folder)?.keep()?;
        file.lock()?;
        Ok(file)
    }

    fn write(&mut self, record: &Record) -> io::Result<()> {
        let (mut text, first) =
            if self.file.is_some() { (String::new(), self.seen) } else { (saved::first_line(), 0) };
        record.write(first, &mut text);
        text.pop();
        let mut file = self.file.take().map_or_else(Self::create, Ok)?;
        file.write_all((text + SEAL).as_bytes())?;
        (self.file, self.seen) = (Some(file), record.length());
        Ok(())
    }
}

impl Session {
    /// No file is made until the user adds to a session with something in it, so a short visit hides nothing.
    pub fn start_journal(&mut self) {
        self.journal = Some(Journal { file: None, seen: self.workspace.record.length() });
    }

    /// Brings the journal up to date. If that fails it gives up, so that the user is told only once.
    pub fn write_journal(&mut self) -> Result<(), Diagnostic> {
        let workspace = &self.workspace;
        let is_empty = workspace.models.is_empty() && workspace.formulas.iter().next().is_none();
        let is_behind = |journal: &&mut Journal| journal.seen < workspace.record.length() && !is_empty;
        let Some(journal) = self.journal.as_mut().filter(is_behind) else { return Ok(()) };
        journal.write(&workspace.record).map_err(|error| {
            self.journal = None;
            let place = folder().map_or(String::new(), |folder| format!(" in `{}`", folder.display()));
            Diagnostic::new(format!("cannot keep a journal{place}: {}", error.kind()))
                .help("`resume` will not bring back what you do from here on; use `save \"FILE\"`")
        })
    }

    pub(super) fn resume(&mut self, run: &mut Run<'_>) -> Result<Outcome, Diagnostic> {
        let (time, source) =
            ended().find_map(|(time, path)| Some((time, sealed(&path)?))).ok_or_else(|| {
                Diagnostic::new("there is no session to resume")
                    .help("this brings back a shell that has ended; for a saved file, use `replay \"FILE\"`")
            })?;
        let source = saved::unless_newer(source)?;
        let replayed = self.replay_source(&source, Pace::Run, &mut |_, _| {})?;
        run.budget = self.budget();
        let view = match self.workspace.act(Action::Position, run) {
            Ok(Outcome::Played(view)) => Some(view),
            _ => None,
        };
        // Within a script the record may yet be taken back.
        if self.running.is_empty() {
            run.warnings.extend(self.write_journal().err());
            // The session lives on in this shell's journal, so the next `resume` is of another one.
            if self.journal.is_some() && replayed.differences.is_empty() {
                _ = source.path.as_ref().map(fs::remove_file);
            }
        }
        let (age, entries) = (time.elapsed().unwrap_or_default(), self.workspace.entries());
        Ok(Outcome::Resumed(Resumed { replayed, age, entries, view }))
    }
}
