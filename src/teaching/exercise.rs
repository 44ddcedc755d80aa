//! An exercise, and the kinds of task that it can set.

use std::rc::Rc;

use indexmap::IndexMap;

use super::points::Points;
use super::specification::{Solution, Specification};
use crate::diagnostic::Place;
use crate::import::NamedModel;
use crate::logic::Library;
use crate::model::Model;
use crate::player::Player;
use crate::syntax::Query;

/// What a requirement calls the model that a student gives.
pub const STUDENTS_MODEL: &str = "model";

pub struct Exercise {
    pub name: Rc<str>,
    pub text: Rc<str>,
    pub points: Points,
    pub hints: Vec<Rc<str>>,
    pub task: Task,
    pub scope: Scope,
    /// The words in its items other than the solution, which may name models and formulas.
    pub mentions: Vec<Rc<str>>,
}

/// The definitions as they stood when an exercise was set. A later one cannot change what it asks.
pub struct Scope {
    pub models: IndexMap<Rc<str>, NamedModel>,
    pub formulas: Library,
}

pub enum Task {
    /// Write a formula.
    Formula(Specification),
    /// Give or repair a model.
    Model(Design),
    /// Predict who wins.
    Verdict(Question, Player),
    /// Predict who wins at each state that can be reached.
    States(Question, Vec<(String, Player)>),
    /// Win the game, on the side that can.
    Game(Question, Player),
}

/// A query about the definitions of a [`Scope`].
#[derive(Clone)]
pub struct Question {
    pub query: Query,
    pub place: Place,
    /// As written, on one line.
    pub title: String,
}

#[derive(Default)]
pub struct Design {
    /// The model to repair.
    pub faulty: Option<Rc<str>>,
    pub requirements: Vec<Rc<Requirement>>,
    pub most_states: Option<usize>,
    /// The teacher's own model.
    pub solution: Option<Rc<str>>,
}

pub struct Requirement {
    pub question: Question,
    pub wanted: Player,
    pub reason: Option<Rc<str>>,
    /// The other models that it names.
    pub others: Vec<Rc<str>>,
}

impl Exercise {
    /// The models that its items name, as they were when it was set.
    pub fn models(&self) -> impl Iterator<Item = (&Rc<str>, &Rc<dyn Model>)> {
        self.mentions.iter().filter_map(|name| Some((name, &self.scope.models.get(name)?.model)))
    }

    pub fn specification(&self) -> Option<&Specification> {
        if let Task::Formula(specification) = &self.task { Some(specification) } else { None }
    }

    pub fn solution(&self) -> Option<&Solution> {
        self.specification()?.solution.as_ref()
    }
}
