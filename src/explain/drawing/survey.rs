//! The played game around some positions, up to renaming, as a graph.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::diagnostic::Result;
use crate::game::{Choice, Game, Position};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::player::Player;

/// A survey stops listing moves at this many for each position that it may have.
const MOVES_PER_POSITION: usize = 5_000;

pub struct Visit {
    pub position: Position,
    pub winner: Player,
    /// How many moves there are, drawn or not.
    pub options: usize,
    /// Whether a move that belongs in the graph is missing.
    pub is_cut: bool,
}

pub struct SurveyedMove {
    pub choice: Choice,
    /// Whether it is the choice of the position's winner.
    pub is_strategy: bool,
}

/// The seeds come first, and the rest in order of distance from them.
pub type Survey = DiGraph<Visit, SurveyedMove>;

#[derive(Clone, Copy, PartialEq)]
pub enum Surveyed {
    Game,
    /// At the winner's own positions, only the move of the strategy.
    Strategy,
}

/// A repetition unfolds a fixpoint that the user never wrote, at a position that reads just like the next.
pub fn past_repetitions(game: &mut Game, mut position: Position, budget: &Budget) -> Result<Position> {
    while let Kind::Unfold { fixpoint, .. } = *game.setup.kind(&position)
        && game.setup.nnf.fixpoints[fixpoint].variable.is_none()
    {
        let moves = game.setup.moves(&position, budget)?;
        position = game.follow(&position, &moves[0], budget)?;
    }
    Ok(position)
}

/// At most `most` positions, the nearest to the seeds.
pub fn survey(
    game: &mut Game,
    seeds: Vec<Position>,
    scope: Surveyed,
    most: usize,
    budget: &Budget,
) -> Result<Survey> {
    let mut graph = Survey::new();
    let mut known = foldhash::HashMap::default();
    let mut visit = |graph: &mut Survey, game: &mut Game, position: Position| -> Result<Option<NodeIndex>> {
        let position = past_repetitions(game, position, budget)?;
        let key = (game.fingerprint(&position), position.aim());
        if !known.contains_key(&key) && graph.node_count() < most {
            let winner = game.winner_at(&position, budget)?;
            known.insert(key.clone(), graph.add_node(Visit { position, winner, options: 0, is_cut: true }));
        }
        Ok(known.get(&key).copied())
    };
    for seed in seeds {
        visit(&mut graph, game, seed)?;
    }
    let (mut next, mut listed) = (0, 0);
    while next < graph.node_count() && listed < most.saturating_mul(MOVES_PER_POSITION) {
        budget.game_size(graph.node_count(), listed)?;
        let source = NodeIndex::new(next);
        let (position, winner) = (graph[source].position.clone(), graph[source].winner);
        let mut moves = game.setup.moves(&position, budget)?;
        (graph[source].options, graph[source].is_cut) = (moves.len(), false);
        (next, listed) = (next + 1, listed + moves.len());
        let position = game.planned(&position, &moves, budget)?;
        let chooses = !moves.is_empty() && game.setup.kind(&position).owner() == Some(winner);
        if chooses {
            // The strategy's move goes first, so that it is the last to be cut.
            let best = game.advice(&position, &moves, budget)?;
            moves[..=best].rotate_right(1);
            moves.truncate(if scope == Surveyed::Strategy { 1 } else { moves.len() });
        }
        for (index, played) in moves.into_iter().enumerate() {
            budget.poll()?;
            let after = game.follow(&position, &played, budget)?;
            match visit(&mut graph, game, after)? {
                Some(target) => {
                    let is_strategy = chooses && index == 0;
                    graph.add_edge(source, target, SurveyedMove { choice: played.choice, is_strategy });
                }
                None => graph[source].is_cut = true,
            }
        }
    }
    Ok(graph)
}
