//! The paper's measures of a formula, taken on its negation-free form.

use super::action::Action;
use super::nnf::{Kind, Nnf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measures {
    /// |φ|
    pub size: usize,
    /// |supp(φ)|
    pub support: usize,
    /// ‖φ‖: the most variables that are bound at once.
    pub bounding_depth: usize,
    pub alternation_depth: usize,
}

impl Measures {
    pub fn of(nnf: &Nnf) -> Self {
        let size = nnf.nodes.iter().map(|node| match &node.kind {
            Kind::Truth(_) | Kind::Pick { .. } => 1,
            Kind::Compare { .. } | Kind::Unseen { .. } => 2,
            Kind::State { probe, .. } => 1 + probe.slots().len(),
            Kind::Junction { parts, .. } => parts.len() - 1,
            Kind::Modal { action: Action::Is(pattern), .. } => 1 + pattern.names.as_ref().map_or(0, Vec::len),
            Kind::Modal { action, .. } => 1 + action.slots().len(),
            Kind::Call { arguments, .. } => 1 + arguments.len(),
            Kind::Unfold { fixpoint, .. } => (node.depth - nnf.fixpoints[*fixpoint].first_parameter) as usize,
        });
        let depths = nnf.fixpoints.iter().map(|fixpoint| fixpoint.alternation_depth.into());
        Self {
            size: size.sum(),
            support: nnf.names.len(),
            bounding_depth: nnf.slot_count() - nnf.names.len(),
            alternation_depth: depths.max().unwrap_or(0),
        }
    }

    /// N: the history-bounded game keeps N + 1 names.
    pub fn grade(self, register_index: usize) -> usize {
        self.support + self.bounding_depth + register_index
    }

    /// The decimal logarithm of the paper's bound on positions, without its factor 1 + o(1).
    pub fn log_position_bound(self, orbits: usize, register_index: usize) -> f64 {
        let log = |number: usize| (number.max(1) as f64).log10();
        let m = self.support + self.bounding_depth;
        log(orbits)
            + log(self.size)
            + (self.support + 1..=m).map(log).sum::<f64>()
            + (m + 1) as f64 * log(m + register_index + 1)
    }
}
