//! Paths in statements, and writing files so that nothing is lost if the writing fails.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::syntax::{Diagnostic, Source, Word};

/// A path in a script is relative to that script.
pub fn resolve(path: &Word, script: &Source) -> PathBuf {
    if let (Some(rest), Some(home)) = (path.text.strip_prefix("~/"), std::env::home_dir()) {
        return home.join(rest);
    }
    script.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(&*path.text)
}

/// The folder for what lasts from one session to the next. It may not exist yet.
pub fn state_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    Some(chosen.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("fhml"))
}

/// Makes a folder, with any above it, that only the user can look into.
pub fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// Replaces the file at `path` in one step, once all of `contents` is on the disk.
pub fn write_atomically(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    replace(path, contents).map_err(|error| {
        let diagnostic = Diagnostic::new(format!("cannot write `{}`: {}", path.display(), error.kind()));
        match error.kind() {
            io::ErrorKind::NotFound => diagnostic.help("its folder does not exist; make it first"),
            _ => diagnostic.help("nothing was changed; try another place"),
        }
    })
}

fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Through a link, it is the file behind it that changes.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        let mut device = BufWriter::new(fs::OpenOptions::new().write(true).open(&path)?);
        return contents(&mut device).and_then(|()| device.flush());
    }
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by hand, so that it gets the permissions of any new file, and not those of a secret.
    let temporary =
        tempfile::Builder::new().prefix(".fhml-").make_in(folder, |path| fs::File::create_new(path))?;
    let mut writer = BufWriter::new(temporary.as_file());
    contents(&mut writer)?;
    writer.flush()?;
    drop(writer);
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(&path).map(drop).map_err(|failure| failure.error)
}
