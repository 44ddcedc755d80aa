//! The reachable orbits of both models as one graph, and the classes into which they fall.

use std::rc::Rc;

use super::aligning::align;
use super::graph::{Arc, StepGraph};
use super::labels::LabelNumbers;
use super::refine::{Likeness, Refinement};
use crate::compare::played::{Models, Pair, Side};
use crate::diagnostic::{Diagnostic, Fault};
use crate::limits::Budget;
use crate::model::Orbit;
use crate::syntax::Relation;

const UNREACHED: u32 = u32::MAX;

pub struct Space {
    pub graph: StepGraph,
    pub labels: LabelNumbers,
    /// For each side, the vertex of each orbit.
    vertices: [Vec<u32>; 2],
    pub orbits: Vec<Orbit>,
    /// The vertex where the right model starts. All those of the left come before it.
    pub first_right: u32,
    /// For each vertex, its orbit's registers in the order in which the labels count them. Empty without names.
    pub frames: Vec<Box<[u32]>>,
}

impl Space {
    pub fn vertex(&self, side: Side, orbit: Orbit) -> u32 {
        self.vertices[side as usize][orbit.0 as usize]
    }

    pub fn side(&self, vertex: u32) -> Side {
        if vertex < self.first_right { Side::Left } else { Side::Right }
    }

    pub fn frame(&self, vertex: u32) -> &[u32] {
        self.frames.get(vertex as usize).map_or(&[], |frame| frame)
    }

    fn meet(&mut self, side: Side, orbit: Orbit) -> u32 {
        let (vertices, index) = (&mut self.vertices[side as usize], orbit.0 as usize);
        if vertices.len() <= index {
            vertices.resize(index + 1, UNREACHED);
        }
        if vertices[index] == UNREACHED {
            vertices[index] = self.orbits.len() as u32;
            self.orbits.push(orbit);
        }
        vertices[index]
    }
}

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
        let (labels, vertices, orbits, frames) = Default::default();
        let graph = StepGraph::new(models.silent);
        let mut space = Space { graph, labels, vertices, orbits, first_right: UNREACHED, frames };
        space.meet(Side::Left, start.orbits()[0]);
        space.labels.has_names = start.points.iter().any(|point| !point.registers.is_empty());
        Self { models: Rc::clone(models), starts: start.orbits(), space, budget: budget.renewed() }
    }

    /// Goes on until the graph has so many arcs, and says whether it is whole.
    pub fn advance(&mut self, most_arcs: usize) -> Result<bool, Diagnostic> {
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
    pub fn classes(self, relation: Relation, budget: &Budget) -> Result<Classes, Diagnostic> {
        let mut space = self.space;
        if space.labels.has_names {
            align(&mut space, &self.models, budget)?;
        }
        let mut refinement = match relation.is_weak() {
            true => Refinement::branching(&space.graph, budget)?,
            false => Refinement::strong(&space.graph, budget)?,
        };
        let is_open = refinement.class_of[0] != refinement.class_of[space.first_right as usize];
        if is_open && relation == Relation::WEAKLY_BISIMILAR && !space.labels.has_names {
            match refinement.weak(&space.graph, budget) {
                Err(error) if error.fault == Fault::Limit => {}
                weak => refinement = weak?,
            }
        }
        Ok(Classes { space, refinement })
    }
}

pub struct Classes {
    pub(super) space: Space,
    pub refinement: Refinement,
}

impl Classes {
    pub fn graph(&self) -> &StepGraph {
        &self.space.graph
    }

    /// If so, two orbits of one class are alike only with the same names in their frames.
    pub fn has_names(&self) -> bool {
        self.space.labels.has_names
    }

    pub fn is_weak(&self) -> bool {
        self.refinement.likeness != Likeness::Strong
    }

    pub fn vertices(&self, orbits: [Orbit; 2]) -> [u32; 2] {
        Side::BOTH.map(|side| self.space.vertex(side, orbits[side as usize]))
    }

    pub fn of(&self, side: Side, orbit: Orbit) -> u32 {
        self.refinement.class_of[self.space.vertex(side, orbit) as usize]
    }

    pub fn are_together(&self, [left, right]: [Orbit; 2]) -> bool {
        self.of(Side::Left, left) == self.of(Side::Right, right)
    }

    /// `None` for states of one class. Otherwise Defender survives at least one round fewer than this.
    pub fn parted_in(&self, [left, right]: [Orbit; 2]) -> Option<u32> {
        self.refinement.partition.parted_in([self.of(Side::Left, left), self.of(Side::Right, right)])
    }
}
