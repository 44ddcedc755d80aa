//! The positions and moves of the played game.

use std::rc::Rc;

use crate::game::solved::Aim;
use crate::logic::NodeId;
use crate::model::{Configuration, Transition};
use crate::name::Name;

/// The paper's (s, H, φ), where φ is a node of the formula with a name for each variable in scope.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    pub configuration: Configuration,
    /// Never a call: that is the position of its fixpoint.
    pub node: NodeId,
    /// The names in the slots after the formula's own.
    pub(in crate::game) bound: Rc<[Name]>,
    /// The move of the solved game that is being carried out.
    pub(in crate::game) aim: Option<Aim>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Part(usize),
    Name(Name),
    Step(Transition),
    Unfold,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Move {
    pub choice: Choice,
    pub next: Position,
}

impl Position {
    /// The same part of the formula, at another configuration.
    pub fn moved_to(&self, configuration: Configuration) -> Self {
        Self { configuration, aim: None, ..self.clone() }
    }

    /// Tells apart positions that are the same but for the solved move that is being carried out.
    pub fn aim(&self) -> impl Copy + Eq + std::hash::Hash + use<> {
        self.aim
    }

    /// Whether the solver's choices from here on depend on the position alone.
    pub fn is_between_solved_moves(&self) -> bool {
        self.aim.is_none()
    }
}
