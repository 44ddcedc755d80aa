//! The page as a host. `web/page/folder.ts` says what its files are.

use std::cell::Cell;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use fhml::{FileEntry, FileKind, Host, Progress};
use wasm_bindgen::prelude::wasm_bindgen;

/// The one journal that `resume` can read. No file's name has a slash.
const EARLIER: &str = "sessions/earlier";
const PROGRESS_PAUSE: Duration = Duration::from_millis(100);

#[wasm_bindgen]
extern "C" {
    /// What `web/page/worker.ts` supplies.
    pub type World;

    #[wasm_bindgen(method)]
    fn names(this: &World) -> Vec<String>;
    #[wasm_bindgen(method)]
    fn find(this: &World, path: &str) -> Option<String>;
    #[wasm_bindgen(method)]
    fn size(this: &World, path: &str) -> Option<f64>;
    #[wasm_bindgen(method)]
    fn namesake(this: &World, path: &str) -> Option<String>;
    #[wasm_bindgen(method)]
    fn read(this: &World, path: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(method)]
    fn write(this: &World, path: &str, bytes: Vec<u8>);
    #[wasm_bindgen(method)]
    fn recall(this: &World, name: &str) -> Option<String>;
    #[wasm_bindgen(method)]
    fn remember(this: &World, name: &str, text: &str);
    #[wasm_bindgen(method)]
    fn journal(this: &World, text: &str, is_whole: bool);
    #[wasm_bindgen(method, js_name = earlierJournal)]
    fn earlier_journal(this: &World) -> Option<String>;
    /// In seconds.
    #[wasm_bindgen(method, js_name = earlierAge)]
    fn earlier_age(this: &World) -> f64;
    /// In milliseconds.
    #[wasm_bindgen(method)]
    fn now(this: &World) -> f64;
    #[wasm_bindgen(method)]
    fn progress(this: &World, positions: f64);
    /// `whole` is all the text of an answer that `json` has only the start of.
    #[wasm_bindgen(method)]
    pub fn reply(this: &World, json: &str, whole: Option<String>);
}

pub struct Tab {
    pub world: World,
    /// In milliseconds.
    patience: Cell<f64>,
    is_overdue: Cell<bool>,
    /// How long the statement had run when the page was last told of it.
    told: Cell<Duration>,
}

impl Tab {
    pub fn new(world: World) -> Self {
        Self { world, patience: Cell::new(f64::INFINITY), is_overdue: Cell::default(), told: Cell::default() }
    }

    /// Does `work`, in which a statement is interrupted once it has taken `patience` milliseconds.
    pub fn within<T>(&self, patience: f64, work: impl FnOnce() -> T) -> T {
        self.patience.set(patience);
        let result = work();
        self.patience.set(f64::INFINITY);
        self.is_overdue.set(false);
        result
    }
}

pub struct Browser(pub Rc<Tab>);

fn text(path: &Path) -> &str {
    path.to_str().unwrap_or_default()
}

impl Host for Browser {
    fn find(&self, path: &Path) -> Option<FileEntry> {
        self.0.world.find(text(path)).map(|found| FileEntry { path: found.into(), kind: FileKind::File })
    }

    fn list(&self, _: &Path) -> Vec<String> {
        self.0.world.names()
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let world = &self.0.world;
        if let Some(other) = world.namesake(text(path)) {
            return Err(io::Error::other(format!(
                "a browser gives files without their folders, and the one of this name was read as `{other}`; \
                 open the other file now, or give it a name of its own"
            )));
        }
        let bytes = match world.size(text(path)) {
            _ if path == Path::new(EARLIER) => world.earlier_journal().map(String::into_bytes),
            Some(size) if size > most as f64 => return Err(ErrorKind::FileTooLarge.into()),
            _ => world.read(text(path)),
        };
        bytes.ok_or(ErrorKind::NotFound.into())
    }

    fn write(
        &self,
        path: &Path,
        contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if text(path).is_empty() || text(path).ends_with(['/', '\\']) {
            return Err(ErrorKind::InvalidFilename.into());
        }
        let mut bytes = Vec::new();
        contents(&mut bytes).map(|()| self.0.world.write(text(path), bytes))
    }

    fn recall(&self, name: &str) -> Option<String> {
        self.0.world.recall(name)
    }

    fn remember(&self, name: &str, text: &str) {
        self.0.world.remember(name, text);
    }

    /// The page stores it later, and says itself if it cannot.
    fn write_journal(&self, text: &str, is_whole: bool) -> io::Result<()> {
        self.0.world.journal(text, is_whole);
        Ok(())
    }

    fn ended_journals(&self) -> Vec<(PathBuf, Duration)> {
        vec![(EARLIER.into(), Duration::try_from_secs_f64(self.0.world.earlier_age()).unwrap_or_default())]
    }

    fn now(&self) -> Duration {
        Duration::from_micros((self.0.world.now() * 1000.0) as u64)
    }

    fn is_interrupted(&self) -> bool {
        self.0.is_overdue.take()
    }

    fn progress(&self, Progress { positions, elapsed, .. }: Progress) {
        let Tab { world, patience, is_overdue, told } = &*self.0;
        is_overdue.set(elapsed.as_secs_f64() * 1000.0 > patience.get());
        if elapsed.abs_diff(told.get()) > PROGRESS_PAUSE {
            told.set(elapsed);
            world.progress(positions as f64);
        }
    }
}
