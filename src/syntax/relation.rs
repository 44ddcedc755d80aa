//! The relations by which two models are compared.

/// Whether silent steps count as steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    Strong,
    Weak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `~` and `~~`
    Bisimilarity(Strength),
    /// `<~` and `<~~`: only the right must answer the left.
    Simulation(Strength),
}

impl Relation {
    pub const BISIMILAR: Self = Self::Bisimilarity(Strength::Strong);
    pub const WEAKLY_BISIMILAR: Self = Self::Bisimilarity(Strength::Weak);
    pub const SIMULATED: Self = Self::Simulation(Strength::Strong);
    pub const WEAKLY_SIMULATED: Self = Self::Simulation(Strength::Weak);

    pub fn is_weak(self) -> bool {
        let (Self::Bisimilarity(strength) | Self::Simulation(strength)) = self;
        strength == Strength::Weak
    }

    /// Whether it says as much of the right as of the left.
    pub fn is_symmetric(self) -> bool {
        !matches!(self, Self::Simulation(_))
    }

    /// The same relation, with silent steps counted as any others.
    pub fn strong(self) -> Self {
        match self {
            Self::Bisimilarity(_) => Self::BISIMILAR,
            Self::Simulation(_) => Self::SIMULATED,
        }
    }

    pub fn symbol(self) -> &'static str {
        &self.negated_symbol()[1..]
    }

    pub fn negated_symbol(self) -> &'static str {
        match (self.is_symmetric(), self.is_weak()) {
            (true, false) => "!~",
            (true, true) => "!~~",
            (false, false) => "!<~",
            (false, true) => "!<~~",
        }
    }
}
