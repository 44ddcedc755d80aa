//! `states`: the verdict at every state that the model can reach.

use super::condition::{LastCase, StateTable, Subjects, reachable};
use crate::diagnostic::Result;
use crate::game::Game;
use crate::limits::Budget;
use crate::player::Player;

/// Who wins in each case of each state.
pub type States = StateTable<Player>;

pub fn states(game: &mut Game, budget: &Budget) -> Result<States> {
    let first = game.setup.first_position();
    let subjects = Subjects::of_query(&game.setup, &first);
    let reached = reachable(game, &[first], subjects, budget)?;
    let winners = reached.iter().map(|(class, &(_, vertex))| {
        (class, game.solution().winner(vertex).expect("a complete game is decided everywhere"))
    });
    StateTable::new(game, winners, LastCase::Otherwise, budget)
}
