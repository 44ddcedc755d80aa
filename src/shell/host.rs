//! The shell as a host: the operating system, with Ctrl-C, a line of progress, and the state folder.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::journal::{Journal, make_private_folder};
use super::progress::Meter;
use crate::host::{FileEntry, FileKind, Host, Native, Progress, state_folder};

/// What is remembered is short, so a longer file is damaged.
const MOST_REMEMBERED_BYTES: u64 = 1 << 16;

pub struct Terminal {
    pub interrupt: Arc<AtomicBool>,
    pub meter: Rc<Meter>,
    pub journal: RefCell<Journal>,
}

impl Host for Terminal {
    fn find(&self, path: &Path) -> Option<FileEntry> {
        Native.find(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        Native.list(folder)
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        Native.read(path, most)
    }

    fn write(
        &self,
        path: &Path,
        contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        Native.write(path, contents)
    }

    fn home(&self) -> Option<PathBuf> {
        Native.home()
    }

    fn recall(&self, name: &str) -> Option<String> {
        let file =
            self.find(&state_folder::path()?.join(name)).filter(|entry| entry.kind == FileKind::File)?;
        String::from_utf8(self.read(&file.path, MOST_REMEMBERED_BYTES).ok()?).ok()
    }

    /// The shell works as well without, so a failure goes unsaid.
    fn remember(&self, name: &str, text: &str) {
        if let Some(folder) = state_folder::path().filter(|folder| make_private_folder(folder).is_ok()) {
            _ = self.write(&folder.join(name), &mut |file| file.write_all(text.as_bytes()));
        }
    }

    fn write_journal(&self, text: &str, is_whole: bool) -> io::Result<()> {
        let mut journal = self.journal.borrow_mut();
        if is_whole { journal.replace(text) } else { journal.add(text) }
    }

    fn ended_journals(&self) -> Vec<(PathBuf, Duration)> {
        Native.ended_journals()
    }

    fn drop_journal(&self, path: &Path) {
        _ = std::fs::remove_file(path);
    }

    fn now(&self) -> Duration {
        Native.now()
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    fn progress(&self, progress: Progress) {
        self.meter.show(progress);
    }

    fn threads(&self) -> usize {
        Native.threads()
    }
}
