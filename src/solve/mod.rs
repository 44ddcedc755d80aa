//! Parity games, knowing nothing of names: the solver, and a separate checker for its strategies.
//!
//! An infinite play goes to Defender if the highest rank seen infinitely often is even.

mod arena;
mod attractor;
mod components;
mod confirm;
mod endings;
mod predecessors;
#[cfg(test)]
mod tests;
mod zielonka;

pub use arena::{Arena, Edge, Vertex, sink};
pub use confirm::confirm;
pub use endings::{Endings, NEVER};
pub use zielonka::solve;

use crate::player::Player;

/// Who wins each vertex, and how.
#[derive(Clone, Default)]
pub struct Solution {
    /// `None` where the winner depends on a part of the game that is not built.
    pub winners: Vec<Option<Player>>,
    /// The winner's successor, at the vertices that their winner owns.
    pub strategy: Vec<Vertex>,
}

impl Solution {
    #[inline]
    pub fn winner(&self, vertex: Vertex) -> Option<Player> {
        self.winners.get(vertex as usize).copied().flatten()
    }

    pub fn decide(&mut self, vertex: Vertex, winner: Player, successor: Vertex) {
        let index = vertex as usize;
        if self.winners.len() <= index {
            self.winners.resize(index + 1, None);
            self.strategy.resize(index + 1, 0);
        }
        (self.winners[index], self.strategy[index]) = (Some(winner), successor);
    }

    /// Adds what `other` decides. What is decided already keeps its strategy, which never leaves it.
    pub fn absorb(&mut self, other: Solution) {
        let earlier = std::mem::replace(self, other);
        for (vertex, (winner, successor)) in (0..).zip(earlier.winners.into_iter().zip(earlier.strategy)) {
            winner.into_iter().for_each(|winner| self.decide(vertex, winner, successor));
        }
    }
}
