//! Finds out which modalities ever have a step, also where the verdict did not need to.

use super::game::Game;
use crate::game::setup::Setup;
use crate::limits::Budget;

/// What a probe may look at beyond the size of the check, which keeps it to a few milliseconds.
const SPARE_POSITIONS: usize = 10_000;
const SPARE_ORBITS: usize = 2_000;

impl Game {
    /// What `find` makes of the whole game with reductions, given for each modality that comes up whether it ever
    /// has a step. It is also shown parts of the game, and answers `None` if more steps could not change its mind.
    /// The answer is `None` too if finding out would take much longer than the check did.
    pub fn probe<T>(&self, find: impl Fn(&[Option<bool>]) -> Option<T>, budget: &Budget) -> Option<T> {
        let (mut positions, mut orbits) = (SPARE_POSITIONS, SPARE_ORBITS);
        if self.setup.reductions {
            let found = find(&self.expander.had_a_step);
            if found.is_none() || self.arena.is_complete() {
                return found;
            }
        }
        if !self.effort.stopped_early {
            (positions, orbits) = (positions + self.effort.positions, orbits + self.effort.orbits);
        } else if self.effort.positions > positions || self.effort.orbits > orbits {
            return None;
        }
        let mut budget = budget.renewed();
        budget.limits.max_positions = budget.limits.max_positions.min(positions as u64);
        let most_orbits = budget.limits.max_process_states.min(orbits as u64);
        budget.limits.set_max_process_states(Some(most_orbits));
        // A game of its own, so that looking changes no later explanation.
        let mut game = Self::unsolved(Setup { reductions: true, ..self.setup.clone() });
        game.add_root();
        while game.expander.cache.orbits <= orbits {
            game.build_up_to(game.frontier.plus(game.frontier.0 / 4 + 16), &budget).ok()?;
            let found = find(&game.expander.had_a_step)?;
            if game.is_outgrown() {
                game.forget_positions();
            } else if game.arena.is_complete() {
                return Some(found);
            }
        }
        None
    }
}
