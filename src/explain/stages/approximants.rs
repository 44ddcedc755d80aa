//! Reads the approximants of a fixpoint off the solved game.
//!
//! Call *eager* the player who loses by unfolding the fixpoint for ever. A position of the fixpoint has come in
//! (μ) or dropped out (ν) at stage k exactly if that player can win from it in at most k unfoldings.

use foldhash::{HashMap, HashSet};

use crate::diagnostic::Result;
use crate::game::Game;
use crate::limits::Budget;
use crate::logic::{Fixpoint, NodeId};
use crate::ordered::OrderedSet;
use crate::player::Player;
use crate::solve::{Arena, Edge, PerVertex, Predecessors, Vertex, sink, solve};

type Region = OrderedSet<Vertex>;

struct Iteration<'a> {
    game: &'a Game,
    /// Those of the fixpoints that are iterated together.
    nodes: HashSet<NodeId>,
    eager: Player,
    /// The vertices of the fixpoint and its body that the eager player wins in the end, but not at this stage.
    is_pending: PerVertex<bool>,
}

/// The stage of each vertex of `fixpoints` that has one. They are all of one sign, and the game must be complete.
pub fn stage_of_each(game: &Game, fixpoints: &[&Fixpoint], budget: &Budget) -> Result<HashMap<Vertex, u32>> {
    let (arena, eager) = (game.arena(), fixpoints[0].favours.opponent());
    let nodes = HashSet::from_iter(fixpoints.iter().map(|fixpoint| fixpoint.node));
    let node = nodes.iter().copied().max().unwrap_or_default();
    budget.room_to_solve(arena.positions(), arena.moves())?;
    // A body's nodes come before their fixpoint, and the fixpoints around it come after.
    let is_pending = arena.tabulate(|vertex| {
        vertex >= Arena::FIRST
            && game.node_of(vertex) <= node
            && game.solution().winner(vertex) == Some(eager)
    });
    let mut region = Region::from_iter(arena.vertices().filter(|&vertex| is_pending[vertex]));
    let (mut iteration, predecessors) =
        (Iteration { game, nodes, eager, is_pending }, Predecessors::new(arena));
    let (mut stages, mut stage) = (HashMap::default(), 0);
    while !region.is_empty() {
        stage += 1;
        let changed = iteration.next_stage(&region, budget)?;
        stages.extend(changed.iter().map(|&vertex| (vertex, stage)));
        region = iteration.affected_by(&changed, &predecessors);
    }
    Ok(stages)
}

impl Iteration<'_> {
    fn is_of_the_fixpoint(&self, vertex: Vertex) -> bool {
        self.nodes.contains(&self.game.node_of(vertex))
    }

    /// Evaluates the body once, in `region`, and gives the vertices of the fixpoint that have changed.
    fn next_stage(&mut self, region: &Region, budget: &Budget) -> Result<Vec<Vertex>> {
        let (arena, local) = (self.game.arena(), |index: usize| Arena::FIRST.plus(index as u32));
        let target = |to: Vertex| match region.get_index_of(&to) {
            Some(index) if !self.is_of_the_fixpoint(to) => local(index),
            _ if self.is_pending[to] => sink(self.eager.opponent()),
            _ => sink(self.game.solution().winner(to).expect("a complete game is decided everywhere")),
        };
        let mut body = Arena::default();
        region.iter().for_each(|_| _ = body.add());
        for (index, &vertex) in region.iter().enumerate() {
            budget.tick()?;
            let edges = Vec::from_iter(arena.successors(vertex).map(|to| Edge::new(target(to), false)));
            body.close(local(index), arena.owner(vertex), arena.rank(vertex), &edges);
        }
        let solution = solve(&body, &Player::BOTH, budget)?;
        let won = (0..region.len()).filter(|&index| solution.winner(local(index)) == Some(self.eager));
        let mut won = Vec::from_iter(won.map(|index| region[index]));
        won.iter().for_each(|&vertex| self.is_pending[vertex] = false);
        won.retain(|&vertex| self.is_of_the_fixpoint(vertex));
        Ok(won)
    }

    /// The pending vertices that can reach a `changed` one in one unfolding. No others can change at the next stage.
    fn affected_by(&self, changed: &[Vertex], predecessors: &Predecessors) -> Region {
        let pending_before = |vertex| {
            predecessors.of(vertex).iter().map(|edge| edge.vertex()).filter(|&from| self.is_pending[from])
        };
        let (mut region, mut next) = (Region::from_iter(changed.iter().copied().flat_map(pending_before)), 0);
        while let Some(&vertex) = region.get_index(next) {
            if !self.is_of_the_fixpoint(vertex) {
                region.extend(pending_before(vertex));
            }
            next += 1;
        }
        region
    }
}
