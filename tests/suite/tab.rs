//! The page's session without a browser: a host that keeps all in memory, and can be reloaded.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use fhml::page::{self, Page};
use fhml::{FileEntry, FileKind, Host, Reply, Step};
use serde_json::Value;

/// What outlives a tab. The journal and the tutorial's progress are files too.
#[derive(Clone, Default)]
pub struct Storage(pub Rc<RefCell<BTreeMap<String, String>>>);

impl Storage {
    pub fn get(&self, name: &str) -> Option<String> {
        self.0.borrow().get(name).cloned()
    }

    pub fn put(&self, name: &str, text: &str) {
        self.0.borrow_mut().insert(name.to_owned(), text.to_owned());
    }
}

impl Host for Storage {
    fn find(&self, path: &Path) -> Option<FileEntry> {
        self.0
            .borrow()
            .contains_key(path.to_str()?)
            .then(|| FileEntry { path: path.into(), kind: FileKind::File })
    }

    fn read(&self, path: &Path, _: u64) -> io::Result<Vec<u8>> {
        self.get(&path.to_string_lossy()).map(String::into_bytes).ok_or(ErrorKind::NotFound.into())
    }

    fn write(
        &self,
        path: &Path,
        contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut bytes = Vec::new();
        contents(&mut bytes).map(|()| self.put(&path.to_string_lossy(), &String::from_utf8_lossy(&bytes)))
    }

    fn recall(&self, name: &str) -> Option<String> {
        self.get(name)
    }

    fn remember(&self, name: &str, text: &str) {
        self.put(name, text);
    }

    fn write_journal(&self, text: &str, is_whole: bool) -> io::Result<()> {
        let earlier = self.get("journal").filter(|_| !is_whole).unwrap_or_default();
        self.put("journal", &(earlier + text));
        Ok(())
    }

    fn ended_journals(&self) -> Vec<(PathBuf, Duration)> {
        vec![("journal".into(), Duration::ZERO)]
    }
}

pub struct Tab {
    pub page: Page,
    pub storage: Storage,
    /// Each button of the log so far: its statement, and its topic.
    pub buttons: Vec<(String, String)>,
}

impl Tab {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let storage = Storage::default();
        files.iter().for_each(|(name, text)| storage.put(name, text));
        let mut tab = Self { page: Page::with_host(storage.clone()), storage, buttons: Vec::new() };
        tab.reload();
        tab
    }

    /// Gives what it says is missing.
    pub fn reload(&mut self) -> String {
        self.page = Page::with_host(self.storage.clone());
        let warning = self.page.session.restore(&self.storage.get("journal").unwrap_or_default());
        warning.map(|warning| warning.to_string()).unwrap_or_default()
    }

    pub fn enter(&mut self, typed: &str) -> String {
        let mut replies = Vec::new();
        self.page.session.enter(typed, |reply| replies.push(reply));
        self.shown(&replies)
    }

    pub fn step(&mut self, step: Step) -> String {
        let mut replies = Vec::new();
        self.page.session.step(step, |reply| replies.push(reply));
        self.shown(&replies)
    }

    /// Clicks the button with this number among all so far.
    pub fn click(&mut self, button: usize) -> String {
        let (statement, topic) = &self.buttons[button];
        let meant = self.page.meant(statement, topic);
        meant["text"].as_str().map_or_else(|| meant.to_string(), |text| self.enter(text))
    }

    pub fn scene(&self, view: &str) -> Value {
        self.page.scene(view, None, [640.0, 420.0, 11.0])
    }

    fn shown(&mut self, replies: &[Reply]) -> String {
        for (reply, _) in replies.iter().map(|reply| page::reply(reply, "", "")) {
            let lines = reply["lines"].as_array().unwrap().iter();
            let statements =
                lines.flat_map(|line| line["pieces"].as_array().unwrap()).filter_map(|it| it[2].as_str());
            let topic = reply["topic"].as_str().unwrap_or_default();
            self.buttons.extend(statements.map(|statement| (statement.to_owned(), topic.to_owned())));
        }
        replies.iter().map(ToString::to_string).collect()
    }
}
