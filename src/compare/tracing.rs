//! Decides a relation by traces: picks the method, and has the verdict confirmed.

use super::confirm::{Evaluator, confirm_inclusion};
use super::difference::Difference;
use super::played::{Pair, Side};
use super::solver::{Decision, Solver};
use super::traces::{TraceFinding, TraceSearch};
use crate::diagnostic::Result;
use crate::game::Effort;
use crate::limits::Budget;

/// The work of a first search, which is all that most models need.
const QUICK: usize = 20_000;

pub enum TraceVerdict {
    /// With how many pairs or pursuits were confirmed.
    Included(usize),
    Differs(Difference),
}

impl Solver {
    /// Whether the other side has each trace that there is on `sides`. The solver is one of simulation.
    pub fn traces(
        &mut self,
        start: &Pair,
        sides: &[Side],
        effort: &mut Effort,
        budget: &Budget,
    ) -> Result<TraceVerdict> {
        if let Some(verdict) = self.traces_within(QUICK, start, sides, effort, budget)? {
            return Ok(verdict);
        }
        self.explore(usize::MAX, budget)?;
        // With names the search for a trace need not end. But a simulation is enough, and if the other side is
        // deterministic it is also needed, so then one of the two searches ends.
        let (mut open, mut simulated) = (Vec::new(), 0);
        for &side in sides {
            if self.game.classes.is_none() {
                if self.rules().leader != side {
                    *self = self.converse();
                }
                let decision = self.decide(start, budget)?;
                if let Decision::Holds(evidence) = &decision {
                    self.confirm(&decision, start, budget)?;
                    simulated += evidence.pairs.len();
                    continue;
                }
            }
            open.push(side);
        }
        let verdict = self.traces_within(usize::MAX, start, &open, effort, budget)?;
        Ok(match verdict.expect("the work has no bound") {
            TraceVerdict::Included(pursuits) => TraceVerdict::Included(pursuits + simulated),
            differs => differs,
        })
    }

    /// The same, if it is quick to find out. The solver may be one of bisimilarity too.
    pub fn has_traces_quickly(&self, start: &Pair, sides: &[Side], budget: &Budget) -> bool {
        let mut budget = budget.renewed();
        budget.limits.max_process_states = budget.limits.max_process_states.min(QUICK as u64);
        let verdict = self.traces_within(QUICK, start, sides, &mut Effort::default(), &budget);
        matches!(verdict, Ok(Some(TraceVerdict::Included(_))))
    }

    fn traces_within(
        &self,
        most_work: usize,
        start: &Pair,
        sides: &[Side],
        effort: &mut Effort,
        budget: &Budget,
    ) -> Result<Option<TraceVerdict>> {
        let (rules, classes) = (self.smallest().rules(), self.game.classes.as_deref());
        let verdict = match (TraceSearch { rules, classes, most_work, budget }).run(start, sides, effort)? {
            TraceFinding::Nothing => return Ok(None),
            TraceFinding::Included(antichain) => {
                confirm_inclusion(rules, classes, &antichain, (start, sides), budget)?;
                TraceVerdict::Included(antichain.pursuits.len())
            }
            TraceFinding::Trace(side, labels) => {
                let (difference, mut rules) =
                    (Difference::of_trace(side, labels, start.history), rules.clone());
                rules.leader = side;
                Evaluator::confirm(&rules, start, &difference, budget)?;
                TraceVerdict::Differs(difference)
            }
        };
        self.confirm_classes(budget).map(|()| Some(verdict))
    }
}
