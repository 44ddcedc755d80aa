//! For a formula that holds, a play that puts it to the test.
//!
//! Every move loses for Attacker, so the longest resistance may well be to do nothing that the formula is about.
//! In `forall p. [_* . ask(p)] inevitably[enter(p)]` that is to pick a p that never asks. So each part of the
//! formula gets a depth: how many premises a play has met when it gets there. Then Attacker looks for the deepest
//! part that Defender's strategy lets a play reach.

use super::game_trail::GameTrail;
use super::openings::{Opening, Openings};
use crate::diagnostic::Result;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::logic::{Action, Form, Kind, Nnf, NodeId, Pattern};
use crate::player::Player;

/// For each part, the boxes around it that ask for a particular step, and the implications that it concludes.
fn depths(nnf: &Nnf) -> Vec<usize> {
    let mut depths = vec![0; nnf.nodes.len()];
    for (id, node) in nnf.nodes.iter().enumerate().rev() {
        let depth = depths[id];
        for (index, &part) in node.kind.parts().iter().enumerate() {
            let is_premise = match &node.kind {
                Kind::Modal { action: Action::Is(Pattern { tag: None, names: None }), .. } => false,
                _ if nnf.assumes_fairness(id as NodeId) => false,
                Kind::Modal { owner, .. } => *owner == Player::Attacker,
                kind => {
                    node.written.form == Form::Implication
                        && index == 1
                        && kind.owner() == Some(Player::Defender)
                }
            };
            let is_end = matches!(nnf.node(part).kind, Kind::Truth(_));
            depths[part as usize] = depth + usize::from(is_premise && !is_end);
        }
        if let Kind::Call { fixpoint, .. } = node.kind {
            // A call is no position, and only the call that enters a fixpoint says how deep that is.
            let entered = nnf.fixpoints[fixpoint].node as usize;
            depths[id] = 0;
            if entered < id {
                depths[entered] = depths[entered].max(depth);
            }
        }
    }
    depths
}

/// The moves that go deeper into the formula than `usual` does. There may be none.
pub fn deeper_opening(game: &mut Game, usual: &GameTrail, budget: &Budget) -> Result<Opening> {
    let depths = depths(&game.setup.nnf);
    let (depth, deepest) =
        (|at: &Position| depths[at.node as usize], depths.iter().max().copied().unwrap_or(0));
    let reached = usual.turns.iter().map(|turn| &turn.from).chain([&usual.position]).map(depth).max();
    let (mut best, mut openings) = ((reached.unwrap_or(0), None), Openings::new(game));
    while best.0 < deepest
        && let Some(last) = openings.next(game, budget)?
    {
        let depth = depth(openings.position(last));
        if depth > best.0 {
            best = (depth, Some(last));
        }
    }
    Ok(openings.moves(best.1))
}
