//! What commands return. Text and JSON are both views of these.

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use super::saved::Results;
use super::{Answered, Chapter, Cue, Page, Replayed, Resumed, Standing};
use crate::diagnostic::{Diagnostic, Place, Source};
use crate::explain::{Event, Hint, ProofView, States, Strategy, View, Why};
use crate::game::Effort;
use crate::logic::{Definition, Measures};
use crate::model::Model;
use crate::player::Player;
use crate::syntax::Keyword;

pub struct Report {
    pub keyword: Keyword,
    pub outcome: Outcome,
    pub warnings: Vec<Diagnostic>,
    pub elapsed: Duration,
    /// The next page of the lesson, if this statement is what it was waiting for.
    pub response: Option<Box<Page>>,
    pub results: Results,
    /// A replay decides for itself whether a failure is news.
    pub is_replayed: bool,
}

impl Report {
    pub(super) fn new(keyword: Keyword, outcome: Outcome) -> Self {
        let (warnings, elapsed, results) = Default::default();
        Self { keyword, outcome, warnings, elapsed, response: None, results, is_replayed: false }
    }

    /// Whether this is only for people to read, and not the answer to a command.
    pub fn is_cue(&self) -> bool {
        matches!(self.outcome, Outcome::Cue(_))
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
    Checked(Verdict),
    Stats(Box<Stats>),
    /// With the file that the model's transitions are written in.
    Explained(Box<Why>, Option<Rc<Source>>),
    Proof(ProofView),
    Strategy(Strategy),
    States(States),
    Played(Box<View>),
    Hint(Hint),
    Log(Vec<Event>),
    Remark(&'static str),
    /// A picture, an exported game or a saved session, and what is in it.
    Wrote {
        file: PathBuf,
        remark: String,
    },
    Page(Box<Page>),
    Lessons(Vec<Chapter>),
    ExerciseDefined(Standing),
    Exercises(Vec<Standing>),
    Posed(Standing),
    ExerciseHint(Rc<str>),
    Answered(Answered),
    Cue(Cue),
    Replayed(Replayed),
    Resumed(Resumed),
    /// Each setting with its value.
    Settings(Vec<(&'static str, String)>),
    /// One topic, or the list of them all.
    Help(Option<super::help::Topic>),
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

pub enum Entry {
    Model(Rc<str>, Rc<dyn Model>),
    Formula(Rc<Definition>),
}

pub struct Verdict {
    pub title: String,
    pub winner: Player,
    pub effort: Effort,
    /// For an `assert`, whether it says that the formula holds, and where it stands.
    pub asserted: Option<(bool, Place)>,
}

impl Verdict {
    pub fn is_failed_assertion(&self) -> bool {
        self.asserted.as_ref().is_some_and(|(holds, _)| Player::claiming(*holds) != self.winner)
    }
}

pub struct Stats {
    pub verdict: Verdict,
    pub measures: Measures,
    /// The most names that a state holds, constants included.
    pub register_index: usize,
    /// Whether that is only the most among the states that were met.
    pub register_index_is_partial: bool,
    pub orbits: usize,
    pub reductions: bool,
    pub tracks_history: bool,
    pub counts_history: bool,
}
