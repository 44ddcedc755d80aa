//! Signature refinement: each round parts the states that differ in which blocks their labels lead to.
//!
//! Signatures are compared by a 64-bit hash. A clash would leave two states together, and `confirm` would say so.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::branching;
use super::graph::{StepGraph, make_set};
use super::partition::{Partition, entry};
use crate::diagnostic::Result;
use crate::limits::Budget;

/// The kind of bisimilarity, from the finest to the coarsest.
#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    Strong,
    /// Only inert steps are silent. It is nearly as coarse as weak bisimilarity, and much quicker to find.
    Branching,
    Weak,
}

/// The classes of a graph's vertices.
pub struct Refinement {
    pub likeness: Likeness,
    pub class_of: Vec<u32>,
    /// Its blocks are the classes. It may be of a smaller graph.
    pub(super) partition: Partition,
}

impl Refinement {
    /// A signature changes only if a target has moved, so each round looks only at the sources of those.
    pub fn strong(graph: &StepGraph, budget: &Budget) -> Result<Self> {
        let (mut partition, reversed) = (Partition::whole(graph.len() as u32), graph.reversed(|_| true));
        let (mut signatures, mut entries) = (vec![0; graph.len()], Vec::new());
        let (mut pending, mut is_pending) = (Vec::from_iter(graph.vertices()), vec![true; graph.len()]);
        while !pending.is_empty() {
            for vertex in pending.drain(..) {
                let arcs = graph.arcs(vertex).iter();
                entries.clear();
                entries.extend(arcs.map(|arc| entry(arc.label, partition.block_of[arc.target as usize])));
                make_set(&mut entries);
                signatures[vertex as usize] = FixedState::default().hash_one(&entries);
                is_pending[vertex as usize] = false;
                partition.mark(vertex);
                budget.tick()?;
            }
            for arc in partition.split(&signatures).iter().flat_map(|&moved| reversed.arcs(moved)) {
                if !std::mem::replace(&mut is_pending[arc.target as usize], true) {
                    pending.push(arc.target);
                }
            }
            // In the order of memory, when they are so many that it pays.
            if pending.len() > graph.len() / 32 {
                pending.clear();
                pending.extend(graph.vertices().filter(|&vertex| is_pending[vertex as usize]));
            }
        }
        Ok(Self { likeness: Likeness::Strong, class_of: partition.block_of.clone(), partition })
    }

    /// The states on a silent cycle are alike, so each cycle is made one vertex first.
    pub fn branching(graph: &StepGraph, budget: &Budget) -> Result<Self> {
        let cycle_of = graph.silent_cycles();
        let partition = branching::partition(&graph.quotient(&cycle_of, true), budget)?;
        Ok(Self {
            likeness: Likeness::Branching,
            class_of: composed(&cycle_of, &partition.block_of),
            partition,
        })
    }

    /// From the branching classes of `graph`, the weak ones: those of strong bisimilarity over weak steps.
    pub fn weak(&self, graph: &StepGraph, budget: &Budget) -> Result<Self> {
        let small = graph.quotient(&self.class_of, true);
        let order = small.silent_cycles();
        let Self { class_of, partition, .. } =
            Self::strong(&small.quotient(&order, true).saturated(budget)?, budget)?;
        let class_of = composed(&self.class_of, &composed(&order, &class_of));
        Ok(Self { likeness: Likeness::Weak, class_of, partition })
    }

    pub fn count(&self) -> usize {
        self.partition.block_count()
    }
}

fn composed(first: &[u32], second: &[u32]) -> Vec<u32> {
    first.iter().map(|&number| second[number as usize]).collect()
}
