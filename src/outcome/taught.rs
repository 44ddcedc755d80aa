//! What the search for a model finds, and the files that go between a teacher and a class.

use std::path::PathBuf;
use std::rc::Rc;

use crate::search::{Found, Reach};

/// What `example` or `separate` has come to.
pub struct Example {
    /// The formulas as written. Only `separate` has a second.
    pub first: String,
    pub second: Option<String>,
    /// With the name that the model now has.
    pub found: Option<(Rc<str>, Found)>,
    pub reach: Reach,
}

impl Example {
    pub fn result(&self) -> &'static str {
        if self.found.is_some() { "found" } else { "not found" }
    }
}

pub struct Handout {
    pub file: PathBuf,
    pub is_page: bool,
    pub exercises: usize,
    pub extra_cases: usize,
    /// The statements, hints and comments that would have given a solution away.
    pub left_out: usize,
}

pub struct Submission {
    pub file: PathBuf,
    pub answers: usize,
    pub unanswered: Vec<Rc<str>>,
    /// The file that now has what was there before.
    pub backup: Option<PathBuf>,
}
