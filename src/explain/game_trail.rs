//! A play so far of the model-checking game.

use super::trail::{Arrival, Trail, Turn};
use crate::game::{Choice, Fingerprint, Game, Position};
use crate::logic::Kind;
use crate::model::Transition;

pub type GameTrail = Trail<Position, Choice, Fingerprint>;
pub type GameTurn = Turn<Position, Choice>;

impl GameTurn {
    pub fn transition(&self) -> Option<&Transition> {
        if let Choice::Step(transition) = &self.choice { Some(transition) } else { None }
    }
}

/// Whether a player decides anything. A quantifier has many names even if they are all of one class.
pub fn is_decision(kind: &Kind, options: usize) -> bool {
    options > 1 || matches!(kind, Kind::Pick { owner: Some(_), .. })
}

/// The arrival at `position`, `by` some move or at the start. Every loop passes a fixpoint, so only those have keys.
pub fn arrival(game: &mut Game, by: Option<&Choice>, position: Position) -> Arrival<Position, Fingerprint> {
    let is_fixpoint = matches!(game.setup.kind(&position), Kind::Unfold { .. });
    let step = if let Some(Choice::Step(transition)) = by { transition.words() } else { 0 };
    let words = 32 + step + 4 * game.setup.nnf.node(position.node).depth as usize;
    Arrival { key: is_fixpoint.then(|| game.fingerprint(&position)), words, position }
}
