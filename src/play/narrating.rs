//! Who takes the steps of a play. That is worked out only when they are shown, and then kept.

use super::obstacle::Refusal;
use super::playable::Playable;
use super::view::Deed;
use super::walk::Play;
use crate::diagnostic::Result;
use crate::explain::{Act, Narrator};
use crate::limits::Budget;

impl<G: Playable> Play<G> {
    /// The narrator of each model after so many `turns`.
    pub(super) fn narrators_after(&self, turns: usize, budget: &Budget) -> Result<Vec<Narrator>> {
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

    /// Adds the rules that nearly gave the step which the one model lacks here.
    pub(super) fn with_near_misses(&self, mut refusal: Refusal, budget: &Budget) -> Refusal {
        if let Some(missing) = &mut refusal.missing
            && let Ok([narrator]) = self.narrators_after(self.trail.turns.len(), budget).as_deref()
        {
            missing.impasse = narrator.impasse(std::slice::from_ref(&missing.wanted), budget);
        }
        refusal
    }

    /// What `choice` does after so many `turns`, with who takes its steps.
    pub(super) fn narrated(&self, turns: usize, choice: &G::Choice, budget: &Budget) -> Result<Deed> {
        self.narrated_at(self.trail.position_after(turns), turns, choice, budget)
    }

    /// The same for a choice `at` a position that has the configuration after those turns.
    pub(super) fn narrated_at(
        &self,
        at: &G::Position,
        turns: usize,
        choice: &G::Choice,
        budget: &Budget,
    ) -> Result<Deed> {
        let mut deed = self.game.deed(at, choice);
        let mut narrator = self.narrators_after(turns, budget)?.swap_remove(deed.side());
        match &mut deed {
            Deed::Comparing { made, .. } => made.narrate(narrator, budget)?,
            Deed::Checking(Act::Step(step)) | Deed::LoneModel(step) if narrator.has_agents() => {
                narrator.tell(step, &self.game.path(at, choice, &narrator, budget)?, budget)?;
            }
            _ => {}
        }
        Ok(deed)
    }
}
