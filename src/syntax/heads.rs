//! The left sides of the statements that define formulas.

use super::{Extremum, Formula, Word};

/// Those of `formula NAME[p, …](x, …) = …`.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    pub paths: Vec<Word>,
    /// Each stands for a name or for a formula.
    pub round: Vec<Word>,
}

impl From<Vec<Word>> for Parameters {
    fn from(round: Vec<Word>) -> Self {
        Self { paths: Vec::new(), round }
    }
}

/// `X(u) min= φ`
#[derive(Clone, Debug)]
pub struct Equation {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub extremum: Extremum,
    pub body: Formula,
}
