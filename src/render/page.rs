//! The few words that only the page has.

use super::text::{Text, text};
use crate::outcome::{Bookmark, SessionSubject};
use crate::words::{joined, shortened};

const LONGEST_LABEL: usize = 70;

/// The line beside a lecture's buttons.
pub fn keys(Bookmark { shown, total, .. }: Bookmark) -> String {
    format!("{shown} of {total}")
}

/// What the list of sessions calls one.
pub fn title(SessionSubject { lecture, lesson, names }: SessionSubject) -> String {
    let parts = lecture.into_iter().chain(lesson.map(|number| format!("lesson {number}"))).chain(names);
    shortened(&joined(parts, ", "), LONGEST_LABEL).to_string()
}

pub fn latest(statement: &str) -> String {
    shortened(statement.lines().next().unwrap_or_default(), LONGEST_LABEL).to_string()
}

/// For a button whose query cannot be asked again.
pub fn bygone(title: &str, redefined: Option<&str>) -> Text {
    let query = Text::code(shortened(title, LONGEST_LABEL));
    match redefined {
        Some(name) => text!(
            "That button is about {}, from before {} was redefined. Ask the query again for the new one.",
            query,
            Text::code(name)
        ),
        None => {
            text!("That button is about {}, which is no longer the last query. Ask it again first.", query)
        }
    }
}
