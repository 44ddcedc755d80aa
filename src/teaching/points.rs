//! What an exercise is worth.

use std::fmt;
use std::iter::Sum;

/// In thousandths, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Points(u64);

impl Points {
    pub const ONE: Self = Self(1000);

    /// From the digits before and after the point. `None` if there are too many of either.
    pub fn parse(whole: &str, decimals: &str) -> Option<Self> {
        let is_short = whole.len() <= 6 && decimals.len() <= 3;
        format!("{whole}{decimals:0<3}").parse().ok().filter(|_| is_short).map(Self)
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        Self(all.map(|points| points.0).sum())
    }
}

/// A whole number has no decimals.
impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0 as f64 / 1000.0)
    }
}

impl From<Points> for serde_json::Value {
    fn from(Points(thousandths): Points) -> Self {
        if thousandths % 1000 == 0 {
            (thousandths / 1000).into()
        } else {
            (thousandths as f64 / 1000.0).into()
        }
    }
}
