//! What a solver finds.

use super::vertex::{PerVertex, Vertex};
use crate::player::Player;

/// Who wins each vertex, and how.
#[derive(Clone, Default)]
pub struct Solution {
    /// `None` where the winner depends on a part of the game that is not built.
    pub winners: PerVertex<Option<Player>>,
    /// The winner's successor, at the vertices that their winner owns.
    pub strategy: PerVertex<Vertex>,
}

impl Solution {
    #[inline]
    pub fn winner(&self, vertex: Vertex) -> Option<Player> {
        self.winners.get(vertex.index()).copied().flatten()
    }

    pub fn decide(&mut self, vertex: Vertex, winner: Player, successor: Vertex) {
        let index = vertex.index();
        if self.winners.len() <= index {
            self.winners.resize(index + 1, None);
            self.strategy.resize(index + 1, Vertex::default());
        }
        (self.winners[vertex], self.strategy[vertex]) = (Some(winner), successor);
    }

    /// Adds what `other` decides. What is decided already keeps its strategy, which never leaves it.
    pub fn absorb(&mut self, other: Solution) {
        let earlier = std::mem::replace(self, other);
        for (vertex, (winner, successor)) in
            (0..).map(Vertex).zip(earlier.winners.0.into_iter().zip(earlier.strategy.0))
        {
            winner.into_iter().for_each(|winner| self.decide(vertex, winner, successor));
        }
    }
}
