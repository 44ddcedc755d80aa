//! Where any name will do in a step, one never seen is the easiest to follow: `in('i, 'a)`, and not `in('i, 'i)`.

use std::cmp::Reverse;

use crate::game::{Choice, Game, Move, Position};
use crate::limits::Budget;
use crate::model::{Configuration, Transition};

/// How many different names `transition` takes that `from` has never seen.
pub fn unseen_names(from: &Configuration, transition: &Transition) -> usize {
    transition.target.history.size() - from.history.size()
}

/// Of the `moves` at `position`, the one with the most such names that takes the same rule as the `best`, and
/// ends the play as soon for the same winner.
pub fn plainest(game: &mut Game, position: &Position, moves: &[Move], best: usize, budget: &Budget) -> usize {
    const MOST_TRIED: usize = 8;
    let Choice::Step(advised) = &moves[best].choice else { return best };
    let unseen = |transition| unseen_names(&position.configuration, transition);
    let plainer = moves.iter().enumerate().filter_map(|(index, played)| match &played.choice {
        Choice::Step(other) if other.step.rule == advised.step.rule && unseen(other) > unseen(advised) => {
            Some((Reverse(unseen(other)), index))
        }
        _ => None,
    });
    let mut plainer = Vec::from_iter(plainer);
    plainer.sort_unstable();
    let mut ending = |index: usize| {
        let next = &moves[index].next;
        Some((game.winner_at(next, budget).ok()?, game.steps_left(next, budget).ok()??))
    };
    let Some(wanted) = plainer.first().and_then(|_| ending(best)) else { return best };
    let mut tried = plainer.into_iter().take(MOST_TRIED).map(|(_, index)| index);
    tried.find(|&index| ending(index) == Some(wanted)).unwrap_or(best)
}
