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
    /// `~ … by simulation`: each simulates the other.
    MutualSimulation(Strength),
    /// `<~ … by traces`
    TraceInclusion(Strength),
    /// `~ … by traces`
    TraceEquivalence(Strength),
}

impl Relation {
    pub const BISIMILAR: Self = Self::Bisimilarity(Strength::Strong);
    pub const WEAKLY_BISIMILAR: Self = Self::Bisimilarity(Strength::Weak);
    pub const SIMULATED: Self = Self::Simulation(Strength::Strong);
    pub const WEAKLY_SIMULATED: Self = Self::Simulation(Strength::Weak);
    /// The words that may follow `by`.
    pub const MEANS: [&str; 2] = ["traces", "simulation"];

    /// What the symbol of this relation means before `by` and one of the [`Self::MEANS`].
    pub fn by(self, means: &str) -> Self {
        let relation = match (means, self.is_symmetric()) {
            ("traces", true) => Self::TraceEquivalence,
            ("traces", false) => Self::TraceInclusion,
            (_, true) => Self::MutualSimulation,
            (_, false) => Self::Simulation,
        };
        relation(self.strength())
    }

    pub fn strength(self) -> Strength {
        use Relation::*;
        let (Bisimilarity(it) | Simulation(it) | MutualSimulation(it) | TraceInclusion(it)
        | TraceEquivalence(it)) = self;
        it
    }

    pub fn is_weak(self) -> bool {
        self.strength() == Strength::Weak
    }

    /// Whether it says as much of the right as of the left.
    pub fn is_symmetric(self) -> bool {
        !matches!(self, Self::Simulation(_) | Self::TraceInclusion(_))
    }

    pub fn is_by_traces(self) -> bool {
        matches!(self, Self::TraceInclusion(_) | Self::TraceEquivalence(_))
    }

    /// The game that decides it, or helps to.
    pub fn game(self, strength: Strength) -> Self {
        if matches!(self, Self::Bisimilarity(_)) {
            Self::Bisimilarity(strength)
        } else {
            Self::Simulation(strength)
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

    /// The word after `by`, if the symbol alone does not say which it is.
    pub fn means(self) -> Option<&'static str> {
        match self {
            Self::Bisimilarity(_) | Self::Simulation(_) => None,
            Self::MutualSimulation(_) => Some("simulation"),
            Self::TraceInclusion(_) | Self::TraceEquivalence(_) => Some("traces"),
        }
    }

    /// `a <~ b by traces`
    pub fn between(self, left: &str, right: &str) -> String {
        let by = self.means().map(|means| format!(" by {means}")).unwrap_or_default();
        format!("{left} {} {right}{by}", self.symbol())
    }
}
