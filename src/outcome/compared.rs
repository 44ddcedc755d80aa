//! What the commands give when they are about a comparison.

use std::rc::Rc;

use super::values::Verdict;
use crate::compare::{Agreement, Disagreement, Measures, Tableau};
use crate::syntax::Relation;

pub struct Compared {
    pub verdict: Verdict,
    pub relation: Relation,
    /// What the two are called.
    pub titles: [Rc<str>; 2],
    pub finding: Finding,
}

pub enum Finding {
    /// The verdict, and the difference if there is one.
    Brief(Option<Disagreement>),
    Agreement(Agreement),
    Disagreement(Disagreement, Option<NamedDifference>),
    /// The winner's strategy, and the indexes of the entries that are to be shown.
    Strategy(Tableau, Vec<usize>),
    Stats(Measures),
}

/// The name that `why` has given its formula.
pub struct NamedDifference {
    pub name: Rc<str>,
    /// For each side, the query of the formula at that side's state and under the shared history.
    pub queries: [String; 2],
}
