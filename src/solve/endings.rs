//! How soon a winner can end the play, counted in steps of the model.

use super::predecessors::Predecessors;
use super::{Arena, Edge, PerVertex, Solution, Vertex, sink};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::player::Player;

/// The number of steps where the winner cannot force an end.
pub const NEVER: u32 = u32::MAX;

pub struct Endings {
    /// For each vertex, the fewest steps within which its winner can force an end.
    pub steps: PerVertex<u32>,
    /// The move that achieves that, at the winner's own vertices.
    pub choices: PerVertex<Edge>,
}

impl Endings {
    /// Within what `solution` decides.
    pub fn new(arena: &Arena, solution: &Solution, budget: &Budget) -> Result<Self> {
        let mut endings = Self::unknown(arena, budget)?;
        let mut predecessors = None;
        for player in Player::BOTH {
            endings.steps[sink(player)] = 0;
            if arena.sink_is_entered(player) {
                let predecessors = predecessors.get_or_insert_with(|| Predecessors::new(arena));
                let is_won = |vertex| solution.winner(vertex) == Some(player);
                endings.spread(arena, predecessors, player, vec![sink(player)], is_won, budget)?;
            }
        }
        Ok(endings)
    }

    /// The fewest steps that `player` could need from each vertex, however the open vertices turn out.
    pub fn lower_bounds(arena: &Arena, player: Player, budget: &Budget) -> Result<PerVertex<u32>> {
        let mut endings = Self::unknown(arena, budget)?;
        let ends: Vec<_> =
            arena.vertices().filter(|&end| end == sink(player) || arena.is_open(end)).collect();
        ends.iter().for_each(|&end| endings.steps[end] = 0);
        endings.spread(arena, &Predecessors::new(arena), player, ends, |_| true, budget)?;
        Ok(endings.steps)
    }

    fn unknown(arena: &Arena, budget: &Budget) -> Result<Self> {
        budget.room_to_solve(arena.positions(), arena.moves())?;
        Ok(Self { steps: arena.tabulate(|_| NEVER), choices: arena.tabulate(|_| Edge::default()) })
    }

    /// An attractor that finishes all that is n steps from `layer` before it starts on n + 1.
    fn spread(
        &mut self,
        arena: &Arena,
        predecessors: &Predecessors,
        player: Player,
        mut layer: Vec<Vertex>,
        is_candidate: impl Fn(Vertex) -> bool,
        budget: &Budget,
    ) -> Result<()> {
        // The player's own vertices need one move to be attracted, and the opponent's need all of theirs.
        let needed = |vertex| match (is_candidate(vertex), arena.owner(vertex) == player) {
            (false, _) => 0,
            (true, true) => u32::from(!arena.is_open(vertex)),
            (true, false) => arena.edges(vertex).len() as u32,
        };
        let mut missing = arena.tabulate(needed);
        let mut previous = Vec::new();
        for steps in 0.. {
            let mut follow = |target: Vertex, is_step: bool, layer: &mut Vec<Vertex>| {
                for edge in predecessors.of(target).iter().filter(|edge| edge.is_step() == is_step) {
                    let source = edge.vertex();
                    if missing[source] == 1 {
                        (self.steps[source], self.choices[source]) = (steps, Edge::new(target, is_step));
                        layer.push(source);
                    }
                    missing[source] = missing[source].saturating_sub(1);
                }
                budget.tick()
            };
            previous.drain(..).try_for_each(|target| follow(target, true, &mut layer))?;
            let mut next = 0;
            while let Some(&target) = layer.get(next) {
                follow(target, false, &mut layer)?;
                next += 1;
            }
            if layer.is_empty() {
                break;
            }
            std::mem::swap(&mut layer, &mut previous);
        }
        Ok(())
    }
}
