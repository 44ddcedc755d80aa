//! The paper's parity game of a setup, with real names and the whole history. Users see only this game.
//! Of `solved` it uses only the `Aim` that a position carries.

mod position;
mod rules;

pub use position::{Choice, Move, Position};
pub(super) use rules::FEW_CHOICES;
