//! Paths in statements, and writing files so that nothing is lost if the writing fails.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Source};
use crate::host::{Host, Native};
use crate::syntax::Word;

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
    mut contents: impl FnMut(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    Native.write(path, &mut contents).map_err(|error| {
        let diagnostic = Diagnostic::new(format!("cannot write `{}`: {}", path.display(), error.kind()));
        match error.kind() {
            io::ErrorKind::NotFound => diagnostic.help("its folder does not exist; make it first"),
            _ => diagnostic.help("nothing was changed; try another place"),
        }
    })
}
