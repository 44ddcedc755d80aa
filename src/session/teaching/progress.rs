//! The student's progress, which the host keeps from one session to the next.

use serde_json::{Value, json};

use crate::session::course::CourseProgress;
use crate::session::state::Session;

const NAME: &str = "tutorial.json";
const VERSION: u64 = 1;

impl Session {
    /// The progress is only read when it is first needed.
    pub(super) fn recall_progress(&mut self) {
        if self.workspace.course.progress == CourseProgress::default() {
            self.workspace.course.progress = read(&self.stored_progress());
        }
    }

    pub(super) fn remember_progress(&self) {
        let (progress, stored) = (&self.workspace.course.progress, self.stored_progress());
        if stored["version"].as_u64() > Some(VERSION) {
            return;
        }
        let object = json!({
            "version": VERSION,
            // Another shell may have finished lessons meanwhile.
            "finished": Vec::from_iter(&progress.finished | &read(&stored).finished),
            "lesson": progress.bookmark.map(|(lesson, _)| lesson),
            "page": progress.bookmark.map(|(_, page)| page + 1),
        });
        self.host.remember(NAME, &format!("{object}\n"));
    }

    fn stored_progress(&self) -> Value {
        self.host.recall(NAME).and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
    }
}

/// No progress, if `stored` is missing, damaged or of another version.
fn read(stored: &Value) -> CourseProgress {
    if stored["version"] != VERSION {
        return CourseProgress::default();
    }
    let number = |value: &Value| usize::try_from(value.as_u64()?).ok();
    CourseProgress {
        finished: stored["finished"].as_array().into_iter().flatten().filter_map(number).collect(),
        bookmark: number(&stored["lesson"]).zip(number(&stored["page"]).and_then(|page| page.checked_sub(1))),
    }
}
