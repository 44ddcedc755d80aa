//! An answer, what is wrong with it, and how a student has fared with an exercise.

use std::rc::Rc;

use super::exercise::{Exercise, Requirement};
use super::specification::Case;
use crate::diagnostic::Place;
use crate::logic::Definition;
use crate::model::Model;
use crate::player::Player;
use crate::search::Reach;
use crate::syntax::label;
use crate::words::joined;

/// What a student has answered.
#[derive(Clone)]
pub enum Given {
    Formula(Rc<Definition>),
    Model(Rc<str>, Rc<dyn Model>),
    Verdict(Player),
    States(Vec<String>),
    /// The statements of a play, after its start.
    Play(Vec<String>),
}

pub struct Answered {
    pub exercise: Rc<Exercise>,
    pub place: Place,
    pub given: Given,
    pub mistake: Option<Mistake>,
    pub hint: Option<Rc<str>>,
    /// How far the search for a difference from the solution went, if there was one and it found none.
    pub reach: Option<Reach>,
    /// The exercise to go on with.
    pub next: Option<Rc<str>>,
}

pub enum Mistake {
    /// The first case on which the formula has the other verdict.
    Case {
        case: Rc<Case>,
        /// Whether the name of the case's model has since been given to another.
        is_redefined: bool,
    },
    Unmet(Rc<Requirement>),
    TooManyStates {
        states: usize,
        most: usize,
    },
    /// With the true verdict.
    Verdict(Player),
    /// The first state that is wrongly listed or left out, with its true verdict.
    State(String, Player),
    Lost,
    /// The student made one of the solver's moves.
    Overruled,
    Unfinished,
}

#[derive(Clone)]
pub struct Standing {
    pub exercise: Rc<Exercise>,
    /// Whether the latest answer was right. A game that has been won stays so.
    pub is_solved: bool,
    /// The answer that counts.
    pub given: Option<Given>,
    hints_given: usize,
}

impl Given {
    /// What follows `answer NAME:`.
    pub fn text(&self) -> String {
        match self {
            Self::Formula(definition) => definition.body.to_string(),
            Self::Model(name, _) => label(name),
            Self::Verdict(winner) => winner.verdict().to_owned(),
            Self::States(states) => format!("{{{}}}", joined(states, ", ")),
            Self::Play(_) => "play".to_owned(),
        }
    }

    /// Statements that give this answer again, with the definitions that it needs.
    pub fn script(&self, exercise: &str) -> String {
        let text = self.text();
        let answer = format!("answer {}: {text}", label(exercise));
        match self {
            Self::Formula(definition) => {
                let script = definition.script();
                script.strip_suffix(&text).unwrap_or_default().to_owned() + &answer
            }
            Self::Model(name, model) => format!("{}\n{answer}", model.script(name)),
            Self::Play(moves) => joined([&answer].into_iter().chain(moves), "\n"),
            Self::Verdict(_) | Self::States(_) => answer,
        }
    }
}

impl Answered {
    /// `right` or `wrong`.
    pub fn result(&self) -> &'static str {
        if self.mistake.is_none() { "right" } else { "wrong" }
    }
}

impl Standing {
    pub fn new(exercise: Rc<Exercise>) -> Self {
        Self { exercise, is_solved: false, given: None, hints_given: 0 }
    }

    /// The same, for an exercise that has taken the place of its own.
    pub fn carried_to(&self, exercise: Rc<Exercise>) -> Self {
        Self { exercise, ..self.clone() }
    }

    /// The last hint stays.
    pub fn next_hint(&mut self) -> Option<Rc<str>> {
        self.hints_given += 1;
        self.exercise.hints.get(self.hints_given - 1).or(self.exercise.hints.last()).cloned()
    }

    /// The hint that was written for this very mistake, or else the next.
    pub fn hint_for(&mut self, mistake: &Mistake) -> Option<Rc<str>> {
        match mistake {
            Mistake::Case { case, .. } if case.hint.is_some() => case.hint.clone(),
            _ => self.next_hint(),
        }
    }
}
