//! Writes two models out as one graph, and finds its classes.

use std::rc::Rc;

use super::aligning::align;
use super::graph::Arc;
use super::refine::Refinement;
use super::space::{Classes, Space, UNREACHED};
use crate::compare::played::{Models, Pair, Side};
use crate::diagnostic::{Fault, Result};
use crate::limits::Budget;
use crate::model::Orbit;
use crate::syntax::Relation;

/// Weak classes decide weak bisimilarity. They only help the other relations, and are worth it up to this size.
const FEW_CLASSES: usize = 10_000;

/// A space that is written out bit by bit, since it may have no end.
pub struct Exploration {
    models: Rc<Models>,
    starts: [Orbit; 2],
    space: Space,
    /// Its own, so that a limit that it meets ends only the exploring.
    budget: Budget,
}

impl Exploration {
    pub fn new(models: &Rc<Models>, start: &Pair, budget: &Budget) -> Self {
        let mut space = Space::new(models.silent);
        space.meet(Side::Left, start.orbits()[0]);
        space.labels.has_names = start.points.iter().any(|point| !point.registers.is_empty());
        Self { models: Rc::clone(models), starts: start.orbits(), space, budget: budget.renewed() }
    }

    /// Goes on until the graph has so many arcs, and says whether it is whole.
    pub fn advance(&mut self, most_arcs: usize) -> Result<bool> {
        let Self { models, space, budget, .. } = self;
        let mut arcs = Vec::new();
        while space.graph.arc_count() < most_arcs {
            let vertex = space.graph.len() as u32;
            let Some(&orbit) = space.orbits.get(vertex as usize) else {
                if space.first_right != UNREACHED {
                    return Ok(true);
                }
                space.first_right = space.meet(Side::Right, self.starts[1]);
                continue;
            };
            let side = space.side(vertex);
            let held = if space.labels.has_names { models.on(side).register_count(orbit) } else { 0 };
            models.on(side).steps(orbit, budget, &mut |step| {
                let label = space.labels.number(models, side, held, step);
                arcs.push(Arc { label, target: space.meet(side, step.target) });
                Ok(())
            })?;
            space.graph.push(arcs.drain(..));
            budget.game_size(space.orbits.len(), space.graph.arc_count())?;
            budget.tick()?;
        }
        Ok(false)
    }

    /// The classes of a whole space, as coarse as is worth the while for `relation`.
    pub fn classes(self, relation: Relation, budget: &Budget) -> Result<Classes> {
        let mut space = self.space;
        if space.labels.has_names {
            align(&mut space, &self.models, budget)?;
        }
        let mut refinement = match relation.is_weak() {
            true => Refinement::branching(&space.graph, budget)?,
            false => Refinement::strong(&space.graph, budget)?,
        };
        let is_open = refinement.class_of[0] != refinement.class_of[space.first_right as usize];
        let is_worth_it =
            relation == Relation::WEAKLY_BISIMILAR || relation.is_weak() && refinement.count() <= FEW_CLASSES;
        if is_open && is_worth_it && !space.labels.has_names {
            match refinement.weak(&space.graph, budget) {
                Err(error) if error.fault == Fault::Limit => {}
                weak => refinement = weak?,
            }
        }
        Ok(Classes { space, refinement })
    }
}
