//! Exercises, and what is found of the answers to them.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Place};
use crate::import::NamedModel;
use crate::player::Player;
use crate::syntax::Subject;

pub struct Exercise {
    pub name: Rc<str>,
    pub text: Rc<str>,
    pub cases: Vec<Rc<Case>>,
    pub hints: Vec<Rc<str>>,
}

/// An exercise, and how the user has fared with it.
#[derive(Clone)]
pub struct Standing {
    pub exercise: Rc<Exercise>,
    /// Whether the latest answer was right.
    pub is_solved: bool,
    hints_given: usize,
}

pub struct Case {
    /// The verdict that a right answer has here.
    pub wanted: Player,
    /// `m at q('a)`, as written.
    pub title: String,
    pub subject: Subject,
    /// The model as it stood when the exercise was defined.
    pub named: NamedModel,
    /// The teacher's reason for the verdict.
    pub reason: Option<Rc<str>>,
}

pub struct Answered {
    pub exercise: Rc<Exercise>,
    pub place: Place,
    pub mistake: Option<Mistake>,
    /// The exercise to go on with.
    pub next: Option<Rc<str>>,
}

pub struct Mistake {
    /// The first case on which the answer has the other verdict.
    pub case: Rc<Case>,
    /// Whether the name of the case's model has since been given to another.
    pub is_redefined: bool,
    pub hint: Option<Rc<str>>,
}

impl Answered {
    /// `right` or `wrong`.
    pub fn result(&self) -> &'static str {
        if self.mistake.is_none() { "right" } else { "wrong" }
    }
}

impl Standing {
    pub fn new(exercise: Rc<Exercise>) -> Self {
        Self { exercise, is_solved: false, hints_given: 0 }
    }

    /// The last hint stays.
    pub fn next_hint(&mut self) -> Option<Rc<str>> {
        self.hints_given += 1;
        self.exercise.hints.get(self.hints_given - 1).or(self.exercise.hints.last()).cloned()
    }
}

pub struct Marks {
    /// Each exercise's name, with the mark for its last answer.
    pub marks: Vec<(Rc<str>, Mark)>,
    /// Faults that belong to no exercise, and statements that were left out.
    pub remarks: Vec<Diagnostic>,
}

pub enum Mark {
    Unanswered,
    /// With the answer's warnings.
    Answered(Answered, Vec<Diagnostic>),
    Error(Diagnostic),
}

impl Mark {
    pub fn result(&self) -> &'static str {
        match self {
            Self::Unanswered => "unanswered",
            Self::Answered(answered, _) => answered.result(),
            Self::Error(_) => "error",
        }
    }
}

impl Marks {
    pub fn right(&self) -> usize {
        let is_right = |mark: &Mark| matches!(mark, Mark::Answered(Answered { mistake: None, .. }, _));
        self.marks.iter().filter(|(_, mark)| is_right(mark)).count()
    }
}
