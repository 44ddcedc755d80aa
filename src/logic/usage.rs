//! How a definition uses a parameter, which decides what may be passed for it.

use crate::syntax::{Term, Word};

/// What a parameter stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Expected {
    #[default]
    Name,
    Formula,
    /// It is used as a formula, and a definition has its name. Where a name is passed, it means that definition.
    Either,
    Path,
    Step,
}

impl Expected {
    /// Whether `term` is passed as a name, and not as the word of a formula.
    pub fn takes_as_name(self, term: &Term, is_variable: impl Fn(&Word) -> bool) -> bool {
        self == Self::Name
            || self == Self::Either && (matches!(term, Term::Name(_)) || is_variable(term.word()))
    }
}

/// Whether something occurs under an even number of negations, and under an odd number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Polarity {
    pub even: bool,
    pub odd: bool,
}

impl Polarity {
    pub const EVEN: Self = Self { even: true, odd: false };
    pub const BOTH: Self = Self { even: true, odd: true };

    pub fn negated(self) -> Self {
        Self { even: self.odd, odd: self.even }
    }

    pub fn or(self, other: Self) -> Self {
        Self { even: self.even || other.even, odd: self.odd || other.odd }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub stands: Expected,
    pub polarity: Polarity,
    /// How many copies of a formula or a path that is passed for it there are in the end.
    pub copies: u64,
}
