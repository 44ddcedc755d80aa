//! The marks for one student's file.

use std::rc::Rc;

use super::answered::{Answered, Mistake};
use super::exercise::Exercise;
use super::points::Points;
use crate::diagnostic::Diagnostic;

pub struct Marks {
    /// Each exercise, with the mark for its last answer.
    pub marks: Vec<(Rc<Exercise>, Mark)>,
    /// Faults that belong to no exercise, and statements that were left out.
    pub remarks: Vec<Diagnostic>,
}

pub enum Mark {
    Unanswered,
    /// With the answer's warnings.
    Answered(Box<Answered>, Vec<Diagnostic>),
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

    pub fn is_right(&self) -> bool {
        matches!(self, Self::Answered(answered, _) if answered.mistake.is_none())
    }

    pub fn mistake(&self) -> Option<(&Answered, &Mistake)> {
        let Self::Answered(answered, _) = self else { return None };
        Some((answered, answered.mistake.as_ref()?))
    }

    pub fn earned(&self, exercise: &Exercise) -> Points {
        if self.is_right() { exercise.points } else { Points::default() }
    }
}

impl Marks {
    pub fn unanswered(exercises: impl IntoIterator<Item = Rc<Exercise>>) -> Self {
        let marks = exercises.into_iter().map(|exercise| (exercise, Mark::Unanswered)).collect();
        Self { marks, remarks: Vec::new() }
    }

    pub fn right(&self) -> usize {
        self.marks.iter().filter(|(_, mark)| mark.is_right()).count()
    }

    pub fn is_all_right(&self) -> bool {
        self.right() == self.marks.len()
    }

    pub fn earned(&self) -> Points {
        self.marks.iter().map(|(exercise, mark)| mark.earned(exercise)).sum()
    }

    pub fn possible(&self) -> Points {
        self.marks.iter().map(|(exercise, _)| exercise.points).sum()
    }
}
