//! What a front end supplies to a session.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The world outside a [`Session`](crate::Session).
///
/// Every method has a default that offers nothing, so a host supplies only what it has.
///
/// ```
/// use std::{io, path::Path};
///
/// struct OneFile;
///
/// impl fhml::Host for OneFile {
///     fn read(&self, _: &Path, _: u64) -> io::Result<Vec<u8>> {
///         Ok(b"des (0, 1, 1)\n(0, tick, 0)".to_vec())
///     }
/// }
///
/// let mut session = fhml::Session::with_host(OneFile);
/// let replies = session.run(r#"load "clock.aut"; check clock |= [_*] <tick> true"#)?;
/// assert_eq!(replies[1].holds(), Some(true));
/// # Ok::<(), fhml::Error>(())
/// ```
#[allow(unused_variables)]
pub trait Host {
    /// What is at `path`, if anything is.
    fn find(&self, path: &Path) -> Option<FileEntry> {
        None
    }

    /// The names of the entries of a folder, in any order.
    fn list(&self, folder: &Path) -> Vec<String> {
        Vec::new()
    }

    /// The contents of a file.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::FileTooLarge`] if it has more than `most` bytes, and [`ErrorKind::NotFound`] if there is none.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        Err(ErrorKind::NotFound.into())
    }

    /// Replaces a file by what `contents` writes, or adds that to a stream.
    ///
    /// # Errors
    ///
    /// Those of `contents` too. After an error the file must be as it was.
    fn write(
        &self,
        path: &Path,
        contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }

    /// The folder that `~` stands for.
    fn home(&self) -> Option<PathBuf> {
        None
    }

    /// What [`Self::remember`] was last given under `name`, in this session or an earlier one.
    fn recall(&self, name: &str) -> Option<String> {
        None
    }

    /// Keeps a short text for later sessions, such as the progress in the tutorial.
    fn remember(&self, name: &str, text: &str) {}

    /// Adds `text` to the journal, or replaces the journal by it if it `is_whole`. The journal is a script that
    /// brings this session back, and is kept up to date by [`Session::enter`](crate::Session::enter).
    ///
    /// # Errors
    ///
    /// If adding fails, the whole is offered. If that fails, the user is told, and the journal is given up.
    fn write_journal(&self, text: &str, is_whole: bool) -> io::Result<()> {
        Ok(())
    }

    /// The journals of sessions that have ended, latest first, each with its age. `resume` reads them.
    fn ended_journals(&self) -> Vec<(PathBuf, Duration)> {
        Vec::new()
    }

    /// Says that all of an ended journal is now in this session's own.
    fn drop_journal(&self, path: &Path) {}

    /// The time since any fixed moment.
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    /// Whether the user wants the running statement to end. It is asked every few milliseconds.
    fn is_interrupted(&self) -> bool {
        false
    }

    /// Tells how far the running statement has come, as often as [`Self::is_interrupted`] is asked.
    fn progress(&self, progress: Progress) {}

    /// How many threads a statement may keep busy, its own among them. No result depends on it.
    fn threads(&self) -> usize {
        1
    }
}

/// Something that a path leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileEntry {
    /// The same for all the paths that lead to it.
    pub path: PathBuf,
    /// What it is.
    pub kind: FileKind,
}

/// What a path can lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// Its contents are lost when it is written.
    File,
    /// It has entries.
    Folder,
    /// A device or a pipe: writing to it loses nothing, and reading from it may wait.
    Stream,
}

/// How far a long computation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The positions of the game so far; zero for work that builds none.
    pub positions: u64,
    /// The time since the statement began.
    pub elapsed: Duration,
}

/// The host of work that must reach nothing outside itself.
pub struct Isolated;

impl Host for Isolated {}
