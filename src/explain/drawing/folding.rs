//! Makes a game smaller to look at, by folding its forced moves. No choice and no rank is lost.

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::positions::fixpoint_at;
use super::survey::Survey;
use crate::game::Game;
use crate::logic::Kind;

/// What becomes of a position.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Drawn,
    /// A fixpoint shares a node with the position that it unfolds to.
    IntoNext(NodeIndex),
    /// Its one move continues the one edge that leads to it.
    IntoEdge,
}

/// The positions that are `kept` stay in some node.
pub fn fates(game: &Game, survey: &Survey, kept: &[NodeIndex]) -> Vec<Fate> {
    let is_only_passed = |index| survey.edges_directed(index, Incoming).count() == 1;
    let only_move = |index: NodeIndex| {
        let next = survey.edges(index).next().filter(|_| survey[index].options == 1);
        next.map(|link| link.target()).filter(|&next| next != index)
    };
    let mut fates = vec![Fate::Drawn; survey.node_count()];
    let mut is_shared = vec![false; survey.node_count()];
    // A position comes after the one that first led to it, so no run of folded positions is a loop.
    for index in survey.node_indices() {
        let (position, Some(next)) = (&survey[index].position, only_move(index)) else { continue };
        if matches!(game.setup.kind(position), Kind::Unfold { .. }) {
            if next > index && is_only_passed(next) && Some(&next) != kept.first() {
                (fates[index.index()], is_shared[next.index()]) = (Fate::IntoNext(next), true);
            }
        } else if is_only_passed(index)
            && !(is_shared[index.index()] || kept.contains(&index))
            && fixpoint_at(game, position).is_none()
        {
            fates[index.index()] = Fate::IntoEdge;
        }
    }
    fates
}
