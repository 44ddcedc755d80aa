//! The marks of a whole class, and the mistakes that it has in common.

use std::cmp::Reverse;
use std::rc::Rc;

use indexmap::IndexMap;

use super::answered::{Answered, Mistake};
use super::exercise::Exercise;
use super::marks::{Mark, Marks};
use crate::diagnostic::Diagnostic;

pub struct Cohort {
    pub exercises: Vec<Rc<Exercise>>,
    pub papers: Vec<Paper>,
}

/// One student's file.
pub struct Paper {
    pub file: String,
    pub marks: Marks,
    /// Why nothing in it could be marked.
    pub refusal: Option<Diagnostic>,
}

/// How a class did in one exercise.
pub struct Tally<'a> {
    pub exercise: &'a Exercise,
    pub right: usize,
    pub wrong: usize,
    pub errors: usize,
    pub unanswered: usize,
    /// Each mistake with the first answer that made it, and how many did. The most common is first.
    pub mistakes: Vec<(&'a Answered, &'a Mistake, usize)>,
}

/// Equal for the mistakes in one exercise that are the same.
fn identity(mistake: &Mistake) -> (std::mem::Discriminant<Mistake>, String) {
    let detail = match mistake {
        Mistake::Case { case, .. } if case.is_found => case.named.model.script(""),
        Mistake::Case { case, .. } => case.title.clone(),
        Mistake::Unmet(requirement) => requirement.question.title.clone(),
        Mistake::State(state, _) => state.clone(),
        _ => String::new(),
    };
    (std::mem::discriminant(mistake), detail)
}

impl Cohort {
    /// The exercise that fewest got right comes first.
    pub fn tallies(&self) -> Vec<Tally<'_>> {
        let mut tallies = Vec::from_iter((0..self.exercises.len()).map(|index| self.tally(index)));
        tallies.sort_by_key(|tally| tally.right);
        tallies
    }

    fn tally(&self, index: usize) -> Tally<'_> {
        let marks = || self.papers.iter().map(|paper| &paper.marks.marks[index].1);
        let mut mistakes = IndexMap::new();
        for (answered, mistake) in marks().filter_map(Mark::mistake) {
            mistakes.entry(identity(mistake)).or_insert((answered, mistake, 0)).2 += 1;
        }
        let mut mistakes = Vec::from_iter(mistakes.into_values());
        mistakes.sort_by_key(|&(.., times)| Reverse(times));
        Tally {
            exercise: &self.exercises[index],
            right: marks().filter(|mark| mark.is_right()).count(),
            wrong: marks().filter_map(Mark::mistake).count(),
            errors: marks().filter(|mark| matches!(mark, Mark::Error(_))).count(),
            unanswered: marks().filter(|mark| matches!(mark, Mark::Unanswered)).count(),
            mistakes,
        }
    }
}
