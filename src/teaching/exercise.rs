//! An exercise, and the kinds of task that it can set.

use std::rc::Rc;

use indexmap::IndexMap;

use super::points::Points;
use super::specification::{Solution, Specification, sorts_text};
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
    pub scope: Captured,
    /// The words in its items other than the solution, which may name models and formulas.
    pub mentions: Vec<Rc<str>>,
    /// Its items as written, but for the solution, the hints and the points.
    pub asks: Vec<String>,
}

/// The definitions as they stood when an exercise was set. A later one cannot change what it asks.
pub struct Captured {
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

/// A query about the definitions of a [`Captured`].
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

    /// Whether an answer to one is as right for the other.
    pub fn asks_the_same_as(&self, other: &Self) -> bool {
        let meaning = |exercise: &Self| {
            let library = &exercise.scope.formulas;
            let named = exercise.mentions.iter().filter_map(|name| library.get(name));
            let formulas = named.map(|it| it.script() + &sorts_text(Library::sorts_in(it), library));
            let solution = exercise.solution().map(|it| it.meaning.clone());
            let models = exercise.models().map(|(name, model)| model.script(name));
            let sorts = sorts_text(exercise.mentions.clone(), library);
            Vec::from_iter(formulas.chain(solution).chain(models).chain([sorts]))
        };
        (&self.text, &self.asks) == (&other.text, &other.asks) && meaning(self) == meaning(other)
    }

    pub fn specification(&self) -> Option<&Specification> {
        if let Task::Formula(specification) = &self.task { Some(specification) } else { None }
    }

    pub fn solution(&self) -> Option<&Solution> {
        self.specification()?.solution.as_ref()
    }
}
