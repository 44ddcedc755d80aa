//! The files that statements name, and the care that keeps them from being lost.

use std::hash::BuildHasher;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::fast::FixedState;

use super::run::Run;
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::host::{FileKind, Host};
use crate::import::{self, Content};
use crate::limits::MAX_FILE_BYTES;
use crate::picture;
use crate::syntax::{Destination, Word, saved};

/// Files with these endings are the user's work, even if they cannot be read as they stand.
const WORK_ENDINGS: [&str; 11] =
    ["fhml", "xml", "aut", "pi", "fla", "mcf", "mcrl2", "mcl", "ccs", "hml", "fsm"];

/// A path in a script is relative to that script, and may have been written on Windows.
pub fn resolve(host: &dyn Host, path: &str, script: &Source) -> PathBuf {
    let as_written = anchored(host, path, script);
    if !path.contains('\\') || host.find(&as_written).is_some() {
        return as_written;
    }
    let with_slashes = anchored(host, &path.replace('\\', "/"), script);
    let has_folder = with_slashes.parent().and_then(|folder| host.find(folder)).is_some();
    if has_folder { with_slashes } else { as_written }
}

fn anchored(host: &dyn Host, path: &str, script: &Source) -> PathBuf {
    let in_home = path.strip_prefix('~').and_then(|rest| rest.strip_prefix(std::path::is_separator));
    if let (Some(rest), Some(home)) = (in_home, host.home()) {
        return home.join(rest);
    }
    script.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(path)
}

/// The same for all the paths that lead to one file.
pub fn identity(host: &dyn Host, path: &Path) -> PathBuf {
    host.find(path).map_or_else(|| path.to_owned(), |entry| entry.path)
}

/// Reads any file but one in a format that this release does not read, such as a later release's session.
pub fn read_script(host: &dyn Host, path: &Path) -> Result<Rc<Source>> {
    import::read(host, path).and_then(saved::unless_newer).and_then(import::unless_unread)
}

/// As [`read_script`], for a file that a statement names.
pub fn read_named(path: &Word, run: &Run<'_>) -> Result<(PathBuf, Rc<Source>)> {
    let file = resolve(run.host, &path.text, &run.place.source);
    let placed = |error: Diagnostic| if error.place().is_some() { error } else { error.at(path.span) };
    let source = read_script(run.host, &file).map_err(placed)?;
    Ok((file, source))
}

/// Whether writing to `path` would replace something.
pub fn has_contents(host: &dyn Host, path: &Path) -> bool {
    host.find(path).is_some_and(|entry| entry.kind == FileKind::File) && host.read(path, 0).is_err()
}

/// The error for a file that exists, and is `what`.
pub fn in_the_way(file: &Path, what: &str, to: &Destination, run: &Run<'_>) -> Diagnostic {
    Diagnostic::new(format!("`{}` exists, and {what}", file.display()))
        .at(to.path.span)
        .help(format!("choose another name, or overwrite it with `{} force`", run.place.text()))
}

/// Where a picture or a game goes. Without `force`, that is not over a script or a model.
pub fn for_output(to: &Destination, run: &Run<'_>) -> Result<PathBuf> {
    let file = resolve(run.host, &to.path.text, &run.place.source);
    if to.has("force") || !has_contents(run.host, &file) {
        return Ok(file);
    }
    if import::read(run.host, &file).is_ok_and(|source| picture::is_foreign_source(&source.text)) {
        return Err(in_the_way(&file, "is a graph or a document that `draw` did not write", to, run));
    }
    if is_work(run.host, &identity(run.host, &file)) {
        return Err(in_the_way(&file, "is a script or a model", to, run));
    }
    Ok(file)
}

fn is_work(host: &dyn Host, file: &Path) -> bool {
    let has_ending =
        file.extension().is_some_and(|own| WORK_ENDINGS.iter().any(|it| own.eq_ignore_ascii_case(it)));
    let Ok(source) = import::read(host, file) else { return has_ending };
    let is_exported_game = source.text.starts_with("parity ");
    !is_exported_game
        && (has_ending || matches!(import::import(&source), Ok(Content::Script | Content::Models { .. })))
}

pub fn write(
    host: &dyn Host,
    path: &Path,
    mut contents: impl FnMut(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    host.write(path, &mut contents).map_err(|error| {
        let diagnostic = Diagnostic::new(format!("cannot write `{}`: {}", path.display(), error.kind()));
        match error.kind() {
            ErrorKind::NotFound => diagnostic.help("its folder does not exist; make it first"),
            _ => diagnostic.help("nothing was changed; try another place"),
        }
    })
}

/// Copies `file` to `FILE.bak`, or `FILE.bak2` and so on, unless one of those is a copy already.
pub fn back_up(host: &dyn Host, file: &Path) -> Result<PathBuf> {
    let old = host.read(file, MAX_FILE_BYTES).map_err(|error| {
        Diagnostic::new(format!("cannot make a backup of `{}`: {}", file.display(), error.kind()))
            .help("nothing was changed; choose another name")
    })?;
    let name = |number: usize| {
        let mut name = file.as_os_str().to_owned();
        name.push(if number == 1 { ".bak".to_owned() } else { format!(".bak{number}") });
        PathBuf::from(name)
    };
    let is_usable = |backup: &PathBuf| match host.find(backup) {
        Some(entry) => {
            entry.kind == FileKind::File && host.read(backup, MAX_FILE_BYTES).is_ok_and(|copy| copy == old)
        }
        None => true,
    };
    let backup = (1..).map(name).find(is_usable).expect("there are always more names");
    write(host, &backup, |out| out.write_all(&old))?;
    Ok(backup)
}

/// The files that a session has written or run to their end, each with a digest of its text then.
#[derive(Default)]
pub struct KnownFiles(foldhash::HashMap<PathBuf, (u64, Acquaintance)>);

#[derive(Clone, Copy, PartialEq)]
pub enum Acquaintance {
    Ran,
    SavedSession,
    SavedDefinition,
    Submitted,
}

impl KnownFiles {
    pub fn note(&mut self, host: &dyn Host, path: &Path, text: &str, how: Acquaintance) {
        self.0.insert(identity(host, path), (FixedState::default().hash_one(text), how));
    }

    /// `None` too if the file has changed since.
    pub fn acquaintance(&self, host: &dyn Host, path: &Path, text: &str) -> Option<Acquaintance> {
        let (digest, how) = *self.0.get(&identity(host, path))?;
        (digest == FixedState::default().hash_one(text)).then_some(how)
    }
}
