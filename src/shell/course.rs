//! The shell's part in the lessons: turning pages, and keeping the student's progress on the disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::console::Console;
use crate::session::{CourseProgress, Session, files};
use crate::syntax::{Keyword, Statement};

const VERSION: u64 = 1;
const MOST_BYTES: u64 = 1 << 16;

impl Console {
    /// The statement that an empty line stands for: it turns a page that only waits to be read.
    pub fn enter_alone(&mut self) -> &'static str {
        let course = &self.session.workspace.course;
        if course.waits_for_reader() {
            return "tutorial";
        }
        if course.waits_for_task() {
            self.say(|screen| {
                screen.prose("It is your turn in the lesson. `tutorial` shows what it asks for.")
            });
        }
        ""
    }
}

/// Runs `statement` by `run`. The record is read when it is first needed, and written whenever it changes.
pub fn keeping_progress<T>(
    session: &mut Session,
    statement: &Statement,
    run: impl FnOnce(&mut Session) -> T,
) -> T {
    let progress = &mut session.workspace.course.progress;
    if statement.keyword == Keyword::Tutorial && *progress == CourseProgress::default() {
        *progress = recall();
    }
    let before = progress.clone();
    let result = run(session);
    if session.workspace.course.progress != before {
        remember(&session.workspace.course.progress);
    }
    result
}

fn path() -> Option<PathBuf> {
    Some(files::state_folder()?.join("tutorial.json"))
}

fn stored() -> Option<Value> {
    let file = File::open(path().filter(|path| path.is_file())?).ok()?;
    serde_json::from_str(&io::read_to_string(file.take(MOST_BYTES)).ok()?).ok()
}

/// The progress so far: none, if the file is missing, damaged or of another version.
fn recall() -> CourseProgress {
    let Some(stored) = stored().filter(|stored| stored["version"] == VERSION) else {
        return CourseProgress::default();
    };
    let number = |value: &Value| usize::try_from(value.as_u64()?).ok();
    CourseProgress {
        finished: stored["finished"].as_array().into_iter().flatten().filter_map(number).collect(),
        bookmark: number(&stored["lesson"]).zip(number(&stored["page"]).and_then(|page| page.checked_sub(1))),
    }
}

/// Writes `progress` down, if it can: the lessons work as well without.
fn remember(progress: &CourseProgress) {
    let is_newer = stored().is_some_and(|stored| stored["version"].as_u64() > Some(VERSION));
    let Some(path) = path().filter(|_| !is_newer) else { return };
    let object = json!({
        "version": VERSION,
        // Another shell may have finished lessons meanwhile.
        "finished": Vec::from_iter(&progress.finished | &recall().finished),
        "lesson": progress.bookmark.map(|(lesson, _)| lesson),
        "page": progress.bookmark.map(|(_, page)| page + 1),
    });
    _ = path.parent().map(files::make_private_folder);
    _ = files::write_atomically(&path, |file| writeln!(file, "{object}"));
}
