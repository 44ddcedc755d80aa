//! Who takes the steps of a play. That is worked out only when they are shown, and then kept.

use super::playable::Playable;
use super::view::Deed;
use super::walk::Play;
use crate::diagnostic::Diagnostic;
use crate::explain::{Act, Narrator, ShownStep};
use crate::limits::Budget;

impl<G: Playable> Play<G> {
    /// The narrator of each model after so many `turns`.
    pub(super) fn narrators_after(&self, turns: usize, budget: &Budget) -> Result<Vec<Narrator>, Diagnostic> {
        let known = &mut *self.narrators.borrow_mut();
        while known.len() <= turns {
            let (turn, mut next) = (&self.trail.turns[known.len() - 1], known[known.len() - 1].clone());
            let side = if next.len() > 1 { self.game.deed(&turn.from, &turn.choice).side() } else { 0 };
            for transition in self.game.path(&turn.from, &turn.choice, &next[side], budget)? {
                next[side].pass(&transition, budget)?;
            }
            budget.tick()?;
            known.push(next);
        }
        Ok(known[turns].clone())
    }

    /// What `choice` does after so many `turns`, with who takes its steps.
    pub(super) fn narrated(
        &self,
        turns: usize,
        choice: &G::Choice,
        budget: &Budget,
    ) -> Result<Deed, Diagnostic> {
        self.narrated_at(self.trail.position_after(turns), turns, choice, budget)
    }

    /// The same for a choice `at` a position that has the configuration after those turns.
    pub(super) fn narrated_at(
        &self,
        at: &G::Position,
        turns: usize,
        choice: &G::Choice,
        budget: &Budget,
    ) -> Result<Deed, Diagnostic> {
        let mut deed = self.game.deed(at, choice);
        let mut narrator = self.narrators_after(turns, budget)?.swap_remove(deed.side());
        let has_agents = narrator.has_agents();
        let mut tell = |step: &mut ShownStep| {
            let path = self.game.path(at, choice, &narrator, budget)?;
            narrator.tell(step, &path, budget)
        };
        match &mut deed {
            Deed::Comparing { made, path, .. } if made.is_weak => *path = tell(&mut made.step)?,
            Deed::Comparing { made, .. } if has_agents => _ = tell(&mut made.step)?,
            Deed::Checking(Act::Step(step)) | Deed::LoneModel(step) if has_agents => _ = tell(step)?,
            _ => {}
        }
        Ok(deed)
    }
}
