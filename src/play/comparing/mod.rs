//! The bisimulation game: Attacker takes a step in one model, and Defender answers it in the other.

mod game;
mod round;
mod typed;

pub use round::Comparing;
