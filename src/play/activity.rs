//! The play that a session has going, whatever its game.

use std::rc::Rc;

use super::checking::Checking;
use super::coaching::Hint;
use super::comparing::Comparing;
use super::lone_model::LoneModel;
use super::obstacle::Refusal;
use super::view::{Log, View};
use super::walk::Play;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::Budget;
use crate::model::{Configuration, Model};
use crate::player::Player;
use crate::syntax::TypedMove;

#[derive(Clone)]
pub enum Activity {
    Checking(Play<Checking>),
    Comparing(Play<Comparing>),
    Simulation(Play<LoneModel>),
}

/// `$body`, with `$play` bound to the play of whichever game it is.
macro_rules! with_play {
    ($activity:expr, $play:ident => $body:expr) => {
        match $activity {
            Activity::Checking($play) => $body,
            Activity::Comparing($play) => $body,
            Activity::Simulation($play) => $body,
        }
    };
}

/// The commands that are answered with a view.
pub enum Action<'a> {
    Move(&'a TypedMove, Span),
    Reply(Option<usize>, &'a TypedMove, Span),
    Auto(usize),
    Undo(usize),
    Redo,
    Position,
}

fn no_opponent() -> Diagnostic {
    Diagnostic::new("a simulation has no formula and no opponent")
        .help("`play MODEL |= FORMULA` starts a game; `auto` takes a step here")
}

impl Activity {
    /// The user's side; `None` in a simulation.
    pub fn user(&self) -> Option<Player> {
        with_play!(self, play => play.user)
    }

    pub fn prompt(&self) -> &'static str {
        self.user().map_or("simulate", Player::keyword)
    }

    /// Whether somebody has won.
    pub fn is_over(&self) -> bool {
        self.user().is_some()
            && with_play!(self, play => play.choices(&Budget::default()).is_ok_and(|menu| menu.is_empty()))
    }

    pub fn checking(&self) -> Option<&Play<Checking>> {
        if let Self::Checking(play) = self { Some(play) } else { None }
    }

    /// The model that is being walked, and where it is. In a comparison, that on the left.
    pub fn whereabouts(&self) -> (Rc<dyn Model>, &Configuration) {
        match self {
            Self::Checking(play) => (Rc::clone(&play.game.setup.model), &play.position().configuration),
            Self::Comparing(play) => {
                (Rc::clone(&play.game.0.borrow().contenders[0].model), &play.position().left)
            }
            Self::Simulation(play) => (Rc::clone(&play.game.model), &play.position().configuration),
        }
    }

    /// The models that are being walked: two in a comparison.
    pub fn models(&self) -> Vec<Rc<dyn Model>> {
        let Self::Comparing(play) = self else { return vec![self.whereabouts().0] };
        play.game.0.borrow().contenders.iter().map(|it| Rc::clone(&it.model)).collect()
    }

    pub fn act(&mut self, action: Action<'_>, budget: &Budget) -> Result<View, Refusal> {
        with_play!(self, play => match action {
            Action::Move(choice, span) => play.make(choice, budget).map_err(|error| error.at(span)),
            Action::Reply(..) if play.user.is_none() => Err(no_opponent().into()),
            Action::Reply(at, choice, span) => play.reply(at, choice, budget).map_err(|error| error.at(span)),
            Action::Auto(times) => Ok(play.auto(times, budget)?),
            Action::Undo(times) => Ok(play.undo(times, budget)?),
            Action::Redo => Ok(play.redo(budget)?),
            Action::Position => Ok(play.view(budget)?),
        })
    }

    pub fn hint(&self, budget: &Budget) -> Result<Hint> {
        with_play!(self, play => play.hint(budget))?.ok_or_else(no_opponent)
    }

    pub fn log(&self, budget: &Budget) -> Result<Log> {
        with_play!(self, play => play.log(0, budget))
    }
}
