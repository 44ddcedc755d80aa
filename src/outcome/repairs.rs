//! What `repair` finds, and what `repair N` has done.

use std::rc::Rc;

use super::values::Verdict;
use crate::diagnostic::{Place, Source};
use crate::repair::Loss;

/// What a change is made to.
#[derive(Clone, PartialEq)]
pub enum Patient {
    Model(Rc<str>),
    /// A named formula, or the first of a block of equations.
    Formula(Rc<str>),
    /// The formula that is written in the query.
    Query,
}

/// A change that has been checked.
#[derive(Clone)]
pub struct RepairOffer {
    pub of: Patient,
    /// The rule, definition or formula that changes. It is empty where a rule is added.
    pub was: Place,
    pub becomes: String,
    /// The whole changed model as a statement, or the whole changed formula.
    pub definition: String,
    /// The statement that is changed, as it is afterwards and as it was.
    pub statement: String,
    pub old_statement: String,
    /// That statement, those that build on it, and the query.
    pub script: Rc<Source>,
    pub loss: Loss,
    /// Whether some part of the formula is no longer put to the test.
    pub is_untested: bool,
    /// How many earlier checks of the model fail now, and are known to hold after it.
    pub also_mends: usize,
}

pub struct Repairs {
    pub verdict: Verdict,
    pub model: Rc<str>,
    /// The best for the model, and then the best for the formula.
    pub offers: Vec<RepairOffer>,
    /// How many changes were checked, and how many others the bound on work left no room for.
    pub tried: usize,
    pub untried: usize,
    pub is_model_too_large: bool,
    /// How many earlier assertions each change to the model keeps.
    pub kept: usize,
    /// The assertions that have ruled out a change, which would otherwise have been offered.
    pub obstacles: Vec<String>,
    /// The rules that the counterexample takes, and those that nearly gave a step at its end.
    pub suspects: Vec<Place>,
}

pub struct Repaired {
    pub offer: RepairOffer,
    pub verdict: Verdict,
}
