//! Comparisons of two models, as written.

use super::{Side, Subject};
use crate::diagnostic::Span;

/// One of `~`, `~~`, `<~` and `<~~`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation {
    /// Whether a `tau` without names is silent.
    pub is_weak: bool,
    /// Whether only the right must answer the left.
    pub is_simulation: bool,
}

impl Relation {
    pub const BISIMILAR: Self = Self { is_weak: false, is_simulation: false };
    pub const WEAKLY_BISIMILAR: Self = Self { is_weak: true, is_simulation: false };
    pub const SIMULATED: Self = Self { is_weak: false, is_simulation: true };
    pub const WEAKLY_SIMULATED: Self = Self { is_weak: true, is_simulation: true };

    pub fn symbol(self) -> &'static str {
        &self.negated_symbol()[1..]
    }

    pub fn negated_symbol(self) -> &'static str {
        match (self.is_simulation, self.is_weak) {
            (false, false) => "!~",
            (false, true) => "!~~",
            (true, false) => "!<~",
            (true, true) => "!<~~",
        }
    }
}

/// `A at q('a) ~ B history {'b}`. The two share one history, whichever of them lists it.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub subjects: [Subject; 2],
    pub relation: Relation,
}

impl Comparison {
    /// Its text in `source`, without any negation.
    pub fn title(&self, source: &str) -> String {
        let [left, right] = self.subjects.each_ref().map(|subject| &source[subject.span.range()]);
        format!("{left} {} {right}", self.relation.symbol())
    }

    pub fn span(&self) -> Span {
        self.subjects[0].span.to(self.subjects[1].span)
    }
}

/// The command that a comparison follows.
#[derive(Clone, Copy, Debug)]
pub enum Ask {
    Check,
    /// With whether it is said to hold.
    Assert(bool),
    Why,
    Stats,
    Play(Option<Side>),
    /// `fhml compare`: the verdict, and the formula if there is one.
    Briefly,
}
