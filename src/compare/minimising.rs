//! The smallest model that is bisimilar to a finite one whose labels have only constants.

use super::classes::{Arc, Refinement, StepGraph};
use super::confirm::confirm_classes;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Model, Unfolded, is_silent};
use crate::syntax::Strength;

/// One state for each class, in the order in which the classes are reached. The start is in the first.
pub struct Minimal {
    /// For each class, its states in the unfolded model.
    pub members: Vec<Vec<u32>>,
    /// Each with its source, one of the unfolded model's labels, and its target.
    pub transitions: Vec<(u32, u32, u32)>,
}

impl Minimal {
    pub fn of(model: &dyn Model, unfolded: &Unfolded, strength: Strength, budget: &Budget) -> Result<Self> {
        // A label that is spelt in several ways goes by the first.
        let mut firsts = foldhash::HashMap::default();
        let meanings = unfolded.labels.iter().map(|it| (model.alphabet().text(it.tag), &it.names));
        let labels =
            Vec::from_iter(meanings.zip(0..).map(|(meaning, label)| *firsts.entry(meaning).or_insert(label)));
        let silent =
            firsts.iter().find(|((tag, names), _)| is_silent(tag, names.len())).map(|(_, &label)| label);
        let mut graph = StepGraph::new(silent);
        for state in 0..unfolded.graph.state_count() {
            let arcs = unfolded.graph.arcs(state);
            graph.push(arcs.map(|(label, target)| Arc { label: labels[label as usize], target }));
        }

        let refinement = match strength {
            Strength::Strong => Refinement::strong(&graph, budget)?,
            Strength::Weak => Refinement::branching(&graph, budget)?.weak(&graph, budget)?,
        };
        confirm_classes(&graph, &refinement, budget)?;

        let (mut numbers, mut members) = (vec![None; refinement.count()], Vec::new());
        let class_of = Vec::from_iter(refinement.class_of.iter().zip(0..).map(|(&class, state)| {
            let number = *numbers[class as usize].get_or_insert(members.len());
            members.resize(members.len().max(number + 1), Vec::new());
            members[number].push(state);
            number as u32
        }));
        let small = &graph.quotient(&class_of, strength == Strength::Weak);
        let from = |source| small.arcs(source).iter().map(move |arc| (source, arc.label, arc.target));
        Ok(Self { members, transitions: small.vertices().flat_map(from).collect() })
    }
}
