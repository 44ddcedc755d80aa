//! The game up to renaming, explored only as far as a question needs. It uses `played` and `classes`.
//!
//! [`Search`] finds the winner, and [`Game::rounds`] how soon Attacker can win. Both record what they learn in
//! one [`Game`].

mod closure;
mod crowds;
mod game;
mod group;
mod reply;
mod rounds;
mod search;
mod table;
#[cfg(test)]
mod tests;

pub use closure::Equivalence;
pub use game::{Game, NEVER};
pub use search::Search;
