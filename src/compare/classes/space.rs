//! The reachable orbits of both models as one graph, and the classes into which they fall.

use super::graph::StepGraph;
use super::labels::LabelNumbers;
use super::refine::{Likeness, Refinement};
use crate::compare::played::Side;
use crate::model::Orbit;

pub const UNREACHED: u32 = u32::MAX;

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
    pub fn new(silent: Option<u32>) -> Self {
        let (labels, vertices, orbits, frames) = Default::default();
        Self { graph: StepGraph::new(silent), labels, vertices, orbits, first_right: UNREACHED, frames }
    }

    pub fn vertex(&self, side: Side, orbit: Orbit) -> u32 {
        self.vertices[side as usize][orbit.0 as usize]
    }

    pub fn side(&self, vertex: u32) -> Side {
        if vertex < self.first_right { Side::Left } else { Side::Right }
    }

    pub fn frame(&self, vertex: u32) -> &[u32] {
        self.frames.get(vertex as usize).map_or(&[], |frame| frame)
    }

    pub fn meet(&mut self, side: Side, orbit: Orbit) -> u32 {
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
