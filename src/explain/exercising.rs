//! For a formula that holds, a play that puts it to the test.
//!
//! Every move loses for Attacker, so the longest resistance may well be to do nothing that the formula is about.
//! In `forall p. [_* . ask(p)] inevitably[enter(p)]` that is to pick a p that never asks. So each part of the
//! formula gets a depth: how many premises a play has met when it gets there. Then Attacker looks for the deepest
//! part that Defender's strategy lets a play reach.

use std::collections::VecDeque;

use super::game_trail::GameTrail;
use crate::diagnostic::Diagnostic;
use crate::game::{Game, Move, Position};
use crate::limits::Budget;
use crate::logic::{Action, Form, Kind, Nnf, NodeId, Pattern};
use crate::player::Player;

/// How many moves the search may look at, which keeps it to a fraction of a second.
const MOST_MOVES: usize = 30_000;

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

/// The moves, each with how many there were, that go deeper into the formula than `usual` does. There may be none.
pub fn deeper_opening(
    game: &mut Game,
    usual: &GameTrail,
    budget: &Budget,
) -> Result<Vec<(Move, usize)>, Diagnostic> {
    let depths = depths(&game.setup.nnf);
    let (depth, deepest) =
        (|at: &Position| depths[at.node as usize], depths.iter().max().copied().unwrap_or(0));
    let reached = usual.turns.iter().map(|turn| &turn.from).chain([&usual.position]).map(depth).max();
    let mut best = (reached.unwrap_or(0), None);
    // Each move that has been looked at, with the index of the one before it.
    let mut made: Vec<(Option<usize>, Move, usize)> = Vec::new();
    let mut queue = VecDeque::from([(None, game.setup.first_position())]);
    let mut met = foldhash::HashSet::default();
    while best.0 < deepest
        && made.len() < MOST_MOVES
        && let Some((last, at)) = queue.pop_front()
    {
        if matches!(game.setup.kind(&at), Kind::Unfold { .. }) && !met.insert(game.fingerprint(&at)) {
            continue;
        }
        let (mut moves, options) = if game.setup.kind(&at).owner() == Some(Player::Defender) {
            let Some((mut moves, best)) = game.best_move(&at, budget)? else { continue };
            (vec![moves.swap_remove(best)], moves.len() + 1)
        } else {
            let moves = game.setup.moves(&at, budget)?;
            let options = moves.len();
            (moves, options)
        };
        // A name never seen is listed last, and is the easiest to follow.
        if matches!(game.setup.kind(&at), Kind::Pick { range: None, .. }) {
            moves.rotate_right(1);
        }
        for (index, played) in moves.into_iter().enumerate() {
            let next = game.follow(&at, &played, budget)?;
            if depth(&next) > best.0 {
                best = (depth(&next), Some(made.len()));
            }
            // Only steps of the model make a play longer.
            match game.setup.kind(&at) {
                Kind::Modal { .. } => queue.push_back((Some(made.len()), next.clone())),
                _ => queue.insert(index, (Some(made.len()), next.clone())),
            }
            made.push((last, Move { next, ..played }, options));
        }
    }
    let back = std::iter::successors(best.1, |&index| made[index].0);
    Ok(Vec::from_iter(back.map(|index| (made[index].1.clone(), made[index].2))).into_iter().rev().collect())
}
