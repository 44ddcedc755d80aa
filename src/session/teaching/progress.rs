//! The student's progress, which the host keeps from one session to the next.

use serde_json::{Value, json};

use crate::session::course::CourseProgress;
use crate::session::state::Session;
use crate::teaching::lesson::LESSONS;

const NAME: &str = "tutorial.json";
const VERSION: u64 = 1;

impl Session {
    /// The session keeps its own bookmark, but lessons that another has finished count here too.
    pub(super) fn recall_progress(&mut self) {
        let CourseProgress { finished, bookmark } = CourseProgress::read(&self.stored_progress());
        let course = &mut self.workspace.course;
        if course.progress == CourseProgress::default() {
            course.progress.bookmark = bookmark;
        }
        course.progress.finished.extend(finished);
    }

    pub(super) fn remember_progress(&self) {
        let (mut progress, stored) = (self.workspace.course.progress.clone(), self.stored_progress());
        if stored["version"].as_u64() <= Some(VERSION) {
            progress.finished.extend(CourseProgress::read(&stored).finished);
            self.host.remember(NAME, &format!("{}\n", progress.json()));
        }
    }

    fn stored_progress(&self) -> Value {
        self.host.recall(NAME).and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
    }
}

impl CourseProgress {
    pub(in crate::session) fn json(&self) -> Value {
        json!({
            "version": VERSION,
            "finished": Vec::from_iter(&self.finished),
            "lesson": self.bookmark.map(|(lesson, _)| lesson),
            "page": self.bookmark.map(|(_, page)| page + 1),
        })
    }

    /// No progress, if `stored` is missing, damaged or of another version.
    pub(in crate::session) fn read(stored: &Value) -> Self {
        if stored["version"] != VERSION {
            return Self::default();
        }
        let number = |value: &Value| usize::try_from(value.as_u64()?).ok();
        let lesson = number(&stored["lesson"]).filter(|lesson| (1..=LESSONS).contains(lesson));
        Self {
            finished: stored["finished"].as_array().into_iter().flatten().filter_map(number).collect(),
            bookmark: lesson.zip(number(&stored["page"]).and_then(|page| page.checked_sub(1))),
        }
    }
}
