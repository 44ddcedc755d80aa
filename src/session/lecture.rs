//! Where a replay has got to, and the places that a stepped one can go back to.

use std::rc::Rc;

use super::workspace::Workspace;
use crate::diagnostic::{Place, Source};
use crate::limits::Limits;
use crate::outcome::Replayed;
use crate::syntax::Reader;

/// What a key asks of a script that is being stepped through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Shows the next statement, or the answer to the last.
    Next,
    /// Goes back to what was shown before.
    Back,
    /// Runs the rest without waiting.
    Rest,
    /// Goes to the prompt, until `continue`.
    Leave,
}

#[derive(Clone)]
pub struct Replay {
    pub source: Rc<Source>,
    pub reader: Reader,
    /// The limits that were in force when it began.
    pub limits: Limits,
    pub found: Replayed,
    /// The last statement that was run.
    pub last: Option<Place>,
    /// After a move that could not be made, the play is not the recorded one, nor is a query asked in it.
    pub has_lost_play: bool,
    pub has_lost_query: bool,
}

#[derive(Clone)]
pub struct Lecture {
    pub replay: Replay,
    /// One for each statement that has been shown, from just before it.
    pub stops: Vec<Stop>,
    pub statements: usize,
    /// The last statement that was shown has not been run.
    pub is_posed: bool,
    /// The workspace as the script had it, while the user is at the prompt.
    pub left: Option<Workspace>,
    /// It has been left because it has run to its end.
    pub is_over: bool,
}

#[derive(Clone)]
pub struct Stop {
    pub replay: Replay,
    pub workspace: Workspace,
    /// Whether the statement's answer waits for a key. A definition has none to guess.
    pub is_question: bool,
    /// The user has since worked at the prompt, and going back must not lose that.
    pub is_before_detour: bool,
}
