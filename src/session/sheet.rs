//! The exercises of a session.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::diagnostic::{Diagnostic, Place, Result};
use crate::outcome::{Outcome, Remark};
use crate::player::Player;
use crate::syntax::{Word, label};
use crate::teaching::{Case, Exercise, Standing};

#[derive(Clone, Default)]
pub struct Exercises {
    pub all: IndexMap<Rc<str>, Standing>,
    /// The one that `answer` is about unless it names another.
    pub current: Option<Rc<str>>,
    /// The model that was last found to refute an answer.
    pub counterexample: Option<Rc<Case>>,
    pub duel: Option<Duel>,
}

/// The play that is going on, if it is the answer to an exercise.
#[derive(Clone)]
pub struct Duel {
    pub exercise: Rc<Exercise>,
    pub user: Player,
    /// Its `answer play`.
    pub place: Place,
    pub moves: Vec<String>,
    /// Whether the user has made one of the solver's moves.
    pub is_overruled: bool,
}

impl Exercises {
    pub fn names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.all.keys()
    }

    /// The next hint for the current exercise, if there is such an exercise.
    pub fn hint(&mut self) -> Option<Outcome> {
        let hint = self.all.get_mut(self.current.as_ref()?)?.next_hint();
        Some(hint.map_or(Outcome::Remark(Remark::NoHint), Outcome::ExerciseHint))
    }

    /// The solver makes no move for a student who is to win against it.
    pub fn unless_in_duel(&self) -> Result<()> {
        self.duel.as_ref().map_or(Ok(()), |duel| {
            Err(Diagnostic::new(format!("in exercise `{}` the moves are yours to find", duel.exercise.name))
                .help("`position` lists them, and `undo` takes one back"))
        })
    }

    /// The hint for an exercise's play, in which the solver gives none.
    pub fn hint_in_duel(&mut self) -> Option<Outcome> {
        self.current = Some(Rc::clone(&self.duel.as_ref()?.exercise.name));
        self.hint()
    }

    /// The position of the exercise called `name`, or else of the current or only one.
    pub fn find(&self, name: Option<&Word>) -> Result<usize> {
        let how = "load a sheet with `load \"FILE\"`, or take the `tutorial`";
        match (name, self.all.first()) {
            (Some(name), _) => self.all.get_index_of(&name.text).ok_or_else(|| {
                let error = Diagnostic::new(format!("there is no exercise `{}`", name.text));
                error.at(name.span).help(how).suggest(&name.text, self.names(), "exercises")
            }),
            (None, None) => Err(Diagnostic::new("there is no exercise to answer").help(how)),
            (None, Some((first, _))) => {
                let current = self.current.as_ref().and_then(|name| self.all.get_index_of(name));
                current.or((self.all.len() == 1).then_some(0)).ok_or_else(|| {
                    Diagnostic::new("this does not say which exercise it answers").help(format!(
                        "write `answer {0}: FORMULA`, or first choose one with `exercise {0}`",
                        label(first)
                    ))
                })
            }
        }
    }

    /// The first unsolved exercise after the one at `index`, going round.
    pub fn unsolved_after(&self, index: usize) -> Option<Rc<str>> {
        let mut others = self.all[index + 1..].iter().chain(&self.all[..index]);
        others.find(|(_, standing)| !standing.is_solved).map(|(name, _)| Rc::clone(name))
    }
}
