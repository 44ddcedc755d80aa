//! What a replay shows and finds.

use std::fmt;
use std::time::Duration;

use super::values::Entry;
use crate::diagnostic::Place;
use crate::play::View;

/// What an audience sees before a statement runs, or after the last.
pub struct Cue {
    pub comments: Vec<String>,
    pub prompt: &'static str,
    pub statement: Option<String>,
}

/// What a command found, in the words of its `//=` lines: only what every solver must agree on.
#[derive(Clone, Default)]
pub struct Results {
    /// Of a query or an answer.
    pub verdict: Option<&'static str>,
    /// Of a play that is over.
    pub ending: Option<&'static str>,
    /// Of `states` and `stages`.
    pub states: Vec<StateResult>,
}

/// It displays as its `//=` line has it.
#[derive(Clone)]
pub struct StateResult {
    pub state: String,
    pub result: String,
}

impl StateResult {
    /// What the lines of such results start with.
    pub const MARK: &str = "at ";

    /// Whether the `//=` line `recorded` is about this state.
    pub fn is_subject_of(&self, recorded: &str) -> bool {
        let rest = recorded.strip_prefix(Self::MARK).and_then(|rest| rest.strip_prefix(&self.state));
        rest.is_some_and(|rest| rest.starts_with(": "))
    }
}

impl fmt::Display for StateResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}: {}", Self::MARK, self.state, self.result)
    }
}

#[derive(Clone, Default)]
pub struct Replayed {
    pub file: String,
    pub commands: usize,
    pub compared: usize,
    /// The statements that were not run, because they follow from a move that could not be made.
    pub skipped: usize,
    pub differences: Vec<Difference>,
    /// The last line that was run, if the user left the script there; 0 for none.
    pub left_after: Option<usize>,
}

#[derive(Clone)]
pub struct Difference {
    pub place: Place,
    pub line: usize,
    pub kind: DifferenceKind,
}

#[derive(Clone)]
pub enum DifferenceKind {
    /// `now` is `None` if the statement has no result of that kind.
    Result {
        recorded: String,
        now: Option<String>,
    },
    /// A state that is reached now, and has no recorded result.
    NewState(String),
    PlayGoesOn {
        recorded: String,
    },
    FailedAssertion,
    WrongAnswer,
    /// With the message of the move's error.
    IllegalMove(String),
    /// One that was found before the session was restored, as it was worded then.
    Worded(String),
}

pub struct Resumed {
    pub replayed: Replayed,
    pub age: Duration,
    pub entries: Vec<Entry>,
    /// The play or simulation that was going on.
    pub view: Option<Box<View>>,
    pub subject: Box<SessionSubject>,
}

/// What a session is in the middle of, and the first names that it defines.
pub struct SessionSubject {
    /// The name of its script.
    pub lecture: Option<String>,
    pub lesson: Option<usize>,
    pub names: Vec<String>,
}

/// How far a lecture has got, in statements.
#[derive(Clone, Copy)]
pub struct Bookmark {
    pub shown: usize,
    pub total: usize,
    /// Whether the next key shows the answer to the last of them.
    pub is_posed: bool,
}
