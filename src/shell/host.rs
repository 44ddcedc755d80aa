//! The shell as a host: the operating system, with Ctrl-C and a line of progress.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::progress::Meter;
use crate::host::{Entry, Host, Native, Progress};

pub struct Terminal {
    pub interrupt: Arc<AtomicBool>,
    pub meter: Rc<Meter>,
}

impl Host for Terminal {
    fn find(&self, path: &Path) -> Option<Entry> {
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
