//! What commands return. Text and JSON are both views of these.

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use super::compared::{Compared, Minimised};
use super::repairs::{Repaired, Repairs};
use super::replayed::{Cue, Replayed, Results, Resumed};
use super::taught::{Example, Handout, Submission};
use super::values::{Entry, Remark, Stats, Verdict, Written};
use crate::diagnostic::Diagnostic;
use crate::explain::{ProofView, Stages, States, Strategy, Why};
use crate::limits::Limits;
use crate::play::{Hint, Log, View};
use crate::syntax::Keyword;
use crate::teaching::topics::Topic;
use crate::teaching::{Answered, Standing};

pub struct Report {
    pub keyword: Keyword,
    pub outcome: Outcome,
    pub warnings: Vec<Diagnostic>,
    pub elapsed: Duration,
    /// The next page of the lesson, if this statement is what it was waiting for.
    pub response: Option<Box<Page>>,
    /// The mark for an exercise whose play this statement has ended.
    pub mark: Option<Box<Answered>>,
    pub results: Results,
    /// A replay decides for itself whether a failure is news.
    pub is_replayed: bool,
    /// It explains a failure that `repair` would take on.
    pub points_to_repair: bool,
    /// The user has not seen its statement, so a verdict needs its query beside it.
    pub is_unannounced: bool,
    /// In the page, what its buttons are about.
    pub topic: Option<String>,
}

impl Report {
    pub fn new(keyword: Keyword, outcome: Outcome) -> Self {
        let (warnings, elapsed, results, response, mark, topic) = Default::default();
        Self {
            keyword,
            outcome,
            warnings,
            elapsed,
            response,
            mark,
            results,
            is_replayed: false,
            points_to_repair: false,
            is_unannounced: false,
            topic,
        }
    }

    /// Whether this is only for people to read, and not the answer to a command.
    pub fn is_cue(&self) -> bool {
        matches!(self.outcome, Outcome::Cue(_) | Outcome::Paused | Outcome::SteppedBack)
    }
}

pub enum Outcome {
    /// What a definition or a `load` has made.
    Defined(Vec<Entry>),
    /// A script has run; its statements had reports of their own.
    Ran(PathBuf),
    Listed(Vec<Entry>),
    /// Text that parses back.
    Shown(String),
    /// A definition, for the user to change and enter again.
    Edit(String),
    Forgotten(Vec<Entry>),
    Checked(Verdict),
    Compared(Box<Compared>),
    Minimised(Box<Minimised>),
    Stats(Box<Stats>),
    Explained(Box<Why>),
    Repairs(Rc<Repairs>),
    Repaired(Box<Repaired>),
    Proof(ProofView),
    Strategy(Strategy),
    States(States),
    Stages(Rc<Stages>),
    Played(Box<View>),
    Hint(Hint),
    Log(Log),
    Remark(Remark),
    /// A picture, an exported game or a saved session, and what is in it.
    Wrote {
        file: PathBuf,
        written: Written,
    },
    Page(Box<Page>),
    Lessons(Vec<Chapter>),
    ExerciseDefined(Standing),
    Exercises(Vec<Standing>),
    Posed(Standing),
    ExerciseHint(Rc<str>),
    Answered(Answered),
    Example(Box<Example>),
    HandedOut(Handout),
    Submitted(Submission),
    Cue(Cue),
    /// A lecture waits for a key.
    Paused,
    SteppedBack,
    /// A lecture goes on, with these definitions of its own in the place of those that were tried meanwhile.
    Continued(Vec<Rc<str>>),
    Replayed(Replayed),
    Resumed(Resumed),
    /// Each setting with its value, and the limits, which tell a default from a choice.
    Settings(Vec<(&'static str, String)>, Limits),
    /// One topic, or the list of them all.
    Help(Option<Topic>),
    Quit,
}

impl Outcome {
    /// Whether this is a failed `assert`, a wrong `answer` or a replay that differs.
    pub fn is_failure(&self) -> bool {
        match self {
            Self::Checked(verdict) => verdict.is_failed_assertion(),
            Self::Answered(answered) => answered.mistake.is_some(),
            Self::Replayed(replayed) | Self::Resumed(Resumed { replayed, .. }) => {
                !replayed.differences.is_empty()
            }
            _ => false,
        }
    }
}

pub struct Page {
    pub lesson: usize,
    pub title: &'static str,
    /// Counted from 1.
    pub number: usize,
    pub pages: usize,
    pub blocks: Vec<Block>,
    pub ending: Ending,
}

pub enum Block {
    /// Lines of comment, with their marks.
    Paragraph(Vec<String>),
    /// A statement as written, with what it gave.
    Ran(String, Box<Report>),
}

pub enum Ending {
    More,
    /// The student is to answer the exercise that was just posed.
    Answer,
    /// The student is to type this.
    Command(String),
    /// With the lesson to take next, if any is left.
    Finished(Option<(usize, &'static str)>),
}

/// A lesson in the table of contents.
pub struct Chapter {
    pub number: usize,
    pub title: &'static str,
    pub is_finished: bool,
    pub is_next: bool,
}
