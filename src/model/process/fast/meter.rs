//! Charges the work on one state to the limit on process states, so that growth in size meets it too.

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;

/// The work that counts as one state. A unit is about one name copied or compared.
const WORK_PER_STATE: usize = 400;

pub struct Meter<'a> {
    budget: &'a Budget,
    /// Words the error at the limit, unless the work is free.
    exhausted: Option<&'a dyn Fn() -> Diagnostic>,
    /// Work that has been paid for and not yet done.
    credit: usize,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget, exhausted: &'a dyn Fn() -> Diagnostic) -> Self {
        Self { budget, exhausted: Some(exhausted), credit: 0 }
    }

    /// For work that has been charged before, or that the limit does not apply to. It can still be interrupted.
    pub fn free(budget: &'a Budget) -> Self {
        Self { budget, exhausted: None, credit: usize::MAX }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        if work > self.credit {
            let states = (work - self.credit).div_ceil(WORK_PER_STATE);
            if let Some(exhausted) = self.exhausted
                && !self.budget.spend_process_states(states as u64)
            {
                return Err(exhausted());
            }
            self.credit = self.credit.saturating_add(states.saturating_mul(WORK_PER_STATE));
        }
        self.credit -= work;
        self.budget.tick()
    }

    /// Checks that there is room for a table of this many words.
    #[inline]
    pub fn hold(&self, words: usize) -> Result<()> {
        self.budget.table_size(words, "words for the model's states")
    }

    /// Counts words that the process will keep.
    pub fn keep(&self, words: usize) -> Result<()> {
        self.budget.new_orbit(words)
    }
}
