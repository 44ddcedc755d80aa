//! Parity games, knowing nothing of names: the solver, and a separate checker for its strategies.
//! It uses `limits` and what lies below that.
//!
//! An infinite play goes to Defender if the highest rank seen infinitely often is even.
//!
//! Say Attacker owns a vertex of rank 0, which leads to itself and to one of rank 1 that leads back. He wins by always
//! going round through the second. The [`Solution`] has that move, and [`confirm`] checks that every cycle it allows
//! has an odd highest rank.

mod arena;
mod attractor;
mod components;
mod confirm;
mod endings;
mod predecessors;
mod solution;
mod sweep;
#[cfg(test)]
mod tests;
mod vertex;
mod zielonka;

pub use arena::{Arena, Closing, Edge};
pub use confirm::confirm;
pub use endings::{Endings, NEVER};
pub use predecessors::Predecessors;
pub use solution::Solution;
pub use vertex::{PerVertex, Vertex, sink};
pub use zielonka::solve;
