//! The play or simulation that is going on.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Source, Span};
use crate::explain::{Play, Simulation, View};
use crate::limits::Budget;
use crate::model::{Configuration, Model};
use crate::name::Name;
use crate::syntax::{Choice, Word};

/// A play or a simulation, with the file of its model.
#[derive(Clone)]
pub struct Activity {
    pub walk: Walk,
    pub file: Option<Rc<Source>>,
}

#[derive(Clone)]
pub enum Walk {
    Play(Play),
    Simulation(Simulation),
}

/// What the user can do in both.
pub enum Action<'a> {
    Move(&'a Choice, Span),
    Reply(Option<usize>, &'a Choice, Span),
    Auto(usize),
    Undo(usize),
    Redo,
    Position,
}

impl Activity {
    pub fn prompt(&self) -> &'static str {
        self.play().map_or("simulate", |play| play.user.keyword())
    }

    pub fn is_over(&self) -> bool {
        self.play().is_some_and(|play| play.view(&Budget::default()).is_ok_and(|view| view.is_over))
    }

    pub fn play(&self) -> Option<&Play> {
        if let Walk::Play(play) = &self.walk { Some(play) } else { None }
    }

    pub fn whereabouts(&self) -> (Rc<dyn Model>, &Configuration) {
        match &self.walk {
            Walk::Play(play) => (Rc::clone(&play.game.borrow().setup.model), &play.position().configuration),
            Walk::Simulation(simulation) => (Rc::clone(&simulation.model), simulation.configuration()),
        }
    }

    /// The formula's variables that are in scope, with their names.
    pub fn variables(&self) -> Vec<(Word, Name)> {
        let Some(play) = self.play() else { return Vec::new() };
        let (setup, position) = (&play.game.borrow().setup, play.position());
        let visible = setup.nnf.variables(position.node).into_iter().filter(|(.., is_hidden)| !is_hidden);
        visible
            .map(|(text, slot, _)| (Word { text, span: Span::default() }, setup.name(position, slot).clone()))
            .collect()
    }

    pub fn act(&mut self, action: Action<'_>, budget: &Budget) -> Result<View, Diagnostic> {
        match (&mut self.walk, action) {
            (Walk::Play(play), Action::Move(choice, span)) => {
                play.make(choice, budget).map_err(|error| error.at(span))
            }
            (Walk::Play(play), Action::Reply(at, choice, span)) => {
                play.reply(at, choice, budget).map_err(|error| error.at(span))
            }
            (Walk::Play(play), Action::Auto(times)) => play.auto(times, budget),
            (Walk::Play(play), Action::Undo(times)) => play.undo(times, budget),
            (Walk::Play(play), Action::Redo) => play.redo(budget),
            (Walk::Play(play), Action::Position) => play.view(budget),
            (Walk::Simulation(walk), Action::Move(choice, span)) => {
                walk.make(choice, budget).map_err(|error| error.at(span))
            }
            (Walk::Simulation(_), Action::Reply(..)) => Err(no_opponent()),
            (Walk::Simulation(walk), Action::Auto(times)) => walk.auto(times, budget),
            (Walk::Simulation(walk), Action::Undo(times)) => walk.undo(times, budget),
            (Walk::Simulation(walk), Action::Redo) => walk.redo(budget),
            (Walk::Simulation(walk), Action::Position) => walk.view(budget),
        }
    }
}

pub fn no_opponent() -> Diagnostic {
    Diagnostic::new("a simulation has no formula and no opponent")
        .help("`play MODEL |= FORMULA` starts a game; `auto` takes a step here")
}
