//! Finds a loop that meets every assumption, among the states where the fixpoint `Loop` fails.
//!
//! From each of those, each assumption can be met without leaving them. So the search goes to the nearest place that
//! meets one that is still owed, again and again, and then back to where it began. If there is no way back, it has
//! left a strongly connected component for good, and begins anew further on.

use super::states::{FairStates, FairStep};
use crate::diagnostic::{Diagnostic, Result};
use crate::logic::FairnessAssumption;

/// What a loop so far has done about each assumption.
struct Debts<'a> {
    assumptions: &'a [FairnessAssumption],
    was_possible: Vec<bool>,
    is_met: Vec<bool>,
}

impl Debts<'_> {
    fn is_owed(&self, index: usize) -> bool {
        !self.is_met[index] && (self.was_possible[index] || !self.assumptions[index].is_strong)
    }

    /// Whether a step meets the assumption `index`, if it leads to where these are `possible`.
    fn is_met_by(&self, index: usize, step: &FairStep, possible: &[bool]) -> bool {
        step.meets[index] || !self.assumptions[index].is_strong && !possible[index]
    }

    fn take(&mut self, step: &FairStep, possible: &[bool]) {
        for index in 0..possible.len() {
            self.is_met[index] |= self.is_met_by(index, step, possible);
            self.was_possible[index] |= possible[index];
        }
    }
}

/// The steps of a fair loop that can be reached from `start`, where `Loop` fails.
pub fn fair_loop(
    states: &mut FairStates<'_>,
    assumptions: &[FairnessAssumption],
    mut start: usize,
) -> Result<Vec<FairStep>> {
    let (none, within, mut leap) = (vec![false; assumptions.len()], Some(states.nodes.fair_loop), 1usize);
    loop {
        let mut debts = Debts { assumptions, was_possible: none.clone(), is_met: none.clone() };
        debts.take(&FairStep { to: start, meets: none.clone() }, states.possible(start)?);
        let mut steps = Vec::<FairStep>::new();
        let reached = loop {
            let here = steps.last().map_or(start, |step| step.to);
            let owed = Vec::from_iter((0..assumptions.len()).filter(|&index| debts.is_owed(index)));
            if owed.is_empty() && here == start && !steps.is_empty() {
                return Ok(steps);
            }
            let found = states.shortest_run(here, within, |states, step| {
                let possible =
                    if owed.is_empty() { return Ok(step.to == start) } else { states.possible(step.to)? };
                Ok(owed.iter().any(|&index| debts.is_met_by(index, step, possible)))
            })?;
            match found {
                Ok(run) => {
                    for step in run {
                        debts.take(&step, states.possible(step.to)?);
                        steps.push(step);
                    }
                }
                Err(reached) => break reached,
            }
        };
        // A near loop is the easier to read, but a long way down is not walked one state at a time.
        let further = reached.into_iter().filter(|&state| state != start).take(leap).last();
        start = further.ok_or_else(|| Diagnostic::bug("a fair loop was won, but cannot be found"))?;
        leap = leap.saturating_mul(2);
    }
}
