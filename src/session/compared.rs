//! A comparison that has been decided, which later commands share and extend.

use std::cell::RefCell;
use std::rc::Rc;

use crate::compare::Comparison;
use crate::outcome::{Compared, Finding, Outcome, Verdict};

#[derive(Clone)]
pub struct AskedComparison {
    pub comparison: Rc<RefCell<Comparison>>,
    /// `a ~ b`, as written.
    pub title: String,
    /// Each side as it would be written before `|=`, with all of the shared history that it would lack.
    pub subjects: [String; 2],
    /// The workspace's revision, as long as `title` means the same.
    pub revision: u64,
}

impl AskedComparison {
    pub fn verdict(&self) -> Verdict {
        let comparison = self.comparison.borrow();
        let (title, winner, effort) = (self.title.clone(), comparison.winner(), comparison.effort);
        Verdict { title, winner, effort, asserted: None, is_comparison: true }
    }

    pub fn outcome(&self, finding: Finding) -> Outcome {
        let comparison = self.comparison.borrow();
        let (relation, titles) = (comparison.relation, comparison.titles());
        Outcome::Compared(Box::new(Compared { verdict: self.verdict(), relation, titles, finding }))
    }
}
