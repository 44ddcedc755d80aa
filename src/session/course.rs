//! Where the student is in the lessons, and what the current page waits for.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::outcome::{Chapter, Outcome};
use crate::player::Player;
use crate::syntax::Keyword;
use crate::teaching::lesson::{self, LESSONS};

#[derive(Clone, Default)]
pub struct Course {
    pub progress: CourseProgress,
    pub waiting: Option<Waiting>,
}

/// What is worth remembering from one run of the program to the next.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CourseProgress {
    pub finished: BTreeSet<usize>,
    /// The lesson, and the index of the page in it, that `tutorial` shows.
    pub bookmark: Option<(usize, usize)>,
}

#[derive(Clone)]
pub enum Waiting {
    /// For `tutorial`, or an empty line.
    Reader,
    Answer(Rc<str>),
    /// For this command about the query with this title.
    Command(Keyword, String),
    /// For a play of the query with this title, on the side of `user`, to end as well as it can.
    Play {
        title: String,
        user: Player,
        winner: Player,
        has_begun: bool,
    },
}

impl Course {
    /// Whether a page has been shown, and only waits to be read.
    pub fn waits_for_reader(&self) -> bool {
        matches!(self.waiting, Some(Waiting::Reader))
    }

    /// Whether a page has asked the student to type something.
    pub fn waits_for_task(&self) -> bool {
        self.waiting.is_some() && !self.waits_for_reader()
    }

    /// Where `tutorial` goes on.
    pub fn next(&self) -> Option<(usize, usize)> {
        let CourseProgress { finished, bookmark } = &self.progress;
        let bookmark = bookmark.filter(|(lesson, _)| (1..=LESSONS).contains(lesson));
        bookmark.or_else(|| (1..=LESSONS).find(|lesson| !finished.contains(lesson)).map(|lesson| (lesson, 0)))
    }

    pub fn contents(&self) -> Outcome {
        let chapter = |number| Chapter {
            number,
            title: lesson::title(number),
            is_finished: self.progress.finished.contains(&number),
            is_next: self.next().is_some_and(|(lesson, _)| lesson == number),
        };
        Outcome::Lessons((1..=LESSONS).map(chapter).collect())
    }
}
