//! A use of a built-in definition, in the words that the user wrote, and the nodes of one that assumes fairness.

use std::rc::Rc;

use super::definition::Provenance;
use super::fairness::FAIR_PROPERTIES;
use super::nnf::{Kind, Nnf, Node};
use super::slot::NodeId;
use super::written::DefinitionUse;
use crate::player::Player;

#[derive(Clone)]
pub struct Property {
    /// `eventually`, also where it assumes fairness.
    pub name: Rc<str>,
    /// The formulas or the path that it is given.
    pub arguments: Vec<String>,
    pub assumptions: Vec<FairnessAssumption>,
}

#[derive(Clone)]
pub struct FairnessAssumption {
    /// `by p`
    pub step: String,
    pub is_strong: bool,
}

/// The parts of the formula in [`super::fairness`].
pub struct FairNodes {
    /// The fixpoints `Run` and `Loop`.
    pub run: NodeId,
    pub fair_loop: NodeId,
    /// `<_> true`
    pub any_step: NodeId,
    /// `[_] Run` and `[_] Loop`, which leave out a step that is the goal.
    pub step_of_run: NodeId,
    pub step_of_loop: NodeId,
    /// `<a> true`, for each assumption.
    pub possible: Vec<NodeId>,
}

impl Property {
    pub fn takes_fairness(&self) -> bool {
        FAIR_PROPERTIES.contains(&&*self.name)
    }

    /// Whether its goal is a step, and not a formula.
    pub fn awaits_a_step(&self) -> bool {
        *self.name == *"inevitably"
    }
}

impl Nnf {
    /// The property that a node is a part of, if it is one of a built-in definition.
    pub fn property_at(&self, id: NodeId) -> Option<Property> {
        let DefinitionUse { definition, arguments, .. } =
            &self.expansions[self.node(id).written.expansion as usize];
        let name = definition.name.clone().filter(|_| definition.is_built_in())?;
        let mut arguments =
            Vec::from_iter(arguments.iter().flatten().map(|&(argument, _)| self.quote(argument)));
        let strengths =
            if let Provenance::Fairness(strengths) = &definition.provenance { &strengths[..] } else { &[] };
        let first = definition.paths.len() - strengths.len();
        let steps = arguments.drain(first..definition.paths.len()).zip(strengths);
        let assumptions = steps.map(|(step, &is_strong)| FairnessAssumption { step, is_strong }).collect();
        Some(Property { name, arguments, assumptions })
    }

    /// The modalities of the same use of a definition as `id`, from left to right if none is inside another.
    fn modalities_beside(&self, id: NodeId) -> Vec<NodeId> {
        self.beside(id).filter(|&other| matches!(self.node(other).kind, Kind::Modal { .. })).collect()
    }

    fn beside(&self, id: NodeId) -> impl DoubleEndedIterator<Item = NodeId> {
        let expansion = self.node(id).written.expansion;
        (0..self.nodes.len() as NodeId).filter(move |&other| self.node(other).written.expansion == expansion)
    }

    /// Whether `id` is the `goal || …` of a property that says that every run reaches its goal.
    pub fn offers_the_goal(&self, id: NodeId) -> bool {
        let Node { kind, written, .. } = self.node(id);
        matches!(written.definition.provenance, Provenance::Prelude)
            && matches!(written.definition.name.as_deref(), Some("eventually" | "AF" | "until" | "AU"))
            && matches!(kind, Kind::Junction { owner, .. } if *owner == Player::claiming(!written.negated))
    }

    pub fn assumes_fairness(&self, id: NodeId) -> bool {
        matches!(self.node(id).written.definition.provenance, Provenance::Fairness(_))
    }

    /// Those of the property that `id` is a part of, if that [`Self::assumes_fairness`].
    pub fn fair_nodes(&self, id: NodeId) -> Option<FairNodes> {
        let mut fixpoints =
            self.beside(id).rev().filter(|&other| matches!(self.node(other).kind, Kind::Unfold { .. }));
        let [any_step, step_of_run, step_of_loop, ref others @ ..] = self.modalities_beside(id)[..] else {
            return None;
        };
        let (run, fair_loop) = (fixpoints.next()?, fixpoints.next()?);
        let possible = others.iter().copied().step_by(3).collect();
        Some(FairNodes { run, fair_loop, any_step, step_of_run, step_of_loop, possible })
    }
}
