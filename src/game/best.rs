//! The best move at a vertex: the winner's quickest way to win, and the loser's longest resistance.

use std::cmp::Reverse;

use super::Game;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::solve::{Arena, Edge, Endings, NEVER, Vertex};

/// Endings that only ever gain entries, so that a strategy does not change in the middle of a play.
pub(super) struct KnownEndings {
    endings: Endings,
    is_known: Vec<bool>,
}

impl KnownEndings {
    fn steps(&self, vertex: Vertex) -> Option<u32> {
        self.is_known
            .get(vertex as usize)
            .is_some_and(|&known| known)
            .then(|| self.endings.steps[vertex as usize])
    }

    fn steps_by(&self, edge: Edge) -> Option<u32> {
        self.steps(edge.vertex()).map(|steps| steps.saturating_add(edge.is_step().into()))
    }

    fn learn(&mut self, vertex: Vertex, steps: u32, choice: Edge) {
        let index = vertex as usize;
        if self.is_known.len() <= index {
            self.is_known.resize(index + 1, false);
            self.endings.steps.resize(index + 1, NEVER);
            self.endings.choices.resize(index + 1, choice);
        }
        (self.is_known[index], self.endings.steps[index], self.endings.choices[index]) =
            (true, steps, choice);
    }
}

impl Game {
    /// The fewest steps within which the winner of the decided `vertex` can force an end, or [`NEVER`].
    pub(super) fn steps_from(&mut self, vertex: Vertex, budget: &Budget) -> Result<u32, Diagnostic> {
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
        let is_known = (0..arena.end()).map(|vertex| solution.winner(vertex).is_some()).collect();
        let mut known = KnownEndings { endings, is_known };
        if let Some(earlier) = &self.endings {
            for vertex in 0..earlier.is_known.len() as Vertex {
                earlier
                    .steps(vertex)
                    .into_iter()
                    .for_each(|steps| known.learn(vertex, steps, earlier.endings.choices[vertex as usize]));
            }
        }
        Ok(self.endings.insert(known).endings.steps[vertex as usize])
    }

    /// The best move for the owner of the decided `vertex`.
    pub fn best_edge(&mut self, vertex: Vertex, budget: &Budget) -> Result<Edge, Diagnostic> {
        let steps = self.steps_from(vertex, budget)?;
        let known = self.endings.as_ref().expect("`steps_from` leaves the endings known");
        let edges = self.arena.edges(vertex).iter().copied();
        let best = if self.solution.winner(vertex) != Some(self.arena.owner(vertex)) {
            // Among equals, an early vertex closes a loop soonest, and a step shows more than no step.
            edges.max_by_key(|&edge| {
                (known.steps_by(edge), edge.vertex() >= Arena::FIRST, edge.is_step(), Reverse(edge))
            })
        } else if steps == NEVER {
            edges.filter(|edge| edge.vertex() == self.solution.strategy[vertex as usize]).min()
        } else {
            Some(known.endings.choices[vertex as usize])
        };
        Ok(best.expect("a decided vertex has a move"))
    }
}
