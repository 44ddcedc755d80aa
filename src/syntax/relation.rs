//! The relations by which two models are compared.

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
