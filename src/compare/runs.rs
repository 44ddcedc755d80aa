//! The rounds of a play, as a run of each side.

use super::comparison::Comparison;
use super::naming::Move;
use crate::diagnostic::Result;
use crate::explain::{Label, Narrator, RunBuilder, ShownRun};
use crate::limits::Budget;
use crate::model::{Configuration, WantedStep};

/// A long play is shown by so many rounds from each end, and a long answer by so many steps.
const ROUNDS_AT_AN_END: usize = 12;
const STEPS_AT_AN_END: usize = 10;

pub struct Round {
    pub challenge: Move,
    pub answer: Option<Move>,
    /// How many other answers Defender had.
    pub alternatives: usize,
}

impl Round {
    /// Whether the round at `index` of so many is shown.
    pub fn is_shown(index: usize, total: usize) -> bool {
        is_near_an_end(index, total, ROUNDS_AT_AN_END)
    }
}

fn is_near_an_end(index: usize, total: usize, reach: usize) -> bool {
    total <= 2 * reach + 1 || index < reach || index >= total - reach
}

impl Comparison {
    /// One for each side, at the start.
    pub fn narrators(&self) -> [Narrator; 2] {
        self.contenders.each_ref().map(|it| {
            let history = self.names.all().iter().cloned();
            Narrator::new(&it.model, &Configuration::new(&*it.model, it.state.clone(), history, &[]))
        })
    }
}

pub fn runs(comparison: &Comparison, rounds: &[Round], budget: &Budget) -> Result<[ShownRun; 2]> {
    let (mut runs, mut wanted) = (comparison.narrators().map(RunBuilder::new), [None, None]);
    for (index, Round { challenge, answer, .. }) in rounds.iter().enumerate() {
        for Move { side, step, is_weak, .. } in [challenge].into_iter().chain(answer) {
            let run = &mut runs[*side as usize];
            // A silent step is best answered by none, if that comes to the same.
            let may_stay = *side != challenge.side && comparison.relation.is_weak();
            let path = run.narrator.retrace(step, *is_weak || may_stay, budget)?;
            for (place, transition) in path.iter().enumerate() {
                let is_wanted = is_near_an_end(place, path.len(), STEPS_AT_AN_END)
                    || !Label::of(&*run.narrator.model, transition).is_silent();
                match is_wanted && Round::is_shown(index, rounds.len()) {
                    true => run.show(index + 1, transition, None, budget)?,
                    false => run.skip(index + 1, transition, budget)?,
                }
            }
        }
        if answer.is_none() {
            wanted[challenge.side.other() as usize] = Some(WantedStep::of(&challenge.step.label));
        }
    }
    let [left, right] = runs;
    Ok([left.finish(wanted[0].as_slice(), budget), right.finish(wanted[1].as_slice(), budget)])
}
