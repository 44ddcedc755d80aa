//! The paper's *setup*: a model, a formula and a configuration.

use std::rc::Rc;

use crate::logic::Nnf;
use crate::model::{Configuration, Model};

/// A question: does the formula hold at this configuration of this model?
#[derive(Clone)]
pub struct Setup {
    pub model: Rc<dyn Model>,
    pub nnf: Rc<Nnf>,
    pub start: Configuration,
    /// Off, the solved game is the paper's history-bounded orbit game as it stands.
    pub reductions: bool,
}
