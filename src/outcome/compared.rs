//! What the commands give when they are about a comparison.

use std::rc::Rc;

use super::values::Verdict;
use crate::compare::{Agreement, Disagreement, Measures, Minimal, SideTitle, Tableau};
use crate::model::{Model, Unfolded};
use crate::syntax::{Relation, Strength};

pub struct Compared {
    pub verdict: Verdict,
    pub relation: Relation,
    /// What the two are called.
    pub titles: [SideTitle; 2],
    pub finding: Finding,
}

pub enum Finding {
    /// The verdict, and the difference if there is one.
    Brief(Option<Rc<Disagreement>>),
    Agreement(Agreement),
    /// A comparison by traces holds.
    SameTraces,
    Disagreement(Rc<Disagreement>, Option<NamedDifference>),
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

/// What `minimise` has defined.
pub struct Minimised {
    pub name: Rc<str>,
    pub strength: Strength,
    /// The name of each class.
    pub states: Vec<String>,
    pub minimal: Minimal,
    /// The model that it was made from: as written, and as it was explored.
    pub source: String,
    pub model: Rc<dyn Model>,
    pub unfolded: Unfolded,
}

impl Minimised {
    /// The states that a class stands for.
    pub fn members(&self, class: usize) -> impl Iterator<Item = String> {
        self.minimal.members[class].iter().map(|&member| self.model.describe(&self.unfolded.state(member)))
    }
}
