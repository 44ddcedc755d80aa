//! The best move at a vertex: the winner's quickest way to win, and the loser's longest resistance.

use std::cmp::Reverse;

use super::game::Game;
use super::known_endings::KnownEndings;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::solve::{Arena, Edge, Endings, NEVER, Vertex};

impl Game {
    /// The fewest steps within which the winner of the decided `vertex` can force an end, or [`NEVER`].
    pub(in crate::game) fn steps_from(&mut self, vertex: Vertex, budget: &Budget) -> Result<u32> {
        let Self { arena, solution, .. } = self;
        if let Some(known) = &mut self.endings {
            if let Some(steps) = known.steps(vertex) {
                return Ok(steps);
            }
            // A vertex added for a played position usually leads only to known ones.
            let winner = solution.winner(vertex);
            let won = arena.edges(vertex).iter().filter(|edge| solution.winner(edge.vertex()) == winner);
            if let Some(options) =
                won.map(|&edge| Some((known.steps_by(edge)?, edge))).collect::<Option<Vec<_>>>()
            {
                let best = if winner == Some(arena.owner(vertex)) {
                    options.iter().min()
                } else {
                    options.iter().max()
                };
                let &(steps, choice) = best.expect("a decided vertex has a move within its winner's region");
                known.learn(vertex, steps, choice);
                return Ok(steps);
            }
        }
        let endings = Endings::new(arena, solution, budget)?;
        let is_known = arena.tabulate(|vertex| solution.winner(vertex).is_some());
        let mut known = KnownEndings { endings, is_known };
        if let Some(earlier) = &self.endings {
            for vertex in arena.vertices() {
                earlier
                    .steps(vertex)
                    .into_iter()
                    .for_each(|steps| known.learn(vertex, steps, earlier.endings.choices[vertex]));
            }
        }
        Ok(self.endings.insert(known).endings.steps[vertex])
    }

    /// The best move for the owner of the decided `vertex`.
    pub fn best_edge(&mut self, vertex: Vertex, budget: &Budget) -> Result<Edge> {
        let steps = self.steps_from(vertex, budget)?;
        let known = self.endings.as_ref().expect("`steps_from` leaves the endings known");
        let edges = self.arena.edges(vertex).iter().copied();
        let best = if self.solution.winner(vertex) != Some(self.arena.owner(vertex)) {
            // Among equals, an early vertex closes a loop soonest, and a step shows more than no step.
            edges.max_by_key(|&edge| {
                (known.steps_by(edge), edge.vertex() >= Arena::FIRST, edge.is_step(), Reverse(edge))
            })
        } else if steps == NEVER {
            edges.filter(|edge| edge.vertex() == self.solution.strategy[vertex]).min()
        } else {
            Some(known.endings.choices[vertex])
        };
        Ok(best.expect("a decided vertex has a move"))
    }
}
