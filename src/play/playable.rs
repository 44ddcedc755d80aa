//! What a game must say about itself, so that it can be played.

use std::hash::Hash;

use super::obstacle::Refusal;
use super::view::{Deed, Situation, Whereabouts};
use crate::diagnostic::Result;
use crate::explain::{Arrival, Narrator, Trail};
use crate::game::Outlook;
use crate::limits::Budget;
use crate::model::Transition;
use crate::player::Player;
use crate::syntax;

pub type TrailOf<G> = Trail<<G as Playable>::Position, <G as Playable>::Choice, <G as Playable>::Key>;
pub type ArrivalOf<G> = Arrival<<G as Playable>::Position, <G as Playable>::Key>;

/// A game between Attacker and Defender, or a lone model, which has neither. A copy is the same game.
pub trait Playable: Clone {
    type Position: Clone;
    /// A move, as far as it takes to make it again from its position.
    type Choice: Clone + PartialEq;
    /// Equal for positions that count as the same. Saved sessions depend on when a play recurs.
    type Key: Clone + Eq + Hash;

    // The rules.

    fn start(&self) -> ArrivalOf<Self>;

    /// Whose turn it is. `None` if the move is nobody's.
    fn mover(&self, at: &Self::Position) -> Option<Player>;

    /// The menu: one move for each class of those that behave alike. Without any, the play ends.
    fn choices(&self, at: &Self::Position, budget: &Budget) -> Result<Vec<Self::Choice>>;

    /// Whether the mover has anything to decide, given the length of the menu. Other moves make themselves.
    fn is_decision(&self, _at: &Self::Position, options: usize) -> bool {
        options > 1
    }

    /// A choice that only leads to the same player's choice of a step, and the position where that is made.
    fn way_to_a_step(&self, _at: &Self::Position) -> Option<(Self::Choice, Self::Position)> {
        None
    }

    fn follow(&self, at: &Self::Position, choice: &Self::Choice, budget: &Budget) -> Result<ArrivalOf<Self>>;

    // The solver.

    /// Which of the menu's `choices` is best for the mover.
    fn advice(&self, at: &Self::Position, choices: &[Self::Choice], budget: &Budget) -> Result<usize>;

    /// Whether two moves come to the same, as two names never seen do.
    fn are_alike(&self, _at: &Self::Position, one: &Self::Choice, other: &Self::Choice) -> bool {
        one == other
    }

    /// Who can win from here. `None` if there are no players.
    fn winner(&self, at: &Self::Position, budget: &Budget) -> Result<Option<Player>>;

    /// How the play ends if both sides do their best after the advised `choice`. `None` if there are no players.
    fn outlook(&self, at: &Self::Position, choice: &Self::Choice, budget: &Budget)
    -> Result<Option<Outlook>>;

    // Moves as they are typed and saved.

    /// The move that is `written` in another way than by its number in the menu.
    fn meant(
        &self,
        at: &Self::Position,
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<Self::Choice, Refusal>;

    /// What follows `move` or `reply` to make `choice`. It must not depend on the menu's order.
    fn statement(&self, at: &Self::Position, choice: &Self::Choice, budget: &Budget) -> Result<String>;

    // What the user is shown.

    /// One for each model, at the start.
    fn narrators(&self) -> Vec<Narrator>;

    /// The transitions of a model that `choice` makes. That model's `narrator` stands at `at`.
    fn path(
        &self,
        at: &Self::Position,
        choice: &Self::Choice,
        narrator: &Narrator,
        budget: &Budget,
    ) -> Result<Vec<Transition>>;

    fn deed(&self, at: &Self::Position, choice: &Self::Choice) -> Deed;

    fn scene(&self, at: &Self::Position) -> Whereabouts;

    /// What the user is asked at the end of `trail` or, if the play `is_over`, how it has ended.
    fn situation(&self, trail: &TrailOf<Self>, is_over: bool, budget: &Budget) -> Situation;
}
