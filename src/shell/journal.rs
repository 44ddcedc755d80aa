//! This shell's journal: a file of its own, which it keeps locked so that no other shell resumes it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::host::state_folder;

/// How many journals are kept, besides those of other running shells.
const KEPT: usize = 20;

#[derive(Default)]
pub struct Journal(Option<(File, PathBuf)>);

/// Makes a folder, with any above it, that only the user can look into.
pub fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

impl Journal {
    /// Fails if the file has been deleted meanwhile.
    pub fn add(&mut self, text: &str) -> io::Result<()> {
        let (file, _) = self.0.as_mut().filter(|(_, path)| path.exists()).ok_or(ErrorKind::NotFound)?;
        file.write_all(text.as_bytes())
    }

    /// The earlier file goes only when the new one is whole.
    pub fn replace(&mut self, text: &str) -> io::Result<()> {
        let folder = state_folder::journals().ok_or_else(|| io::Error::other("there is no home folder"))?;
        let new = create(&folder, text)
            .map_err(|error| io::Error::other(format!("in `{}`, {}", folder.display(), error.kind())))?;
        if let Some((file, path)) = self.0.replace(new) {
            drop(file);
            _ = fs::remove_file(path);
        }
        Ok(())
    }
}

fn create(folder: &Path, text: &str) -> io::Result<(File, PathBuf)> {
    make_private_folder(folder)?;
    state_folder::ended_journals().into_iter().skip(KEPT - 1).for_each(|(path, _)| _ = fs::remove_file(path));
    let (mut file, path) = tempfile::Builder::new().prefix("").suffix(".fhml").tempfile_in(folder)?.keep()?;
    file.lock()?;
    file.write_all(text.as_bytes())?;
    Ok((file, path))
}
